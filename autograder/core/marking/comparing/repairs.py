"""Undo each slip that any numeric answer may have, to see whether it is all that is wrong."""

from collections.abc import Iterator

import numpy as np

from ...spec.model import Part
from ..reading.numbers import Numbers
from .tolerance import typed_digits

Repair = tuple[str, Numbers, Numbers]  # the slip's rule, and the two arrays that then agree
_FEWEST_ROWS = 3  # that must overlap for a shift to be told from chance


def repairs(answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
    if answer.shape == right.shape:
        yield from _of_value(answer, right, part)
    if right.ndim == 2 and answer.shape == right.T.shape:
        is_table = right.shape[0] != right.shape[1] or part.partial == "rows"
        yield "transposed" if is_table else "transposed_square", answer.T, right
    is_square = right.ndim == 2 and right.shape[0] == right.shape[1]
    if right.ndim == answer.ndim == 1 and 1 < answer.size < right.size:
        for kept in (np.trim_zeros(right, ends) for ends in ("f", "b", "fb")):
            if kept.size == answer.size:
                yield "zeros_left_out", answer, kept
    # Shares sum to 1, and a few whole numbers to another, by chance.
    if not right.ndim and answer.ndim == 1 and right.real % 1 and np.count_nonzero(answer) > 2:
        yield "unsummed", np.array(answer.sum()), right
    if right.ndim and answer.ndim == right.ndim and not is_square:
        yield from _of_rows(answer, right)
        if right.ndim == 2 and right.shape[1] > right.shape[0]:  # Its steps run across.
            yield from ((slip, a.T, b.T) for slip, a, b in _of_rows(answer.T, right.T))


def _of_value(answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
    are_shares = bool(np.all((right.real >= 0) & (right.real <= 1) & (right.imag == 0)))
    # A rate that may exceed 1 is no share, though it happens to be small.
    is_unbounded = bool(part.between and None in part.between)
    is_share = are_shares and not (part.percent or is_unbounded)
    yield "per_cent" if is_share else "factor_100", answer / 100, right
    yield "per_cent" if part.percent else "factor_100", answer * 100, right
    yield "other_unit", answer / 1000, right
    yield "other_unit", answer * 1000, right
    yield "sign", -answer, right
    if right.real.min() < 0 < right.real.max() and not right.imag.any():
        yield "signs_lost", np.abs(answer.real) + 1j * answer.imag, np.abs(right)
    if (part.percent or are_shares) and np.any(right.real % 1):
        yield "complement", (100 if part.percent else 1) - answer, right
    # A short number or a whole one would meet these by chance.
    if right.ndim < 2 and answer.all() and np.any(right.real % 1) and typed_digits(answer) > 2:
        yield "reciprocal", 1 / answer, right
        yield "off_by_one", answer + np.sign((right - answer).real.sum()), right


def _of_rows(answer: Numbers, right: Numbers) -> Iterator[Repair]:
    if answer.shape[1:] != right.shape[1:]:
        return
    pairs = {
        0: [(answer[1:], right[:-1]), (answer[:-1], right[1:])],
        1: [(answer[1:], right), (answer[:-1], right)],
        -1: [(answer, right[1:]), (answer, right[:-1])],
    }
    for theirs, ours in pairs.get(len(answer) - len(right), []):
        if len(ours) >= _FEWEST_ROWS and np.any(ours != ours[0]):
            yield "shifted" if len(answer) == len(right) else "one_row_off", theirs, ours
