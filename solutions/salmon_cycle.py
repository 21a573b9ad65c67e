from collections.abc import Iterator
from typing import Any

import numpy as np

from .mistakes import entrywise_powers, other_eigenvalues, padded, survival_on_diagonal, transposed
from .pictures import log_plot
from .population import Rates, leslie_matrix, positive_eigenvalue
from .salmon import (
    fate,
    history,
    in_whole_fish,
    last_year_left_out,
    neighbouring_years,
    per_generation,
    year_zero_left_out,
)


def river_a_L(river_a_f: Rates, river_a_s: Rates) -> np.ndarray:
    return leslie_matrix(river_a_f, river_a_s)


def river_a_x0(salmon_start: float) -> np.ndarray:
    return np.full(3, float(salmon_start))


def river_a_history(river_a_L: np.ndarray, river_a_x0: np.ndarray) -> np.ndarray:
    return history(river_a_L, river_a_x0, 25)


def river_a_plot(river_a_history: np.ndarray) -> Any:
    """Each curve repeats exactly. On an ordinary scale, only the first class would be visible."""
    return log_plot(river_a_history)


def river_a_period(river_a_L: np.ndarray) -> int:
    """After one generation, each fish has been replaced by $r$ daughters in the same class.
    So $L^n = rI$, and the pattern repeats every $n$ years."""
    return len(river_a_L)


def river_a_lambda(river_a_L: np.ndarray) -> float:
    r"""The eigenvalues are the three cube roots of $r$. None is larger than the others in absolute
    value, which is why the age distribution never settles."""
    return positive_eigenvalue(river_a_L)


def river_a_fate(river_a_L: np.ndarray) -> str:
    """Each female exactly replaces herself."""
    return fate(per_generation(river_a_L))


def river_a_x50(river_a_L: np.ndarray, river_a_x0: np.ndarray) -> np.ndarray:
    """As a check, $L^3 = rI$, so this is $r^{16}$ times year 2."""
    return np.linalg.matrix_power(river_a_L, 50) @ river_a_x0


def stars_in_the_loop(river_a_L: np.ndarray, river_a_x0: np.ndarray) -> np.ndarray:
    return entrywise_powers(river_a_L, list(river_a_x0), range(26))


def whole_animals(river_a_L: np.ndarray, river_a_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from in_whole_fish(river_a_L, river_a_x0, 25)


def stars_for_power(river_a_L: np.ndarray, river_a_x0: np.ndarray) -> np.ndarray:
    return river_a_L**50 @ river_a_x0


def wrong_year(river_a_L: np.ndarray, river_a_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from neighbouring_years(river_a_L, river_a_x0, 50)


def largest_absolute_value(river_a_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(river_a_L)


def exact_replacement(river_a_s: Rates) -> list[float]:
    return [0, 0, round(1 / (river_a_s[0] * river_a_s[1]))]


def is_plausible(river_a_L: np.ndarray) -> bool:
    return fate(per_generation(river_a_L)) == "cycling" and 200 <= river_a_L[0, -1] <= 10_000


def from_the_eigenvalue(river_a_lambda: float) -> str:
    if river_a_lambda <= 0:
        raise ValueError("only a positive eigenvalue tells the fate")
    return fate(river_a_lambda)
