"""What the values that do not count would change, where a variable is given several."""

import dataclasses
from collections.abc import Callable

from ..core.answers import Plain, Step
from ..core.marking import slips
from ..core.marking.marks import Mark
from ..core.marking.numbers import describe
from ..core.text import code, count
from ..running.run import Run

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
    taken: dict[str, Step] = {}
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
            # What plainly answers nothing, such as a formula still to be worked out, is no rival.
            if marks[place].status == "malformed" and not marks[place].review:
                doubt = rival.review or ""
            marks[place] = dataclasses.replace(rival, review=doubt or None)
            answers[name], taken[name] = other.plain, other.step
    if taken:
        _charge_withdrawn_errors(marks, mark_with(answers), run, taken)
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
        if found := rivals.get(repr(then)):
            stale = _not_redone(found[index], list(then))
            marks[index] = stale if (stale.credit or 0) > (mark.credit or 0) else mark
    return marks


def _charge_withdrawn_errors(
    marks: list[Mark], afresh: list[Mark], run: Run, taken: dict[str, Step]
) -> None:
    """Once a later value is taken for a wrong answer, there may be no error left to follow."""
    for index, mark in enumerate(marks):
        if mark.status != "follow_through" or not (step := run.steps.get(mark.part.name)):
            continue
        follows = mark.part.follows
        sources = {m.part.name: m for m in marks[:index] if m.part.name in follows or not follows}
        changed = [name for name in sources if taken.get(name, step) > step]
        are_right = all(source.status == "correct" for source in sources.values())
        if changed and (are_right or afresh[index].status != "follow_through"):
            marks[index] = _not_redone(mark, changed)


def _not_redone(mark: Mark, changed: list[str]) -> Mark:
    """The error costs nothing where it was corrected, so it is charged here."""
    slip = slips.NOT_REDONE
    source = next((name for name in changed if name in mark.part.follows), changed[0])
    credit = (mark.credit or 0) * slip.share(mark.part)
    return dataclasses.replace(
        mark,
        status="partial" if credit < 1 else "follow_through",
        credit=credit,
        feedback=f"It follows from `{source}` before you changed that. {slip.note}",
        slip=slip.name,
        review=f"It follows from work that was changed afterwards, such as `{source}`.",
    )
