from collections.abc import Iterator

import numpy as np

from .mistakes import (
    entrywise_powers,
    entrywise_products,
    in_whole_numbers,
    other_eigenvalues,
    padded,
    survival_on_diagonal,
    transposed,
)
from .pictures import draw_growth_and_shares
from .population import Rates, leslie_matrix, positive_eigenvalue, project, trend


def caribou_L(caribou_f: Rates, caribou_s: Rates) -> np.ndarray:
    """No caribou outlives the last group, so this is a classical Leslie matrix."""
    return leslie_matrix(caribou_f, caribou_s)


def caribou_projection(caribou_L: np.ndarray, caribou_p0: Rates) -> np.ndarray:
    """Each multiplication by $L$ moves the herd on by two years."""
    return project(caribou_L, caribou_p0, 5)


def caribou_totals(caribou_projection: np.ndarray) -> np.ndarray:
    """Add along each row."""
    return caribou_projection.sum(axis=1)


def caribou_eigenvalues(caribou_L: np.ndarray) -> np.ndarray:
    """The matrix is real, so its complex eigenvalues come in conjugate pairs."""
    return np.linalg.eigvals(caribou_L)


def caribou_lambda(caribou_L: np.ndarray) -> float:
    """Just one eigenvalue is real and positive."""
    return positive_eigenvalue(caribou_L)


def caribou_trend(caribou_lambda: float) -> str:
    r"""The first totals depend on how many cows happened to be of breeding age in 1990.
    The long run depends on $\lambda^+$ alone."""
    return trend(caribou_lambda)


def the_long_run(caribou_L: np.ndarray, caribou_p0: Rates) -> None:
    """The waves from the uneven start die away, and every group then changes at the same rate."""
    draw_growth_and_shares(
        caribou_L, caribou_p0, 25, [f"{a}–{a + 2} years" for a in range(0, 14, 2)]
    )


def starts_in_1990(right: np.ndarray, caribou_p0: Rates) -> Iterator[np.ndarray]:
    first = caribou_p0 if right.ndim == 2 else sum(caribou_p0)
    yield np.array([first, *right[:-1]])
    yield np.array([first, *right])


def star_for_product(caribou_L: np.ndarray, caribou_p0: list[float]) -> Iterator[np.ndarray]:
    yield from entrywise_products(caribou_L, caribou_p0, range(1, 6))


def stars_for_power(caribou_L: np.ndarray, caribou_p0: list[float]) -> np.ndarray:
    return entrywise_powers(caribou_L, caribou_p0, range(1, 6))


def whole_animals(caribou_L: np.ndarray, caribou_p0: list[float]) -> Iterator[np.ndarray]:
    yield from in_whole_numbers(caribou_L, np.array(caribou_p0), 5)


def summed_by_age(caribou_projection: np.ndarray) -> np.ndarray:
    return caribou_projection.sum(axis=0)


def imaginary_parts_dropped(right: np.ndarray) -> Iterator[np.ndarray]:
    yield right.real
    yield abs(right)


def first_eigenvalue(caribou_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(caribou_L)


def from_the_eigenvalues(caribou_eigenvalues: np.ndarray) -> float:
    values = np.array(caribou_eigenvalues, dtype=complex)
    return values[np.isclose(values.imag, 0)].real.max()
