"""Answers that are right for another variant's numbers, or for the exercise's original ones."""

import functools
from collections import defaultdict
from collections.abc import Iterator

from ..core.marking.assignment import Assignment
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.spec.model import Exercise
from ..core.text import count


def other_variant(
    assignment: Assignment, variant: int | None, marks: list[Mark]
) -> tuple[dict[str, str], list[str]]:
    """Whose numbers each part's exercise was answered for, if another's; and the warning.

    One number can fit another variant by chance, so it takes two answers, or all that vary.
    """
    if variant is None:
        return {}, []
    wrong = {m.part.name: m for m in marks if m.status not in ("correct", "missing")}
    fits: dict[int | None, list[Exercise]] = defaultdict(list)
    varying = 0
    for exercise in assignment.exercises:
        varying += len(names := assignment.key(exercise).varying_answers())
        for name in (name for name in names if name in wrong):
            for other in _fitting(assignment, exercise, wrong[name]):
                fits[other] += [exercise] * (other != variant)
    other = max(fits, key=lambda index: len(fits[index]), default=None)
    if len(fits[other]) < max(1, min(2, varying)):
        return {}, []
    whose = "the exercise's original numbers" if other is None else f"variant {other + 1}"
    names = [part.name for exercise in fits[other] for part in exercise.parts]
    found = count(len(fits[other]), "answer")
    warning = f"It has {found} right for {whose}, not for its own variant {variant + 1}."
    return dict.fromkeys(names, whose), [warning]


def _fitting(assignment: Assignment, exercise: Exercise, mark: Mark) -> Iterator[int | None]:
    part, kind = mark.part, KINDS[mark.part.kind]
    if mark.value is None:
        return
    size, _ = kind.fingerprint(mark.value, part)
    for index in [None, *range(len(assignment.variants))]:
        key = assignment.key(exercise, index)
        other_size, near = _fingerprint(key, part.name)
        if abs(size - other_size) <= near and kind.passes(mark.raw, key.right(part), part):
            yield index


@functools.lru_cache(maxsize=1 << 14)
def _fingerprint(key: Key, name: str) -> tuple[float, float]:
    part = key.parts[name]
    return KINDS[part.kind].fingerprint(key.right(part), part)
