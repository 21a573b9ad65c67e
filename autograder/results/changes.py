"""Whose score a regrade changes, and why."""

from collections.abc import Iterator

from ..marking.assignment import Assignment
from ..text import listed
from .record import PartResult, SubmissionResult
from .store import Store


def changes(store: Store, assignment: Assignment) -> Iterator[str]:
    """One line for each student whose staged score differs from the published one."""
    if (earlier := store.assignment()) is None:
        return
    causes = _causes(earlier, assignment)
    for student, old, new in store.differences():
        if old is None or new is None:
            yield f"{student}: {'new' if new else 'no longer among the files that were named'}."
        elif (old.score, old.max_score) != (new.score, new.max_score):
            yield (
                f"{student}: {_score(old)} → {_score(new)}. {' '.join(_reasons(old, new, causes))}"
            )


def _score(result: SubmissionResult) -> str:
    return result.status if result.score is None else f"{result.score:g}/{result.max_score:g}"


def _causes(earlier: Assignment, now: Assignment) -> dict[str, str]:
    before = {part.name: part.rules() for _, part in earlier.parts()}
    solved_alike = earlier.solutions.sources == now.solutions.sources
    causes = {}
    for _, part in now.parts():
        rules = part.rules()
        edited = [key for key, old in before.get(part.name, {}).items() if old != rules[key]]
        if edited:
            causes[part.name] = f"its {listed(edited)} changed"
        elif not solved_alike:
            causes[part.name] = "a solution changed"
    return causes


def _reasons(old: SubmissionResult, new: SubmissionResult, causes: dict[str, str]) -> Iterator[str]:
    if not old.parts or not new.parts:
        return
    before = {part.name: part for part in old.parts}
    for part in new.parts:
        if (was := before.pop(part.name, None)) is None:
            yield f"{part.name} is a new part."
        elif (was.score, was.max_score) != (part.score, part.max_score):
            cause = (
                "the answer changed"
                if was.digest != part.digest
                else causes.get(part.name, "an earlier part or the data changed")
            )
            yield f"{part.name}: {_mark(was)} → {_mark(part)} ({cause})."
    yield from (f"{name} was removed." for name in before)
    percents = [result.late.percent if result.late else 0 for result in (old, new)]
    if percents[0] != percents[1]:
        yield "The late penalty went from {:g}% to {:g}%.".format(*percents)


def _mark(part: PartResult) -> str:
    return part.status if part.score is None else f"{part.score:g}"
