from collections.abc import Iterator

import numpy as np

from .mistakes import (
    other_eigenvalues,
    padded,
    percentage,
    survival_on_diagonal,
    transposed,
    unit_length,
)
from .pictures import draw_distribution
from .population import (
    Rates,
    distribution_by_rows,
    leslie_matrix,
    positive_eigenvalue,
    stable_distribution,
    trend,
)


def sheep_L(sheep_f: Rates, sheep_s: Rates) -> np.ndarray:
    return leslie_matrix(sheep_f, sheep_s)


def sheep_lambda(sheep_L: np.ndarray) -> float:
    return positive_eigenvalue(sheep_L)


def sheep_trend(sheep_lambda: float) -> str:
    return trend(sheep_lambda)


def sheep_distribution(sheep_L: np.ndarray) -> np.ndarray:
    return stable_distribution(sheep_L)


def age_profile(sheep_distribution: np.ndarray) -> None:
    """A growing population is young: each year's lambs outnumber the last year's."""
    draw_distribution(sheep_distribution, 1)


def first_eigenvalue(sheep_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(sheep_L)


def from_the_eigenvalue(sheep_L: np.ndarray, sheep_lambda: float) -> np.ndarray:
    return distribution_by_rows(sheep_L, sheep_lambda)
