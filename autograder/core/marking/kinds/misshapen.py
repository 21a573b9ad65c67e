"""An answer that is not the array that was asked for: what it may earn, and whether it is clear."""

import contextlib
import dataclasses
from typing import TYPE_CHECKING

import numpy as np

from ...answers import Plain
from ...errors import Malformed, NoAnswer, WrongShape
from ...spec.model import Part
from .. import slips
from ..layouts import blanks_as_nan, with_thousands_joined, without_blank_end
from ..numbers import NotFinite, read_numbers, with_symbols_at
from ..tolerance import Numbers, within
from .array_effort import is_sparse
from .base import HOLDS_RIGHT_VALUES, UNREAD, Verdict

if TYPE_CHECKING:
    from .array_kind import ArrayKind


def judge_misshapen(
    kind: "ArrayKind", plain: Plain, right: Numbers, part: Part, error: Malformed
) -> Verdict:
    """A wrong shape is plainly wrong, unless a slip explains it or it holds right values."""
    readings = []
    for layout in kind.layouts(without_blank_end(plain)):
        with contextlib.suppress(Malformed):
            readings.append(read_numbers(layout, part.percent).squeeze())
    for numbers in readings:
        if verdict := kind.judge_reshaped(numbers, right, part):
            return verdict
    if verdict := _by_thousands(kind, plain, right, part) or _by_gaps(
        kind, plain, right, part, error
    ):
        return verdict
    if isinstance(error, WrongShape):
        doubt = HOLDS_RIGHT_VALUES * any(_overlaps(n, right, part) for n in readings)
    else:
        is_understood = isinstance(error, NoAnswer) or _is_unfinished(kind, plain, right, part)
        doubt = UNREAD * (not is_understood)
    return Verdict(0, str(error), is_malformed=True, doubt=doubt)


def _overlaps(numbers: Numbers, right: Numbers, part: Part) -> bool:
    # A sparse matrix is its layout, so its entries in a smaller block are not that matrix.
    if numbers.size < right.size and is_sparse(right):
        return False
    # Where every entry is one whole number, the shape is all that was asked.
    if right.size > 1 and np.all(right == np.round(right.flat[0])):
        return False
    return _holds(numbers, right, part) or _holds(right, numbers, part)


def _holds(pool: Numbers, wanted: Numbers, part: Part) -> bool:
    """Whether every value of `wanted` but its zeros is somewhere in `pool`."""
    values = wanted[wanted != 0]
    if not values.size or values.size * pool.size > 10**6:
        return False
    return bool(within(pool.reshape(1, -1), values.reshape(-1, 1), part).any(axis=1).all())


def _is_unfinished(kind: "ArrayKind", plain: Plain, right: Numbers, part: Part) -> bool:
    """A formula whose symbols were never given values, unless they cancel or are units."""
    try:
        at_one, here, there = (
            kind.read(with_symbols_at(plain, point), part, right) for point in (None, 0, 2)
        )
    except Malformed:
        return False
    return not (np.allclose(here, there) or kind.compare(at_one, right, part).credit)


def _by_thousands(kind: "ArrayKind", plain: Plain, right: Numbers, part: Part) -> Verdict | None:
    for joined in with_thousands_joined(plain, right.size) if right.ndim < 2 else ():
        verdict = kind.compare(read_numbers(joined).reshape(right.shape), right, part)
        if verdict.credit:
            note = f"{verdict.note} Python reads `10,000` as two numbers.".strip()
            doubt = "Its commas seem to separate thousands."
            return dataclasses.replace(verdict, note=note, doubt=doubt)
    return None


def _by_gaps(
    kind: "ArrayKind", plain: Plain, right: Numbers, part: Part, error: Malformed
) -> Verdict | None:
    """An entry that is NaN, infinite or blank counts as a wrong one."""
    note = str(error)
    if not isinstance(error, NotFinite):
        try:
            read_numbers(blanks_as_nan(plain), part.percent)
        except Malformed as with_blanks:
            error, note = with_blanks, "Some entries are left blank."
    if not isinstance(error, NotFinite) or error.numbers.squeeze().shape != right.shape:
        return None
    numbers = error.numbers.squeeze()
    share = kind.right_share(within(numbers, right, part), right, part)
    filled = np.where(np.isnan(numbers), 0, numbers)
    if right.any() and within(filled, right, part).all():
        slip = slips.ZEROS_LEFT_OUT
        return Verdict(max(share, slip.share(part)), slip.note, slip)
    return Verdict(share, note, is_malformed=not share)
