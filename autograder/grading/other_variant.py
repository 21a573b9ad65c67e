"""Answers that are right for another variant's numbers, or for the exercise's original ones."""

import functools
from collections import defaultdict
from collections.abc import Iterator

from ..core.answers import Plain
from ..core.marking.assignment import Assignment
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marker import passes_for
from ..core.marking.marks import Mark
from ..core.spec.model import Exercise
from ..core.text import count


def with_other_variant(
    assignment: Assignment, variant: int, answers: dict[str, Plain], marks: list[Mark]
) -> tuple[list[Mark], list[str]]:
    """The marks, and any warning. Copied answers follow from one another, so in an exercise that
    has some, credit for what is not right is held back for a person.

    One number can fit another variant by chance, so it takes two answers, or all that vary.
    """
    wrong = {m.part.name: m for m in marks if m.status not in ("correct", "missing")}
    fits: dict[int | None, list[Exercise]] = defaultdict(list)
    varying = 0
    for exercise in assignment.exercises:
        varying += len(names := assignment.key(exercise).varying_answers())
        for name in (name for name in names if name in wrong):
            for other in _fitting(assignment, exercise, wrong[name], answers.get(name)):
                fits[other] += [exercise] * (other != variant)
    other = max(fits, key=lambda index: len(fits[index]), default=None)
    if len(fits[other]) < max(1, min(2, varying)):
        return marks, []
    whose = "the exercise's original numbers" if other is None else f"variant {other + 1}"
    names = [part.name for exercise in fits[other] for part in exercise.parts]
    doubt = f"It would earn some credit, but this exercise has answers of {whose}."
    marks = [
        Mark(
            mark.part,
            "incorrect",
            0,
            "Not right for your own numbers.",
            review=doubt,
            shown=mark.shown,
            latex=mark.latex,
        )
        if mark.status in ("follow_through", "partial") and mark.part.name in names
        else mark
        for mark in marks
    ]
    found = count(len(fits[other]), "answer")
    return marks, [f"It has {found} right for {whose}, not for its own variant {variant + 1}."]


def _fitting(
    assignment: Assignment, exercise: Exercise, mark: Mark, plain: Plain
) -> Iterator[int | None]:
    part = mark.part
    if mark.value is None:
        return
    size, _ = KINDS[part.kind].fingerprint(mark.value, part)
    for index in [None, *range(len(assignment.variants))]:
        key = assignment.key(exercise, index)
        other_size, near = _fingerprint(key, part.name)
        if abs(size - other_size) <= near and passes_for(plain, part, key.right(part)):
            yield index


@functools.lru_cache(maxsize=1 << 14)
def _fingerprint(key: Key, name: str) -> tuple[float, float]:
    part = key.parts[name]
    return KINDS[part.kind].fingerprint(key.right(part), part)
