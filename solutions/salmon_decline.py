from collections.abc import Iterator
from typing import Any

import numpy as np

from .mistakes import entrywise_powers, survival_on_diagonal, transposed
from .pictures import log_plot
from .population import Rates, leslie_matrix, positive_eigenvalue
from .salmon import (
    deaths_for_survival,
    fate,
    history,
    last_year_left_out,
    neighbouring_years,
    per_generation,
    year_zero_left_out,
)


def river_b_L(river_b_f: Rates, river_b_s: Rates) -> np.ndarray:
    return leslie_matrix(river_b_f, river_b_s)


def river_b_x0(salmon_start: float) -> np.ndarray:
    return np.full(4, float(salmon_start))


def river_b_history(river_b_L: np.ndarray, river_b_x0: np.ndarray) -> np.ndarray:
    return history(river_b_L, river_b_x0, 25)


def river_b_plot(river_b_history: np.ndarray) -> Any:
    """The peaks lie on a falling straight line, which on this scale means exponential decay."""
    return log_plot(river_b_history)


def river_b_r(river_b_L: np.ndarray) -> float:
    return per_generation(river_b_L)


def river_b_fate(river_b_r: float) -> str:
    """Every four years, each class is multiplied by $r$."""
    return fate(river_b_r)


def river_b_x50(river_b_L: np.ndarray, river_b_x0: np.ndarray) -> np.ndarray:
    """As a check, $L^4 = rI$, so this is $r^{12}$ times year 2."""
    return np.linalg.matrix_power(river_b_L, 50) @ river_b_x0


def stars_in_the_loop(river_b_L: np.ndarray, river_b_x0: np.ndarray) -> np.ndarray:
    return entrywise_powers(river_b_L, list(river_b_x0), range(26))


def stars_for_power(river_b_L: np.ndarray, river_b_x0: np.ndarray) -> np.ndarray:
    return river_b_L**50 @ river_b_x0


def wrong_year(river_b_L: np.ndarray, river_b_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from neighbouring_years(river_b_L, river_b_x0, 50)


def death_rates_used(river_b_L: np.ndarray) -> float:
    return deaths_for_survival(river_b_L)


def yearly_factor(river_b_L: np.ndarray) -> float:
    return positive_eigenvalue(river_b_L)


def from_the_table(river_b_r: float, river_b_history: np.ndarray) -> np.ndarray:
    return river_b_r**12 * river_b_history[2]
