from collections.abc import Iterator

import numpy as np

from .mistakes import other_eigenvalues, padded, survival_on_diagonal, transposed
from .population import Rates, leslie_matrix, positive_eigenvalue


def canada_L(canada_f: Rates, canada_s: Rates) -> np.ndarray:
    return leslie_matrix(canada_f, canada_s)


def canada_lambda(canada_L: np.ndarray) -> float:
    return positive_eigenvalue(canada_L)


def canada_yearly_growth(canada_lambda: float) -> float:
    r"""Five equal yearly factors multiply to $\lambda^+$."""
    return 100 * (canada_lambda ** (1 / 5) - 1)


def canada_doubling(canada_lambda: float) -> float:
    r"""It takes $\ln 2 / \ln \lambda^+$ steps of five years. This is what the rates of one year
    imply, not a forecast: it assumes that they never change, and that nobody migrates."""
    return 5 * np.log(2) / np.log(canada_lambda)


def first_eigenvalue(canada_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(canada_L)


def divided_by_five(canada_lambda: float) -> float:
    return per_step(canada_lambda) / 5


def continuous_rate(canada_lambda: float) -> float:
    return 100 * np.log(canada_lambda) / 5


def per_step(canada_lambda: float) -> float:
    return 100 * (canada_lambda - 1)


def in_steps(right: float) -> float:
    return right / 5


def from_the_yearly_growth(canada_yearly_growth: float) -> float:
    return np.log(2) / np.log(1 + canada_yearly_growth / 100)
