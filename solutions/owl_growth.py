from collections.abc import Iterator

import numpy as np

from .mistakes import (
    last_survival_left_out,
    other_eigenvalues,
    padded,
    survival_on_diagonal,
    transposed,
)
from .population import Rates, leslie_matrix, positive_eigenvalue, trend


def owl_L(owl_f: Rates, owl_s: Rates) -> np.ndarray:
    """Adults that survive are still adults, so $s_3$ goes in the bottom right corner."""
    return leslie_matrix(owl_f, owl_s)


def owl_lambda(owl_L: np.ndarray) -> float:
    """NumPy lists eigenvalues in no particular order, so we search for the one we want."""
    return positive_eigenvalue(owl_L)


def owl_trend(owl_lambda: float) -> str:
    r"""Each year multiplies the population by about $\lambda^+$, so compare it with 1."""
    return trend(owl_lambda)


def first_eigenvalue(owl_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(owl_L)


def misprint() -> float:
    return 0.91
