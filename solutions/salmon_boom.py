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


def river_c_L(river_c_f: Rates, river_c_s: Rates) -> np.ndarray:
    return leslie_matrix(river_c_f, river_c_s)


def river_c_x0(salmon_start: float) -> np.ndarray:
    return np.full(4, float(salmon_start))


def river_c_history(river_c_L: np.ndarray, river_c_x0: np.ndarray) -> np.ndarray:
    return history(river_c_L, river_c_x0, 25)


def river_c_plot(river_c_history: np.ndarray) -> Any:
    """The peaks lie on a rising straight line, which on this scale means exponential growth."""
    return log_plot(river_c_history)


def river_c_r(river_c_L: np.ndarray) -> float:
    return per_generation(river_c_L)


def river_c_fate(river_c_r: float) -> str:
    """Every four years, each class is multiplied by $r$."""
    return fate(river_c_r)


def river_c_x50(river_c_L: np.ndarray, river_c_x0: np.ndarray) -> np.ndarray:
    """As a check, $L^4 = rI$, so this is $r^{12}$ times year 2."""
    return np.linalg.matrix_power(river_c_L, 50) @ river_c_x0


def stars_in_the_loop(river_c_L: np.ndarray, river_c_x0: np.ndarray) -> np.ndarray:
    return entrywise_powers(river_c_L, list(river_c_x0), range(26))


def stars_for_power(river_c_L: np.ndarray, river_c_x0: np.ndarray) -> np.ndarray:
    return river_c_L**50 @ river_c_x0


def wrong_year(river_c_L: np.ndarray, river_c_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from neighbouring_years(river_c_L, river_c_x0, 50)


def death_rates_used(river_c_L: np.ndarray) -> float:
    return deaths_for_survival(river_c_L)


def yearly_factor(river_c_L: np.ndarray) -> float:
    return positive_eigenvalue(river_c_L)


def from_the_table(river_c_r: float, river_c_history: np.ndarray) -> np.ndarray:
    return river_c_r**12 * river_c_history[2]
