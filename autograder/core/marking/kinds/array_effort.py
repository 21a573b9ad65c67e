"""Whether an array shows work, which decides what may follow through from it."""

import numpy as np

from ...spec.model import Part
from ..comparing.tolerance import fewest_digits, typed_digits, within
from ..reading.numbers import Numbers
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
    if is_sparse(right) and 2 * np.count_nonzero(answer[right == 0]) > right.size - wanted.size:
        return Effort.THROWAWAY
    is_round = typed_digits(answer) < fewest_digits(right, part) <= typed_digits(right)
    return Effort.ROUND if is_round else Effort.PLAUSIBLE


def is_trivial(followed: Numbers, right: Numbers) -> bool:
    """A constant, or all zeros or ones, as the eigenvalues of a half-built matrix are."""
    is_ones, are_ones = (n.size > 1 and np.allclose(n, 1, atol=1e-3) for n in (followed, right))
    is_void = right.any() and not followed.any()
    return bool(is_flatter(followed, right) or is_void or (is_ones and not are_ones))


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
