"""A number, a vector, a matrix and a distribution."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed, WrongShape
from ...spec.model import Part
from .. import consistency, slips
from ..layouts import by_age, eigenpair, labels_of
from ..numbers import read_numbers
from ..repairs import Repair
from ..tolerance import (
    Numbers,
    allowance,
    precision,
    typed_digits,
    within,
)
from ..typed import DECIMAL_COMMA
from .array_effort import is_flatter
from .array_kind import NUMERIC_OPTIONS, ArrayKind
from .base import Verdict

_MOST_CANDIDATES, _DIGITS_OF_A_GUESS = 30, 4
_REORDERED = "It has the right values in another order, perhaps under labels of its own."
_RIGHT_BUT_FOR_ITS_COMMA = "It has a decimal comma. With a point, it would be right."


class Number(ArrayKind):
    options = NUMERIC_OPTIONS | {"percent", "between", "eigenvalue_of"}
    public_options = ArrayKind.public_options | {"eigenvalue_of"}
    dimensions = 0

    def self_check(self, answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
        fault = super().self_check(answer, part, earlier)
        return fault or consistency.eigenvalue_fault(answer, part, earlier)

    def layouts(self, plain: Plain) -> Iterator[Plain]:
        yield from super().layouts(plain)
        if pair := eigenpair(plain):
            yield pair[0]
        match plain:
            case [int() | float(), str()] | [str(), int() | float()] if isinstance(plain, list):
                yield " ".join(map(str, plain))  # with its unit or its name

    def judge_malformed(
        self, plain: Plain, right: Numbers, part: Part, error: Malformed
    ) -> Verdict:
        """To list every candidate is not to choose one."""
        verdict = super().judge_malformed(plain, right, part, error)
        match plain:
            case [int(whole), int(decimals)] if DECIMAL_COMMA in verdict.note and decimals >= 0:
                if self.matches(read_numbers(f"{whole}.{decimals}"), right, part):
                    verdict = dataclasses.replace(verdict, doubt=_RIGHT_BUT_FOR_ITS_COMMA)
        if verdict.credit or not isinstance(error, WrongShape):
            return verdict
        numbers = read_numbers(plain, part.percent).squeeze()
        if numbers.ndim != 1 or numbers.size > _MOST_CANDIDATES:
            return verdict
        good = within(numbers, right, part)
        if good.all():
            return Verdict(1, value=numbers[0])
        # Worked values, such as every root, and not a spread of guesses or a value and its label.
        if good.any() and typed_digits(numbers[~good]) > _DIGITS_OF_A_GUESS:
            slip = slips.UNCHOSEN
            return Verdict(slip.share(part), slip.note, slip)
        is_plain = isinstance(plain, list) and len(plain) > 2 and not is_flatter(numbers, right)
        return dataclasses.replace(verdict, doubt="") if is_plain else verdict


class Vector(ArrayKind):
    dimensions = 1
    has_one_form = True

    def judge(self, plain: Plain, right: Numbers, part: Part) -> Verdict:
        """Right values in another order go to a person, unless their labels name the ages."""
        verdict = super().judge(plain, right, part)
        labels = labels_of(plain)
        if verdict.credit == 1 or verdict.value is None or (verdict.slip and not labels):
            return verdict
        if not ((labels or right.size > 2) and _is_reordered(verdict.value, right, part)):
            return verdict
        if order := by_age(labels):
            is_right = self.matches(verdict.value[order], right, part)
            return Verdict(1, value=verdict.value[order]) if is_right else verdict
        steps = np.diff(verdict.value.real)
        is_by_size = right.size > 2 and (np.all(steps >= 0) or np.all(steps <= 0))
        if labels and (is_by_size or labels == sorted(labels)):  # as pandas or `solve` sorts them
            return Verdict(1, value=right, doubt=_REORDERED)
        return dataclasses.replace(verdict, doubt=_REORDERED)

    def unasked_share(self, share: float, right: Numbers, part: Part) -> float:
        """One of two is no chance, unless it is a 0 or a 1."""
        is_pair = right.size == 2 and not np.isin(right, (0, 1)).any()
        return (
            slips.for_right_share(share, part)
            if is_pair
            else super().unasked_share(share, right, part)
        )

    def judge_reshaped(self, numbers: Numbers, right: Numbers, part: Part) -> Verdict | None:
        """Where results agree without being the same, one number may well say all of them."""
        if numbers.size == 1 and np.any(right != right[0]):
            answer = np.full(right.shape, numbers.item())
            verdict = self._by_precision(answer, right, part)
            if verdict and self.matches(np.full(right.shape, right.mean()), right, part):
                return dataclasses.replace(verdict, doubt="It gives one number for every entry.")
        verdict = super().judge_reshaped(numbers, right, part)
        if verdict or not self._is_among_others(numbers, right, part):
            return verdict
        note = "It is a matrix, with the right vector somewhere in it. Give just that vector."
        return Verdict(slips.UNCHOSEN.share(part), note, slips.UNCHOSEN)

    def _is_among_others(self, numbers: Numbers, right: Numbers, part: Part) -> bool:
        """As in all that `eig` returns, or in a row that was broadcast against a column."""
        if numbers.shape != (right.size, right.size) or right.size > _MOST_CANDIDATES:
            return False
        if is_flatter(numbers, right) or np.all(right == right[0]) or np.isin(right, (0, 1)).all():
            return False
        lines = [*numbers, *numbers.T, numbers.diagonal(), numbers.sum(axis=1)]
        # Copies of the one vector say nothing else, so a person may give more for them.
        return sum(self.matches(line, right, part) for line in lines) == 1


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

    def unasked_share(self, share: float, right: Numbers, part: Part) -> float:
        """One wrong entry makes a square matrix another map, however many are right."""
        return 0 if right.shape[0] == right.shape[1] else super().unasked_share(share, right, part)

    def compare(self, answer: Numbers, right: Numbers, part: Part) -> Verdict:
        """pandas sorts a table by its labels, and those are not captured."""
        verdict = super().compare(answer, right, part)
        is_table = right.shape[0] != right.shape[1] or right.all()
        if verdict.credit == 1 or verdict.slip or not is_table:
            return verdict
        if _is_reordered(answer, right, part) or _is_reordered(answer.T, right.T, part):
            return dataclasses.replace(verdict, doubt=_REORDERED)
        if verdict.credit < slips.ROUGH.share(part) and _has_drifted(answer, right, part):
            note = "Its first rows are right, and then it drifts. Round only at the last step."
            return Verdict(slips.ROUGH.share(part), note, slips.ROUGH, answer)
        return verdict


class Distribution(Vector):
    """Shares that sum to 1. Any other vector is impossible, and cannot follow through."""

    has_one_form = False
    options = NUMERIC_OPTIONS | {"eigenvector_of"}
    public_options = Vector.public_options | {"eigenvector_of"}

    def repairs(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
        yield from super().repairs(answer, right, part)
        if answer.shape == right.shape and abs(total := answer.sum()) > 0:
            yield slips.UNSCALED, answer / total, right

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
        return consistency.eigenvector_fault(answer, part, earlier)


def _has_drifted(answer: Numbers, right: Numbers, part: Part) -> bool:
    """A long table that starts right and stays within a tenth, as a rounded factor leaves it."""
    starts_right = len(right) > 4 and within(answer, right, part)[:2].all()
    return bool(starts_right and np.all(np.abs(answer - right) <= 0.1 * np.abs(right)))


def _is_reordered(answer: Numbers, right: Numbers, part: Part) -> bool:
    """Whether the two have the same entries, or the same rows, in some order."""
    if answer.shape != right.shape or right.size * len(right) > 10**6:
        return False
    pairs = within(answer[:, np.newaxis], right[np.newaxis], part)
    same: Any = pairs.reshape(len(right), len(right), -1).all(axis=2)
    return bool(same.any(axis=0).all() and same.any(axis=1).all())
