import numpy as np
import sympy as sp

Pair = tuple[np.ndarray, np.ndarray]


def diagonal_CD(diagonal_L: list[list[float]]) -> Pair:
    """The columns of $C$ are eigenvectors, at any scale, in the order of their eigenvalues."""
    values, vectors = np.linalg.eig(diagonal_L)
    return vectors, np.diag(values)


def diagonal_weights(diagonal_CD: Pair, diagonal_start: list[float]) -> np.ndarray:
    """They depend on how the columns of $C$ were scaled and ordered."""
    return np.linalg.solve(diagonal_CD[0], diagonal_start)


def diagonal_formula(diagonal_CD: Pair, diagonal_weights: np.ndarray, t: sp.Symbol) -> sp.Matrix:
    """Each step multiplies each column's term by its eigenvalue. The scales cancel."""
    C, D = diagonal_CD
    powers = sp.Matrix([sp.Float(value) ** t for value in D.diagonal()])
    return sp.Matrix(C * diagonal_weights) * powers


def vectors_in_rows(right: Pair) -> Pair:
    return right[0].T, right[1]


def orders_differ(right: Pair) -> Pair:
    return right[0][:, ::-1], right[1]


def largest_only(diagonal_CD: Pair, diagonal_weights: np.ndarray, t: sp.Symbol) -> sp.Matrix:
    largest = diagonal_CD[1].diagonal() == diagonal_CD[1].max()
    return diagonal_formula(diagonal_CD, diagonal_weights * largest, t)


def has_short_eigenvalues(diagonal_L: list[list[float]]) -> bool:
    values = np.linalg.eigvals(diagonal_L)
    return bool(np.allclose(values, values.round(2), atol=1e-9, rtol=0))
