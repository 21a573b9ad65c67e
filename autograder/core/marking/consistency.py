"""Test an answer against the student's own earlier ones. No key is needed, and no mark changes."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..spec.model import Part
from .numbers import show_number
from .tolerance import Numbers, allowance, precision, within


def _square(name: str, earlier: Mapping[str, Any]) -> Numbers | None:
    matrix = earlier.get(name)
    is_square = isinstance(matrix, np.ndarray) and matrix.shape == (len(matrix),) * 2
    return matrix if is_square else None


def eigenvalue_fault(answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
    """Why these are not eigenvalues of the student's own matrix; empty if they are, or if
    there is no such matrix.
    """
    if (matrix := _square(part.eigenvalue_of, earlier)) is None:
        return ""
    own = np.linalg.eigvals(matrix)
    # A repeated eigenvalue is computed to only half the digits.
    noise = 1e-7 * np.abs(own).max()
    for value in map(complex, answer.flat):
        errors = np.abs(own - value)
        if errors.min() <= noise or within(np.array(value), own, part).any():
            continue
        if errors.min() <= 0.01 * abs(value):
            asked = "an exact value" if part.exact else precision(part)
            return f"{show_number(value)} is only near an eigenvalue of your matrix. Give {asked}."
        return f"{show_number(value)} is not an eigenvalue of your `{part.eigenvalue_of}`."
    if answer.size == own.size and abs(answer.sum() - own.sum()) > 0.01 * np.abs(own).sum():
        return f"These do not add up to the trace of your `{part.eigenvalue_of}`. Is one repeated?"
    return ""


def eigenvector_fault(answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
    """`eigenvector_of` names the matrix, or an eigenvector that this one is a multiple of."""
    name, pivot = part.eigenvector_of, np.abs(answer).argmax()
    vector = answer / answer[pivot]
    rounding = allowance(vector, dataclasses.replace(part, exact=False))
    other = earlier.get(name)
    if isinstance(other, np.ndarray) and other.shape == answer.shape:
        slack = 4 * rounding * np.abs(other).max()
        errors = np.abs(other - other[pivot] * vector)
        if np.all(errors <= slack):
            return ""
        if errors.max() <= 0.02 * np.abs(other).max():
            return f"This is only near a multiple of your `{name}`. Give {precision(part)}."
        return f"This is not a multiple of your `{name}`."
    if (matrix := _square(name, earlier)) is None or len(matrix) != answer.size:
        return ""
    product = matrix @ vector
    slack = 4 * (
        np.abs(matrix) @ rounding
        + abs(product[pivot]) * rounding
        + rounding.max() * np.abs(matrix).max() * np.abs(vector)
    )
    if np.any(np.abs(product - product[pivot] * vector) > slack):
        return f"Your `{name}` times this vector is not a multiple of it."
    return ""
