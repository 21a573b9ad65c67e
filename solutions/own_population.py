import numpy as np

from .population import leslie_matrix, positive_eigenvalue, stable_distribution, trend
from .population_file import read_population_table


def population_A(population_table: list[list[float]]) -> np.ndarray:
    """Two columns are a life table, and anything else is the matrix already."""
    table = np.array(population_table, dtype=float)
    if table.ndim != 2 or table.shape[1] not in (2, len(table)):
        raise ValueError("the table needs the two columns fertility and survival, or to be square")
    return leslie_matrix(*table.T.tolist()) if table.shape[1] == 2 else table


def population_lambda(population_A: np.ndarray) -> float:
    return positive_eigenvalue(population_A)


def population_trend(population_lambda: float) -> str:
    return trend(population_lambda)


def population_shares(population_A: np.ndarray) -> np.ndarray:
    """A group that nobody reaches has a share of exactly 0, which rounding restores."""
    return stable_distribution(population_A).round(12)


def population_later(population_A: np.ndarray) -> np.ndarray:
    return np.linalg.matrix_power(population_A, 10) @ np.full(len(population_A), 100)
