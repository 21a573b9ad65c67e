import math
from collections.abc import Iterator

import numpy as np

from .mistakes import (
    padded,
    percentage,
    rows_of_eig,
    signs_reversed,
    survival_on_diagonal,
    transposed,
    unit_length,
)
from .population import Rates, eigenvector, trend


def two_group_L(two_group_f: Rates, two_group_s: Rates) -> np.ndarray:
    """Row 1 counts the newborns, and row 2 the survivors."""
    return np.array([two_group_f, two_group_s], dtype=float)


def two_group_eigenvalues(two_group_L: np.ndarray) -> np.ndarray:
    r"""For a $2 \times 2$ matrix, $\det(xI - L) = x^2 - (\operatorname{tr} L)\,x + \det L$.
    The quadratic formula gives its roots."""
    trace, determinant = np.trace(two_group_L), np.linalg.det(two_group_L)
    root = np.sqrt(trace**2 - 4 * determinant)
    return np.array([trace + root, trace - root]) / 2


def two_group_v_plus(two_group_L: np.ndarray) -> np.ndarray:
    r"""The second row of $Lv = \lambda v$ says $s_1 v_1 = \lambda v_2$, so $v$ is a multiple of
    $(\lambda, s_1)$. NumPy finds the same direction, scaled to length 1."""
    return eigenvector(two_group_L, max(np.linalg.eigvals(two_group_L)))


def two_group_v_minus(two_group_L: np.ndarray) -> np.ndarray:
    """Its entries have opposite signs, so no real population looks like it."""
    return eigenvector(two_group_L, min(np.linalg.eigvals(two_group_L)))


def two_group_trend(two_group_eigenvalues: np.ndarray) -> str:
    r"""In the long run, each step multiplies the population by $\lambda^+$."""
    return trend(max(two_group_eigenvalues))


def two_group_distribution(two_group_v_plus: np.ndarray) -> np.ndarray:
    r"""The other eigenvalue is smaller in size, so its contribution fades beside that of
    $\lambda^+$. Divide $v^+$ by the sum of its entries."""
    return two_group_v_plus / two_group_v_plus.sum()


def row_for_column(two_group_L: np.ndarray) -> Iterator[np.ndarray]:
    yield from rows_of_eig(two_group_L)


def shares_of_a_row(two_group_L: np.ndarray) -> Iterator[np.ndarray]:
    for row in rows_of_eig(two_group_L):
        if abs(row.sum()) > 1e-9:
            yield row / row.sum()


def other_vector(two_group_L: np.ndarray) -> np.ndarray:
    return two_group_v_minus(two_group_L)


def positive_vector(two_group_L: np.ndarray) -> np.ndarray:
    return two_group_v_plus(two_group_L)


def has_rational_eigenvalues(two_group_f: Rates, two_group_s: Rates) -> bool:
    """The rates have two decimals at most, so this multiple of the discriminant is whole."""
    discriminant = round(10_000 * (two_group_f[0] ** 2 + 4 * two_group_f[1] * two_group_s[0]))
    return math.isqrt(discriminant) ** 2 == discriminant


def larger_eigenvalue(two_group_eigenvalues: np.ndarray) -> float:
    return max(two_group_eigenvalues)


def v_plus_by_row_1(two_group_L: np.ndarray, two_group_eigenvalues: np.ndarray) -> list[float]:
    return [two_group_L[0, 1], max(two_group_eigenvalues) - two_group_L[0, 0]]


def v_plus_by_row_2(two_group_L: np.ndarray, two_group_eigenvalues: np.ndarray) -> list[float]:
    return [max(two_group_eigenvalues) - two_group_L[1, 1], two_group_L[1, 0]]


def v_minus_by_row_1(two_group_L: np.ndarray, two_group_eigenvalues: np.ndarray) -> list[float]:
    return [two_group_L[0, 1], min(two_group_eigenvalues) - two_group_L[0, 0]]


def v_minus_by_row_2(two_group_L: np.ndarray, two_group_eigenvalues: np.ndarray) -> list[float]:
    return [min(two_group_eigenvalues) - two_group_L[1, 1], two_group_L[1, 0]]
