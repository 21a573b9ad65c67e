"""A number, a vector, a matrix and a distribution."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...answers import Plain
from ...spec.model import Part
from .. import consistency
from ..layouts import eigenpair
from ..tolerance import (
    Numbers,
    allowance,
    precision,
    within,
)
from .array_kind import NUMERIC_OPTIONS, ArrayKind, holds
from .base import Verdict

_MOST_OF_IT = 0.75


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


class Vector(ArrayKind):
    dimensions = 1
    has_one_form = True

    def unasked_share(self, share: float) -> float:
        return share if share >= _MOST_OF_IT else 0

    def judge(self, plain: Plain, right: Numbers, part: Part) -> Verdict:
        verdict = super().judge(plain, right, part)
        is_labelled = isinstance(plain, dict) and "dict" in plain and verdict.value is not None
        if is_labelled and not verdict.credit and holds(verdict.value, right, part):
            doubt = "It has the right values in another order, under the student's own labels."
            return Verdict(0, verdict.note, value=verdict.value, doubt=doubt)
        return verdict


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


class Distribution(Vector):
    """Shares that sum to 1. Any other vector is impossible, and cannot follow through."""

    has_one_form = False
    options = NUMERIC_OPTIONS | {"eigenvector_of"}
    public_options = Vector.public_options | {"eigenvector_of"}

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
