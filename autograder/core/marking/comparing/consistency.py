"""Test an answer against the student's own earlier ones. No key is needed, and no mark changes."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...spec.model import Part
from ..reading.numbers import Numbers, show_number
from .tolerance import allowance, asked_for, precision, within


def inconsistency(answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
    """Why it does not fit the matrix or vector that the part names; empty if there is none."""
    name = part.eigenvalue_of or part.eigenvector_of or part.left_eigenvector_of
    if not isinstance(other := earlier.get(name), np.ndarray) or other.ndim == 0:
        return ""
    if part.eigenvalue_of:
        return _eigenvalue_fault(answer, other, part) if other.shape == (len(other),) * 2 else ""
    fits = answer.any() and answer.ndim == 1 and set(other.shape) == {answer.size}
    return _eigenvector_fault(answer, other, name, part) if fits else ""


def _eigenvalue_fault(answer: Numbers, matrix: Numbers, part: Part) -> str:
    own = np.linalg.eigvals(matrix)
    # A repeated eigenvalue is computed to only half the digits.
    noise = 1e-7 * np.abs(own).max()
    for value in map(complex, answer.flat):
        errors = np.abs(own - value)
        if errors.min() <= noise or within(np.array(value), own, part).any():
            continue
        if errors.min() <= 0.01 * abs(value):
            return f"{show_number(value)} is only near an eigenvalue. Give {asked_for(part)}."
        return f"{show_number(value)} is not an eigenvalue of your `{part.eigenvalue_of}`."
    if answer.size == own.size and abs(answer.sum() - own.sum()) > 0.01 * np.abs(own).sum():
        return f"These do not add up to the trace of your `{part.eigenvalue_of}`. Is one repeated?"
    return ""


def _eigenvector_fault(answer: Numbers, other: Numbers, name: str, part: Part) -> str:
    """`other` is the matrix, or an eigenvector that this one is a multiple of."""
    pivot = np.abs(answer).argmax()
    vector = answer / answer[pivot]
    rounding = allowance(vector, dataclasses.replace(part, exact=False))
    if other.ndim == 1:
        slack = 4 * rounding * np.abs(other).max()
        errors = np.abs(other - other[pivot] * vector)
        if np.all(errors <= slack):
            return ""
        if errors.max() <= 0.02 * np.abs(other).max():
            return f"This is only near a multiple of your `{name}`. Give {precision(part)}."
        return f"This is not a multiple of your `{name}`."
    matrix = other.T if part.left_eigenvector_of else other
    product = matrix @ vector
    slack = 4 * (
        np.abs(matrix) @ rounding
        + abs(product[pivot]) * rounding
        + rounding.max() * np.abs(matrix).max() * np.abs(vector)
    )
    if np.any(np.abs(product - product[pivot] * vector) > slack):
        transposed = " transposed" if part.left_eigenvector_of else ""
        return f"Your `{name}`{transposed} times this vector is not a multiple of it."
    return ""
