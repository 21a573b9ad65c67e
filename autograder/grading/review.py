"""Doubts that only the whole run shows. Each makes a mark provisional, for a person to confirm."""

import ast
import dataclasses
from collections.abc import Collection, Iterator

from ..core.marking.kinds import KINDS
from ..core.marking.marker import credit_in_words
from ..core.marking.marks import Mark
from ..core.python_code import parse_cell
from ..core.spec.model import Part
from ..core.text import code
from ..running.run import Run
from ..submissions.code import Code, Statement
from ..submissions.code_rules import breach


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
        elif mark.review and _repeats_a_figure(mark, marks[:place], run):
            mark, doubt = dataclasses.replace(mark, review=None), ""
        elif mark.review or not mark.loses_points:
            doubt = ""
        elif name in misspelt:
            doubt = f"It has no value, but the notebook defines {code(misspelt[name])}."
        elif doubt := _cut_short(mark, run, notebook):
            pass
        elif mark.status == "missing":
            is_open = is_handout and not _failed_for_the_student(name, run, notebook)
            doubt = _work_without_a_value(mark.part, notebook, names) if is_open else ""
        elif mark.status == "malformed" and _is_finished_unsaved(name, notebook):
            doubt = "The notebook goes on to work with it, but does not store the result."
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


def _is_finished_unsaved(name: str, notebook: Code) -> bool:
    """As by `L.subs(s1, 0.614)` on a line of its own, which shows the answer and drops it."""
    lines = [s.node for s in notebook.statements if isinstance(s.node, ast.Expr)]
    return any(
        isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == name
        for line in lines
        for node in ast.walk(line)
    )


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
    own = {s.cell for s in notebook.answering(name)}
    behind = {s.cell for other in notebook.behind(name) for s in notebook.assigning(other)}
    limited = {error.cell for error in run.errors if error.may_be_the_graders} | set(run.lost)
    failed = own & {error.cell for error in run.errors}
    # An import that failed defines no name to trace, so any earlier cell may be the cause.
    causes = limited & (own | behind) or {cell for cell in limited if failed and cell < max(failed)}
    if own and causes:
        return f"Code cell {min(causes) + 1}, which it needs, may fail only under the grader."
    if failed and run.skipped:
        return f"Code cell {min(failed) + 1} raised an error, after a shell command was skipped."
    if failed and mark.status == "missing" and not _failed_for_the_student(name, run, notebook):
        error = next(error for error in run.errors if error.cell == min(failed))
        raised = code(f"{error.type}: {error.message}", 80)
        return f"There is work for it in code cell {error.cell + 1}, which raised {raised}."
    return ""


def _failed_for_the_student(name: str, run: Run, notebook: Code) -> bool:
    """Its own calculation raises, and the saved notebook shows that the student saw it do so.

    Typed values with a slip in their punctuation are not that, nor is a cell that stops on a line
    which the answer does not need.
    """
    own = notebook.answering(name)
    seen = [
        error
        for error in run.errors
        if own and error.cell == own[-1].cell and notebook.showed_error(error.cell, error.type)
    ]
    if not seen or any(map(_is_typed_out, own)):
        return False
    needed = notebook.behind(name) | {name}
    return any(
        s.node.lineno <= (error.line or 0) <= (s.node.end_lineno or 0)
        for error in seen
        for s in notebook.statements
        if s.cell == error.cell and s.node and s.uses and not s.assigns.isdisjoint(needed)
    )


def _is_typed_out(statement: Statement) -> bool:
    nodes = ast.walk(statement.node) if statement.node else ()
    return sum(isinstance(n, ast.Constant) and type(n.value) is float for n in nodes) > 2


def _repeats_a_figure(mark: Mark, earlier: list[Mark], run: Run) -> bool:
    """It earns nothing here, and was understood where it was first given.

    Words and numbers may coincide by chance, so this says nothing of them.
    """
    plain = run.answers.get(mark.part.name)
    is_figure = isinstance(plain, dict) and "figure" in plain
    return (
        is_figure
        and mark.credit == 0
        and any(other.credit and run.answers.get(other.part.name) == plain for other in earlier)
    )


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
            match statement.node:
                case ast.Assign(value=ast.Name(id=copied)) if copied in names:
                    continue  # the copy of a blank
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
