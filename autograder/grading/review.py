"""Doubts that only the whole run shows. Each makes a mark provisional, for a person to confirm."""

import ast
import dataclasses
from collections.abc import Callable, Collection, Iterator

from ..core.answers import Plain
from ..core.marking.kinds import KINDS
from ..core.marking.marker import credit_in_words
from ..core.marking.marks import Mark
from ..core.marking.numbers import describe
from ..core.python_code import parse_cell
from ..core.spec.model import Part
from ..core.text import code, count
from ..running.run import Run
from ..submissions.code import Code
from ..submissions.code_rules import breach

_MOST_TRIED = 12  # other values in one notebook

Marker = Callable[[dict[str, Plain]], list[Mark]]


def weigh_other_values(
    marks: list[Mark], run: Run, mark_with: Marker
) -> tuple[list[Mark], dict[str, Plain]]:
    """Where a value that does not count would change a mark, a person decides.

    One other value that is better is taken provisionally. Of several, none is. Also returns
    the answers that the marks are then for.
    """
    marks, answers = list(marks), dict(run.answers)
    places = {mark.part.name: index for index, mark in enumerate(marks)}
    others = [(name, other) for name in places for other in run.others.get(name, [])]
    for name, other in others[:_MOST_TRIED]:
        place = places[name]
        tried = len({repr(reading.plain) for reading in run.others[name] if reading.is_fresh})
        if tried < 2 and not marks[place].loses_points:
            continue
        rival = mark_with(run.answers | {name: other.plain})[place]
        gain = (rival.credit or 0) - (marks[place].credit or 0)
        if gain and tried > 1:
            doubt = f"The notebook tries {count(tried + 1, 'value')} for it in turn."
            marks[place] = dataclasses.replace(marks[place], review=doubt)
        elif gain > 0:
            doubt = (
                "The notebook gives it two values that conflict. The better one is marked; "
                f"the other is {code(marks[place].shown or describe(answers.get(name)), 80)}."
            )
            marks[place], answers[name] = dataclasses.replace(rival, review=doubt), other.plain
    return _with_work_not_redone(marks, run, mark_with), answers


def _with_work_not_redone(marks: list[Mark], run: Run, mark_with: Marker) -> list[Mark]:
    """A part may follow from earlier answers as they stood, before they were changed."""
    rivals: dict[str, list[Mark]] = {}
    for index, mark in enumerate(marks):
        if not (mark.loses_points and (step := run.steps.get(mark.part.name))):
            continue
        then = {
            name: other.plain
            for name in (earlier.part.name for earlier in marks[:index])
            for other in run.others.get(name, [])
            if other.step < step < run.steps[name]
        }
        if then and (text := repr(then)) not in rivals and len(rivals) < _MOST_TRIED:
            rivals[text] = mark_with(run.answers | then)
        if (found := rivals.get(repr(then))) and (found[index].credit or 0) > (mark.credit or 0):
            source = next((name for name in then if name in mark.part.follows), next(iter(then)))
            doubt = f"It follows from work that was changed afterwards, such as `{source}`."
            marks[index] = dataclasses.replace(found[index], review=doubt)
    return marks


def with_doubts_from_the_code(
    marks: list[Mark], run: Run, notebook: Code, misspelt: dict[str, str], is_handout: bool
) -> Iterator[Mark]:
    """The marks, with a reason for review where one is lost for what may not be its own fault."""
    names = {mark.part.name for mark in marks}
    for place, mark in enumerate(marks):
        name = mark.part.name
        if (
            mark.part.forbid
            and mark.credit
            and (found := breach(notebook, name, mark.part.forbid, names))
        ):
            word, cell, line = found
            doubt = (
                f"The question rules out `{word}`, but code cell {cell + 1} has {code(line, 100)}."
            )
        elif mark.credit and _offers_alternatives(notebook, name):
            doubt = "Its code offers several answers with `or`, of which Python takes the first."
        elif mark.review or not mark.loses_points:
            doubt = ""
        elif name in misspelt:
            doubt = f"It has no value, but the notebook defines {code(misspelt[name])}."
        elif doubt := _cut_short(mark, run, notebook):
            pass
        elif mark.status == "missing":
            doubt = _work_without_a_value(mark.part, notebook, names) if is_handout else ""
        elif not (mark.slip or mark.mistake or _is_impossible(mark)):
            suspects = [m.part.name for m in marks[:place] if m.loses_points and m.is_carried]
            doubt = _shared(mark, suspects, marks, notebook, names)
            mark = _with_benefit_of_the_doubt(mark) if doubt else mark
            doubt = doubt or _made_again(mark, suspects, notebook, names)
        else:
            doubt = ""
        yield dataclasses.replace(mark, review=doubt) if doubt else mark


def _offers_alternatives(notebook: Code, name: str) -> bool:
    match [statement.node for statement in notebook.assigning(name)]:
        case [*_, ast.Assign(value=ast.BoolOp(op=ast.Or(), values=[ast.Constant(), *_]))]:
            return True
    return False


def _is_impossible(mark: Mark) -> bool:
    if mark.value is None or mark.part.trials:
        return False
    return bool(KINDS[mark.part.kind].self_check(mark.value, mark.part, {}))


def _with_benefit_of_the_doubt(mark: Mark) -> Mark:
    """Rows that are right show that the method is, so the others probably follow through."""
    if not (mark.part.partial and 0 < (mark.credit or 0) < mark.part.follow_share):
        return mark
    share = mark.part.follow_share
    feedback = (
        "This is partly right, and what is wrong seems to come from an earlier error, so it "
        f"earns {credit_in_words(share)}."
    )
    return dataclasses.replace(mark, status="follow_through", credit=share, feedback=feedback)


def _cut_short(mark: Mark, run: Run, notebook: Code) -> str:
    """Its code did not run to the end."""
    if not (run.errors or run.lost):
        return ""
    name = mark.part.name
    own = {s.cell for s in notebook.assigning(name) if not s.is_placeholder}
    behind = {s.cell for other in notebook.behind(name) for s in notebook.assigning(other)}
    limited = {error.cell for error in run.errors if error.may_be_the_graders} | set(run.lost)
    failed = own & {error.cell for error in run.errors}
    # An import that failed defines no name to trace, so any earlier cell may be the cause.
    causes = limited & (own | behind) or {cell for cell in limited if failed and cell < max(failed)}
    if own and causes:
        return f"Code cell {min(causes) + 1}, which it needs, may fail only under the grader."
    if failed and run.skipped:
        return f"Code cell {min(failed) + 1} raised an error, after a shell command was skipped."
    if failed and mark.status == "missing":
        error = next(error for error in run.errors if error.cell == min(failed))
        raised = code(f"{error.type}: {error.message}", 80)
        return f"There is work for it in code cell {error.cell + 1}, which raised {raised}."
    return ""


def _work_without_a_value(part: Part, notebook: Code, names: Collection[str]) -> str:
    name, starter = part.name, parse_cell(part.starter)
    given = {ast.dump(node) for node in starter.body} if starter else set()
    assigning = notebook.assigning(name)
    if not assigning:
        return "Its placeholder is gone, so the answer may be there under another name."
    cells = {statement.cell for statement in assigning}
    for statement in notebook.statements:
        is_work = not statement.is_placeholder and "grader" not in statement.uses
        is_its_own = name in statement.assigns or statement.assigns.isdisjoint(names)
        if statement.cell in cells and is_work and is_its_own:
            if statement.node and ast.dump(statement.node) in given:
                continue
            return f"There is work for it in code cell {statement.cell + 1}, but it has no value."
    return ""


def _shared(
    mark: Mark, suspects: list[str], marks: list[Mark], notebook: Code, names: Collection[str]
) -> str:
    """An error inside the student's own helper is beyond a replay, which replaces only answers."""
    if not suspects:
        return ""
    right = [notebook.called_by(other.part.name) for other in marks if other.status == "correct"]
    used = notebook.behind(mark.part.name, stop=names).difference(names, *right)
    for other in suspects:
        for helper in sorted(notebook.called_by(other) & used):
            return (
                f"It uses the student's {code(helper)}, which also gave the wrong "
                f"`{other}`. One error may have been charged twice."
            )
    return ""


def _made_again(mark: Mark, suspects: list[str], notebook: Code, names: Collection[str]) -> str:
    """Nor can a replay mend a copy of wrong code, which spoils some rows and leaves others."""
    if not (mark.part.partial == "rows" and mark.credit and mark.part.follow_share):
        return ""
    behind = notebook.behind(mark.part.name)
    for other in reversed(suspects):
        if other not in behind and behind.intersection(notebook.behind(other), names):
            return f"Some rows are right. The others may repeat the error in `{other}`."
    return ""
