"""A number, a vector, a matrix and a distribution."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...answers import Plain
from ...spec.model import Part
from ..comparing.repairs import Repair
from ..comparing.tolerance import allowance, precision, typed_digits, within
from ..reading.layouts import eigenpair, in_labelled_order, labels_of
from ..reading.numbers import Numbers
from ..rules import Step, step
from .array_kind import NUMERIC_OPTIONS, ArrayKind, is_flatter
from .base import Verdict, best_of

_DIGITS_OF_A_GUESS = 4  # Nobody makes up more.
_BY_CHANCE = 0.02  # of the range of a list of candidates, which their tolerances may cover
_MOST_LINES = 1000  # rows or columns that are compared each with each


class Number(ArrayKind):
    options = NUMERIC_OPTIONS | {"percent", "between", "eigenvalue_of"}
    dimensions = 0

    def layouts(self, plain: Plain) -> Iterator[Plain]:
        yield from super().layouts(plain)
        if pair := eigenpair(plain):
            yield pair[0]

    def shaped(self, numbers: Numbers, plain: Plain, part: Part, like: Numbers | None) -> Numbers:
        is_repeated = like is not None and numbers.ndim == 1 and within(numbers, like, part).all()
        return super().shaped(numbers[:1] if is_repeated else numbers, plain, part, like)

    def reshaped(self, numbers: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        """Worked values, such as every root, and not a spread of guesses."""
        yield from super().reshaped(numbers, right, part)
        if numbers.ndim == 1 and (good := within(numbers, right, part)).any():
            covered = 2 * allowance(right, part) * numbers.size / np.abs(numbers - right).max()
            if typed_digits(numbers[~good]) > _DIGITS_OF_A_GUESS and covered < _BY_CHANCE:
                yield step("unchosen", part)


class Vector(ArrayKind):
    options = ArrayKind.options | {"labels", "left_eigenvector_of"}
    dimensions = 1
    has_one_form = True

    def read(self, plain: Plain, part: Part, like: Numbers | None = None) -> Numbers:
        """Labels that are understood give the order, whether that helps or harms."""
        return super().read(in_labelled_order(plain, part.labels) or plain, part, like)

    def judge(self, plain: Plain, right: Numbers, part: Part) -> Verdict:
        """Labels that are not understood may well put right values in their order."""
        verdict = super().judge(plain, right, part)
        is_unknown = labels_of(plain) and not in_labelled_order(plain, part.labels)
        if is_unknown and verdict.credit < 1 and _is_reordered(verdict.value, right, part):
            return best_of([step("right", part), step("other_order", part)], part, right)
        return verdict

    def findings(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        yield from super().findings(answer, right, part)
        if right.size > 2 and _is_reordered(answer, right, part):
            yield step("other_order", part)

    def guesses(self, plain: Plain, right: Numbers, part: Part) -> Iterator[Plain]:
        """Where results agree without being the same, one number may well stand for all."""
        yield from super().guesses(plain, right, part)
        is_level = self.matches(np.full(right.shape, right.mean()), right, part)
        if is_level and np.any(right != right[0]):
            yield [plain] * right.size

    def reshaped(self, numbers: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        """It may be in all that `eig` returns, or in a row that was broadcast against a column."""
        yield from super().reshaped(numbers, right, part)
        is_telling = np.any(right != right[0]) and not np.isin(right, (0, 1)).all()
        if numbers.shape == (right.size,) * 2 and is_telling and not is_flatter(numbers, right):
            lines = [*numbers, *numbers.T, numbers.diagonal(), numbers.sum(axis=1)]
            # Copies of the one vector say nothing else, so a person may give more for them.
            if sum(self.matches(line, right, part) for line in lines) == 1:
                yield step("unchosen", part)


class Matrix(ArrayKind):
    dimensions = 2
    has_one_form = True

    def shaped(self, numbers: Numbers, plain: Plain, part: Part, like: Numbers | None) -> Numbers:
        if like is not None and numbers.shape[2:] == (1,):
            # A list of column vectors may be a matrix's columns, or a table's rows.
            table = numbers[:, :, 0]
            if fits := [way for way in (table, table.T) if way.shape == like.shape]:
                return max(fits, key=lambda way: within(way, like, part).sum())
        return super().shaped(numbers, plain, part, like)

    def findings(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        """pandas sorts a table by its labels, and those are not captured."""
        yield from super().findings(answer, right, part)
        is_table = right.shape[0] != right.shape[1] or right.all()
        ways = [(answer, right), (answer.T, right.T)] if is_table else []
        if any(_is_reordered(*way, part) for way in ways):
            yield step("other_order", part)


class Distribution(Vector):
    """Shares that sum to 1. Any other vector is impossible, and cannot follow through."""

    has_one_form = False
    options = NUMERIC_OPTIONS | {"eigenvector_of", "labels"}

    def repairs(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
        yield from super().repairs(answer, right, part)
        if answer.shape == right.shape and abs(total := answer.sum()) > 0:
            yield "unscaled", answer / total, right

    def explain(self, answer: Numbers, wrong: Any, part: Part) -> str:
        return self.self_check(answer, part, {})

    def expects(self, part: Part, right: Numbers) -> str:
        return f"a vector of {right.size} shares that sum to 1, {precision(part)}"

    def self_check(self, answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
        # Shares that were rounded to two places are coarse, not impossible.
        slack = np.maximum(allowance(answer, part), 0.005)
        if abs(answer.sum() - 1) > slack.sum():
            return "The entries of a distribution sum to 1, and these do not."
        if np.any(answer.real < -allowance(answer, part)):
            return "A distribution has no negative entries."
        return super().self_check(answer, part, earlier)


def _is_reordered(answer: Numbers, right: Numbers, part: Part) -> bool:
    """Whether the two have the same entries, or the same rows, in some order."""
    if np.shape(answer) != right.shape or right.size * len(right) > _MOST_LINES**2:
        return False
    pairs = within(answer[:, np.newaxis], right[np.newaxis], part)
    same: Any = pairs.reshape(len(right), len(right), -1).all(axis=2)
    return bool(same.any(axis=0).all() and same.any(axis=1).all())
