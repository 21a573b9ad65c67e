"""Mistakes that many exercises share. `right` is the right answer to the part."""

from collections.abc import Iterator

import numpy as np


def transposed(right: np.ndarray) -> np.ndarray:
    return np.transpose(right)


def survival_on_diagonal(right: np.ndarray) -> Iterator[np.ndarray]:
    L = np.array(right, dtype=float)
    s = np.append(np.diag(L, -1), L[-1, -1])
    for diagonal in (s, np.roll(s, 1)):
        wrong = np.diag(diagonal)
        wrong[0] = L[0]
        yield wrong
    wrong = np.diag(s)
    wrong[0, 1:] = L[0, 1:]
    yield wrong.copy()
    wrong[0, 0] += L[0, 0]
    yield wrong


def last_survival_left_out(right: np.ndarray) -> np.ndarray:
    L = np.array(right, dtype=float)
    L[-1, -1] = 0
    return L


def unit_length(right: np.ndarray) -> Iterator[np.ndarray]:
    shares = np.array(right, dtype=float)
    yield shares / np.linalg.norm(shares)
    yield -shares / np.linalg.norm(shares)


def percentage(right: np.ndarray) -> np.ndarray:
    return 100 * np.array(right, dtype=float)


def one_minus(right: float) -> float:
    return 1 - right


def other_eigenvalues(L: np.ndarray) -> Iterator[complex]:
    """Whichever of them `eig` puts first, also as its real part or its absolute value."""
    *others, positive = np.sort_complex(np.linalg.eigvals(L))
    for value in others:
        for form in (value, value.real, abs(value)):
            if abs(form) > 1e-9 and not np.isclose(form, positive, rtol=0.01):
                yield form


def rows_of_eig(L: np.ndarray) -> Iterator[np.ndarray]:
    yield from np.linalg.eig(L)[1]


def entrywise_products(L: np.ndarray, start: list[float], steps: range) -> Iterator[np.ndarray]:
    """`L * p`, which multiplies entry by entry and gives a matrix at each step."""
    yield np.array([L**k * start for k in steps])
    yield L * start


def entrywise_powers(L: np.ndarray, start: list[float], steps: range) -> np.ndarray:
    """`L ** k`, which raises each entry to the power."""
    return np.array([L**k @ start for k in steps])


def signs_reversed(right: np.ndarray) -> np.ndarray:
    return -right
