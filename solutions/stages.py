"""Stage matrices, and the loggerhead turtles'."""

import numpy as np

from .population import eigenvector, positive_eigenvalue, stable_distribution


def turtle_matrix(nesting: float) -> np.ndarray:
    """Staying on the diagonal, moving on just below it, and eggs across the first row."""
    F, P, G = np.loadtxt("turtle_rates.csv", delimiter=",", skiprows=1, usecols=(2, 3, 4)).T
    A = np.diag(P) + np.diag(G[:-1], k=-1)
    A[0] += nesting * F
    return A


def reproductive_values(A: np.ndarray) -> np.ndarray:
    v = eigenvector(A.T, positive_eigenvalue(A))
    return (v / v[0]).real


def sensitivity_matrix(A: np.ndarray) -> np.ndarray:
    """How fast the positive eigenvalue changes with each entry."""
    v, w = reproductive_values(A), stable_distribution(A)
    return np.outer(v, w) / (v @ w)
