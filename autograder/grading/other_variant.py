"""Answers that are right for another variant's numbers, or for the exercise's original ones."""

from collections import defaultdict
from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..core.marking.assignment import Assignment
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.marking.memory import remembered
from ..core.spec.model import Exercise, Part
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
        original = assignment.key(exercise)
        varying += len(names := _varying_answers(original))
        for name in (name for name in names if name in wrong):
            for other in _fitting(assignment, exercise, wrong[name]):
                fits[other] += [] if other == variant else [exercise]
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
    sizes, nears = _fingerprints(assignment, exercise, part)
    for place in np.flatnonzero(np.abs(size - sizes) <= nears).tolist():
        index = place - 1 if place else None
        if kind.passes(mark.raw, assignment.key(exercise, index).right(part), part):
            yield index


_varying_answers = remembered(Key.varying_answers)
_KNOWN: WeakKeyDictionary[Key, dict[str, NDArray[np.float64]]] = WeakKeyDictionary()


def _fingerprints(assignment: Assignment, exercise: Exercise, part: Part) -> NDArray[np.float64]:
    """Two rows: each key's size and its margin, for the original numbers and then each variant."""
    known = _KNOWN.setdefault(assignment.key(exercise), {})
    if part.name not in known:
        keys = (assignment.key(exercise, i) for i in [None, *range(len(assignment.variants))])
        found = [KINDS[part.kind].fingerprint(key.right(part), part) for key in keys]
        known[part.name] = np.array(found, dtype=float).T
    return known[part.name]
