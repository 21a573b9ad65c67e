"""Whether a general formula carries on the pattern of the student's own special case."""

import contextlib
import dataclasses
from collections.abc import Mapping
from typing import Any

from ...errors import Malformed, Undecided
from ...spec.model import Part
from ..reading.formulas import Formulas
from .agreement import EXACTLY, agree


def patterns(answer: Any, right: Any, specials: Mapping[str, Any], part: Part) -> dict[str, bool]:
    """Whether a function of formulas extends each special case, given with its right value.

    The key shows how a trial narrows to the special case, and the student's result is narrowed
    in the same way. A case that no trial of the key narrows to is left out.
    """
    found = {}
    for name, (own, case) in specials.items() if part.returns == "expression" else ():
        if isinstance(own, Formulas) and isinstance(case, Formulas) and answer:
            found[name] = [
                isinstance(result, Formulas) and _agree(_narrowed(result, key, case), own, part)
                for result, key in zip(answer.results, right.results, strict=True)
                if _agree(_narrowed(key, key, case), case, part)
            ]
    return {name: any(fits) for name, fits in found.items() if fits}


def is_general(answer: Any, right: Any) -> bool:
    """Whether each of its results has the key's symbols, which one fixed formula would not."""
    pairs = zip(answer.results, right.results, strict=True)
    return all(isinstance(a, Formulas) and a.leaves("sym") == b.leaves("sym") for a, b in pairs)


def _narrowed(general: Formulas, right: Formulas, case: Formulas) -> Formulas | None:
    """A longer vector's first entries, or a formula with 0 for the symbols of further groups."""
    if len(case.shape) == len(general.shape) == 1 and general.shape >= case.shape:
        return dataclasses.replace(general, trees=general.trees[: case.shape[0]], shape=case.shape)
    if general.shape != case.shape:
        return None
    further = right.leaves("sym") - case.leaves("sym")
    return general.substituted({name: [["num", "0/1"]] for name in further})


def _agree(one: Formulas | None, other: Formulas, part: Part) -> bool:
    if one is not None and one.shape == other.shape:
        with contextlib.suppress(Malformed, Undecided):
            return agree(one, other, part.up_to, EXACTLY)
    return False
