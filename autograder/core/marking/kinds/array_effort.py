"""Whether an array shows work, which decides what may follow through from it."""

from typing import Any

import numpy as np

from ...spec.model import Part
from ..tolerance import Numbers, fewest_digits, typed_digits, within
from .base import Effort


def effort(answer: Numbers, aligned: Numbers, right: Numbers, part: Part) -> Effort:
    """Anything is an attempt but a constant, a round guess, or a matrix of no relation."""
    if part.accept:  # The solution's answer is one of many, so it says nothing of this one.
        return Effort.THROWAWAY if np.isin(answer, (0, 1)).all() else Effort.PLAUSIBLE
    if not answer.any() or is_flatter(answer, right):
        return Effort.THROWAWAY
    if answer.shape != right.shape:
        return Effort.PLAUSIBLE
    wanted = right[right != 0]
    pool = np.append(answer, aligned)
    found = within(pool[np.newaxis, :], wanted[:, np.newaxis], part).any(axis=1)
    if right.size > 1 and 2 * found.sum() >= wanted.size:
        return Effort.WORKED
    if typed_digits(answer) < fewest_digits(right, part) <= typed_digits(right):
        return Effort.THROWAWAY
    if is_sparse(right) and 2 * np.count_nonzero(answer[right == 0]) > right.size - wanted.size:
        return Effort.THROWAWAY
    return Effort.WORKED if typed_digits(answer) > 2 else Effort.PLAUSIBLE


def is_trivial(followed: Numbers, right: Numbers, sources: list[Any]) -> bool:
    """A constant, or what can be read off a matrix, such as a triangular one's eigenvalues."""
    if is_flatter(followed, right) or (_is_ones(followed) and not _is_ones(right)):
        return True
    matrices = [source for source in sources if _is_matrix(source)]
    if not matrices or right.ndim == 2:
        return False
    if is_void(followed, right):
        return True
    square = np.array(matrices[0], dtype=complex)
    entries = np.append(square, 0)

    def can_be_read_off(numbers: Numbers) -> bool:
        return bool(np.isclose(numbers.reshape(-1, 1), entries).any(axis=1).all())

    is_triangular = not (np.triu(square, 1).any() and np.tril(square, -1).any())
    return is_triangular and can_be_read_off(followed) and not can_be_read_off(right)


def is_void(numbers: Numbers, right: Numbers) -> bool:
    return bool(right.any() and not numbers.any())


def is_sparse(matrix: Numbers) -> bool:
    return matrix.ndim == 2 and 3 * int(np.count_nonzero(matrix)) <= 2 * matrix.size


def is_flatter(numbers: Numbers, right: Numbers) -> bool:
    """Several entries that are all the same, or a diagonal matrix, where the key is neither."""
    return _is_flat(numbers) and not _is_flat(right)


def _is_flat(numbers: Numbers) -> bool:
    if numbers.ndim == 2 and min(numbers.shape) > 1:
        off_diagonal = numbers[np.eye(len(numbers), numbers.shape[1]) == 0]
        if not off_diagonal.any():
            return True
    spread = np.abs(numbers - numbers.flat[0]).max()
    return numbers.size > 1 and bool(spread <= 1e-3 * np.abs(numbers).max())


def _is_ones(numbers: Numbers) -> bool:
    return numbers.size > 1 and bool(np.allclose(numbers, 1, atol=1e-3))


def _is_matrix(source: Any) -> bool:
    try:
        return np.array(source, dtype=complex).ndim == 2
    except (TypeError, ValueError):  # a tuple of unlike things, say
        return False
