"""Whether a general formula carries on the pattern of the student's own special case."""

import contextlib
import dataclasses
from collections.abc import Sequence

from ..errors import Malformed, Undecided
from ..spec.model import Part
from .agreement import EXACTLY, Formulas, agree

_ZERO = ["num", "0/1"]


def extends(
    results: Sequence[object], rights: Sequence[object], own: object, case: object, part: Part
) -> bool | None:
    """`results` and `rights` are the two functions' by trial; `own` and `case` the special cases.

    The key shows how a trial narrows to the special case, and the student's result is narrowed
    in the same way. None if no trial of the key does, so that nothing can be said.
    """
    if not (isinstance(own, Formulas) and isinstance(case, Formulas)):
        return None
    found = [
        isinstance(result, Formulas) and _agree(_narrowed(result, right, case), own, part)
        for result, right in zip(results, rights, strict=True)
        if isinstance(right, Formulas) and _agree(_narrowed(right, right, case), case, part)
    ]
    return any(found) if found else None


def _narrowed(general: Formulas, right: Formulas, case: Formulas) -> Formulas | None:
    """A longer vector's first entries, or a formula with 0 for the symbols of further groups."""
    if len(case.shape) == len(general.shape) == 1 and general.shape >= case.shape:
        return dataclasses.replace(general, trees=general.trees[: case.shape[0]], shape=case.shape)
    if general.shape != case.shape:
        return None
    further = [["sym", name] for name in right.leaves("sym") - case.leaves("sym")]
    trees = [[_ZERO if token in further else token for token in t] for t in general.trees]
    return dataclasses.replace(general, trees=trees)


def _agree(one: Formulas | None, other: Formulas, part: Part) -> bool:
    if one is not None and one.shape == other.shape:
        with contextlib.suppress(Malformed, Undecided):
            return agree(one, other, part.up_to, EXACTLY)
    return False
