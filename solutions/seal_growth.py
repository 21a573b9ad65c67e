from collections.abc import Iterator

import numpy as np

from .mistakes import (
    last_survival_left_out,
    other_eigenvalues,
    padded,
    percentage,
    survival_on_diagonal,
    transposed,
    unit_length,
)
from .pictures import draw_growth_and_shares
from .population import (
    Rates,
    distribution_by_rows,
    leslie_matrix,
    positive_eigenvalue,
    stable_distribution,
)


def seal_growth_L(seal_f: Rates, seal_s: Rates) -> np.ndarray:
    return leslie_matrix(seal_f, seal_s)


def seal_p1(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    return seal_growth_L @ seal_p0


def seal_p15(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    """Fifteen steps multiply by $L$ fifteen times."""
    return np.linalg.matrix_power(seal_growth_L, 15) @ seal_p0


def seal_p16(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    return np.linalg.matrix_power(seal_growth_L, 16) @ seal_p0


def seal_d15(seal_p15: np.ndarray) -> np.ndarray:
    return seal_p15 / seal_p15.sum()


def seal_d16(seal_p16: np.ndarray) -> np.ndarray:
    """The colony is far larger, but its shape has hardly moved."""
    return seal_p16 / seal_p16.sum()


def seal_ratios(seal_p15: np.ndarray, seal_p16: np.ndarray) -> np.ndarray:
    r"""Every group grows by nearly the same factor. So $LP^{(15)}$ is nearly a multiple of
    $P^{(15)}$, which is what it means to be an eigenvector."""
    return seal_p16 / seal_p15


def seal_lambda(seal_growth_L: np.ndarray) -> float:
    """That common factor is the positive eigenvalue."""
    return positive_eigenvalue(seal_growth_L)


def seal_stable(seal_growth_L: np.ndarray) -> np.ndarray:
    return stable_distribution(seal_growth_L)


def growth_and_shape(seal_growth_L: np.ndarray, seal_p0: Rates) -> None:
    r"""On a logarithmic scale the groups become parallel lines of slope $\log \lambda^+$, while
    their shares settle on the dotted stable distribution."""
    draw_growth_and_shares(seal_growth_L, seal_p0, 16, ["pups", "young adults", "mature adults"])


def star_for_product(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    return seal_growth_L * seal_p0


def vector_on_the_left(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    return seal_p0 @ seal_growth_L


def one_step_short(right: np.ndarray, seal_growth_L: np.ndarray) -> np.ndarray:
    return np.linalg.solve(seal_growth_L, right)


def stars_for_15(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    return seal_growth_L**15 @ seal_p0


def stars_for_16(seal_growth_L: np.ndarray, seal_p0: Rates) -> np.ndarray:
    return seal_growth_L**16 @ seal_p0


def upside_down(right: np.ndarray) -> np.ndarray:
    return 1 / right


def first_eigenvalue(seal_growth_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(seal_growth_L)


def one_more_step(seal_growth_L: np.ndarray, seal_p15: np.ndarray) -> np.ndarray:
    return seal_growth_L @ seal_p15


def from_the_eigenvalue(seal_growth_L: np.ndarray, seal_lambda: float) -> np.ndarray:
    return distribution_by_rows(seal_growth_L, seal_lambda)
