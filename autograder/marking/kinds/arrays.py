"""Numbers, vectors and matrices: compared entry by entry, in place."""

from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from ...answers import Plain
from ...errors import Malformed
from ...spec.model import Part
from ...text import listed
from ..numbers import DECIMAL_COMMA, describe_shape, read_numbers, show_numbers
from ..tolerance import Numbers, allowance, near_miss, precision, within
from .base import COMMON_OPTIONS, Kind

NUMERIC_OPTIONS = COMMON_OPTIONS | {"tolerance", "exact"}


class ArrayKind(Kind):
    options = NUMERIC_OPTIONS | {"partial", "percent"}
    dimensions: ClassVar[int]

    def read(self, plain: Plain, part: Part, like: Any = None) -> Numbers:
        numbers = read_numbers(plain, part.percent)
        squeezed = numbers.squeeze()
        if like is None:
            if numbers.ndim == self.dimensions:
                return numbers
            return squeezed.reshape((1,) * (self.dimensions - squeezed.ndim) + squeezed.shape)
        if squeezed.shape == like.squeeze().shape:
            return squeezed.reshape(like.shape)
        message = (
            f"Expected {describe_shape(like.shape)}, but found {describe_shape(squeezed.shape)}."
        )
        if like.ndim == 2 and squeezed.shape == like.T.shape:
            message += " Its rows and columns are swapped."
        elif like.size < numbers.size <= 2 * like.size and _all_whole(plain):
            message += f" {DECIMAL_COMMA}"
        raise Malformed(message)

    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        """The answer with whatever the kind leaves free (order, scale) set as in the key."""
        return answer

    def credit(self, answer: Numbers, right: Numbers, part: Part) -> float:
        good: Any = within(self.aligned(answer, right, part), right, part)
        if good.all():
            return 1
        # Zeros come free, so a row or an entry that should be zero earns nothing alone.
        counted = right != 0
        if part.partial == "rows" and good.ndim == 2:
            good, counted = good.all(axis=1), counted.any(axis=1)
        earned = (good & counted).sum() / (counted | ~good).sum()
        return float(earned) if part.partial else 0

    def explain(self, answer: Numbers, right: Numbers, part: Part) -> str:
        answer = self.aligned(answer, right, part)
        return near_miss(answer, right, part) or self.locate(~within(answer, right, part))

    def locate(self, wrong: Any) -> str:
        """Where the wrong entries are, if others are right."""
        noun, plural = ("Row", "Rows") if wrong.ndim == 2 else ("Entry", "Entries")
        wrong = wrong.any(axis=1) if wrong.ndim == 2 else wrong
        if wrong.all():
            return ""
        places = [str(index + 1) for index in np.flatnonzero(wrong)]
        if len(places) > 5:
            return f"The first wrong {noun.lower()} is number {places[0]}."
        return (
            f"{noun} {places[0]} is wrong."
            if len(places) == 1
            else f"{plural} {listed(places)} are wrong."
        )

    def is_slip(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        if not answer.any() or (answer.ndim == 2 and np.array_equal(answer, np.eye(*answer.shape))):
            return False
        answer = self.aligned(answer, right, part)
        mistyped = (~within(answer, right, part)).sum() <= np.count_nonzero(right) // 2
        misplaced = within(np.sort(answer, axis=None), np.sort(right, axis=None), part).all()
        # One slip in a calculation moves every entry after it, but not far.
        calculated = bool(part.follows) or right.size == 1
        near = np.abs(answer - right) <= np.maximum(np.abs(right) / 2, allowance(right, part))
        return bool(mistyped or misplaced or (calculated and near.all()))

    def as_argument(self, value: Numbers, part: Part) -> Any:
        if np.any(np.abs(value.imag) > 1e-9 * np.abs(value)):
            return value.copy()[()]
        if part.exact:
            exact = np.frompyfunc(lambda x: Fraction(x).limit_denominator(10**6), 1, 1)(value.real)
            return exact.tolist() if value.ndim else exact
        return value.real.copy()[()]

    def expects(self, part: Part, right: Numbers) -> str:
        unit = " in per cent" if part.percent else ""
        return f"{describe_shape(right.shape)}{unit}, {precision(part)}"

    def show(self, value: Numbers) -> str:
        return show_numbers(value)

    def blank(self, right: Numbers) -> Plain:
        return np.ones(right.shape).tolist()


def _all_whole(plain: Plain) -> bool:
    return isinstance(plain, list) and all(type(item) is int for item in plain)


class Number(ArrayKind):
    options = NUMERIC_OPTIONS | {"percent"}
    dimensions = 0


class Vector(ArrayKind):
    dimensions = 1


class Matrix(ArrayKind):
    dimensions = 2

    def read(self, plain: Plain, part: Part, like: Any = None) -> Numbers:
        if like is not None and (numbers := read_numbers(plain, part.percent)).shape[2:] == (1,):
            # A list of column vectors may be a matrix's columns, or a table's rows.
            table = numbers[:, :, 0]
            if fits := [way for way in (table, table.T) if way.shape == like.shape]:
                return max(fits, key=lambda way: within(way, like, part).sum())
        return super().read(plain, part, like)


class Distribution(Vector):
    options = NUMERIC_OPTIONS

    def explain(self, answer: Numbers, right: Numbers, part: Part) -> str:
        return near_miss(answer, right, part) or self.self_check(answer, part, {})

    def expects(self, part: Part, right: Numbers) -> str:
        return f"a vector of {right.size} shares that sum to 1, {precision(part)}"

    def self_check(self, answer: Numbers, part: Part, earlier: dict[str, Any]) -> str:
        slack = allowance(answer, part)
        if abs(answer.sum() - 1) > 1.01 * slack.sum():
            return "The entries of a distribution sum to 1, and these do not."
        if np.any(answer.real < -slack):
            return "A distribution has no negative entries."
        return ""
