"""The mathematics of Leslie matrices.

`f` fills the first row and `s` the subdiagonal. The last entry of `s` is the share of the
oldest group that stays in it, which is 0 in a classical Leslie matrix.
"""

from collections.abc import Callable, Sequence

import numpy as np

Rates = Sequence[float]


def check_rates(f: Rates, s: Rates) -> None:
    if len(f) != len(s) or len(f) == 0:
        raise ValueError("f and s need one entry for each age group")
    if not all(0 <= rate < np.inf for rate in f):
        raise ValueError("a fertility rate must be a finite number, and not negative")
    if not all(0 <= rate <= 1 for rate in s):
        raise ValueError("a survival rate must lie between 0 and 1")


def leslie_matrix(f: Rates, s: Rates) -> np.ndarray:
    """Births across the first row, survival below the diagonal and in the last corner."""
    check_rates(f, s)
    L = np.diag(np.array(s[:-1], dtype=float), k=-1)
    L[0] = f
    L[-1, -1] += float(s[-1])
    return L


def project(L: np.ndarray, start: Rates, steps: int) -> np.ndarray:
    """One row for each step after the start."""
    rows = [np.array(start, dtype=float)]
    for _ in range(steps):
        rows.append(L @ rows[-1])
    return np.array(rows)[1:]


def positive_eigenvalue(L: np.ndarray) -> float:
    """The eigenvalue with the largest real part. Others can have the same absolute value."""
    if np.any(np.asarray(L) < 0):
        raise ValueError("a population matrix has no negative entries")
    return float(np.linalg.eigvals(L).real.max())


def eigenvector(L: np.ndarray, eigenvalue: complex) -> np.ndarray:
    """`eig` returns the eigenvectors as columns, in no particular order."""
    values, vectors = np.linalg.eig(L)
    return np.real_if_close(vectors[:, np.argmin(abs(values - eigenvalue))])


def stable_distribution(L: np.ndarray) -> np.ndarray:
    """The eigenvector of the positive eigenvalue, scaled to sum to 1."""
    v = eigenvector(L, positive_eigenvalue(L))
    return (v / v.sum()).real


def trend(rate: float) -> str:
    """What a growth factor, or a net reproduction rate, says of the long run."""
    if abs(rate - 1) < 1e-9:
        return "stable"
    return "growing" if rate > 1 else "declining"


def net_reproduction(f: Rates, s: Rates) -> float:
    """Each group's births times the steps that a newborn can expect to spend in it."""
    check_rates(f, s)
    steps = np.cumprod([1.0, *map(float, s[:-1])])
    births = np.array(f, dtype=float) * steps
    if births[-1] > 0:
        if s[-1] == 1:
            raise ValueError("an oldest group that breeds and never dies has endless daughters")
        births[-1] /= 1 - float(s[-1])
    return float(births.sum())


def solve_control(matrix_at: Callable[[float], np.ndarray], low: float, high: float) -> float:
    """The value between `low` and `high` at which the population neither grows nor declines."""
    from scipy.optimize import brentq

    def surplus(control: float) -> float:
        return positive_eigenvalue(matrix_at(control)) - 1

    if surplus(low) * surplus(high) > 0:
        raise ValueError(f"no value from {low:g} to {high:g} makes the population stable")
    return float(brentq(surplus, low, high, xtol=1e-14))
