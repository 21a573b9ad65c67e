"""Values in any order, and eigenvectors at any scale."""

import dataclasses
from typing import Any

import numpy as np

from ...answers import Plain, tagged
from ...errors import Malformed
from ...spec.model import Part
from ...text import count
from ..tolerance import Numbers, allowance, distance, near_miss, precision
from .arrays import NUMERIC_OPTIONS, Vector

_MOST_REPEATS = 1000


def _without_noise(numbers: Numbers) -> Numbers:
    """An eigenvalue routine returns zero as round-off relative to its largest result."""
    return np.where(np.abs(numbers) < 1e-13 * np.abs(numbers).max(), 0, numbers)


class Values(Vector):
    def read(self, plain: Plain, part: Part, like: Any = None) -> Numbers:
        if tagged(plain, "set"):
            plain = plain["set"]
        elif tagged(plain, "dict"):
            if not all(times in range(1, _MOST_REPEATS) for _, times in plain["dict"]):
                raise Malformed("A dictionary must map each value to its multiplicity.")
            if sum(times for _, times in plain["dict"]) > _MOST_REPEATS:
                raise Malformed("This has far too many values.")
            plain = [value for value, times in plain["dict"] for _ in range(int(times))]
        return _without_noise(super().read(plain, part, like))

    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        errors = distance(answer[np.newaxis, :], right[:, np.newaxis])
        passes = errors <= allowance(right, part)[:, np.newaxis]
        # Most pairs within tolerance first; nearness only breaks ties.
        cost = ~passes + errors / (errors + np.abs(right).max() + 1e-300) / (right.size + 1)
        partners = cost.argmin(axis=1)
        if len(set(partners)) < right.size:
            from scipy.optimize import linear_sum_assignment

            partners = linear_sum_assignment(cost)[1]
        return answer[partners]

    def locate(self, wrong: Any) -> str:
        return "" if wrong.all() else f"Right values: {(~wrong).sum()} of {wrong.size}."

    def expects(self, part: Part, right: Numbers) -> str:
        return f"{count(right.size, 'value')} in any order, repeats included, {precision(part)}"


class Eigenvector(Vector):
    options = NUMERIC_OPTIONS | {"eigenvector_of"}

    def read(self, plain: Plain, part: Part, like: Any = None) -> Numbers:
        vector = super().read(plain, part, like)
        if like is not None:
            return vector
        if not vector.any():
            raise Malformed("The zero vector is not an eigenvector.")
        return _without_noise(_largest_entry_one(vector))

    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        """Scaled so that the rounding of one entry does not count against the others."""
        if not answer.any():
            return answer
        answer = _largest_entry_one(answer)
        pivot = np.abs(right).argmax()
        if abs(answer[pivot]) < 1e-6:
            return answer
        answer = answer * right[pivot] / answer[pivot]
        ratios = answer[right != 0] / right[right != 0]
        slack = (allowance(right, part) / np.where(right != 0, np.abs(right), 1))[right != 0]
        middle = complex(_middle(ratios.real, slack), _middle(ratios.imag, slack))
        return answer / middle if abs(middle - 1) < 0.1 else answer

    def credit(self, answer: Numbers, right: Numbers, part: Part) -> float:
        return super().credit(answer, right, part) if answer.any() else 0

    def explain(self, answer: Numbers, right: Numbers, part: Part) -> str:
        if not answer.any():
            return "The zero vector is not an eigenvector."
        scaled = self.aligned(answer, right, part)
        if part.exact:
            return near_miss(scaled, right, part)
        if np.all(distance(scaled, right) <= 10 * allowance(right, part)):
            return f"This is close, but too coarse: give {precision(part)}."
        return ""

    def is_slip(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        # At a free scale one entry always agrees, and a vector of ones is no attempt.
        error = np.abs(self.aligned(answer, right, part) - right)
        return bool(np.all(error <= np.abs(right) / 2) and np.any(answer != answer[0]))

    def expects(self, part: Part, right: Numbers) -> str:
        return f"a vector of {right.size} numbers at any scale, {precision(part)}"

    def self_check(self, answer: Numbers, part: Part, earlier: dict[str, Any]) -> str:
        if not answer.any():
            return "The zero vector is not an eigenvector."
        matrix = earlier.get(part.eigenvector_of)
        if matrix is None or matrix.shape != (answer.size, answer.size):
            return ""
        vector = _largest_entry_one(answer)
        product = matrix @ vector
        eigenvalue = product[np.abs(vector).argmax()]
        rounding = allowance(vector, dataclasses.replace(part, exact=False))
        slack = 4 * (
            np.abs(matrix) @ rounding
            + abs(eigenvalue) * rounding
            + rounding.max() * np.abs(matrix).max() * np.abs(vector)
        )
        if np.any(np.abs(product - eigenvalue * vector) > slack):
            return f"Your `{part.eigenvector_of}` times this vector is not a multiple of it."
        return ""


def _largest_entry_one(vector: Numbers) -> Numbers:
    size = np.abs(vector).max()
    # Complex division overflows on the smallest floats; real division does not.
    vector = vector.real / size + 1j * (vector.imag / size)
    return vector / vector[np.abs(vector).argmax()]


def _middle(ratios: Any, slack: Any) -> float:
    """The middle of the range of scales that every entry allows."""
    return float((ratios - slack).max() + (ratios + slack).min()) / 2
