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


def river_d_L(river_d_f: Rates, river_d_s: Rates) -> np.ndarray:
    return leslie_matrix(river_d_f, river_d_s)


def river_d_x0(salmon_start: float) -> np.ndarray:
    return np.full(4, float(salmon_start))


def river_d_history(river_d_L: np.ndarray, river_d_x0: np.ndarray) -> np.ndarray:
    return history(river_d_L, river_d_x0, 25)


def river_d_plot(river_d_history: np.ndarray) -> Any:
    """The peaks fall steeply. Once a class is far below one fish, the run is gone."""
    return log_plot(river_d_history)


def river_d_r(river_d_L: np.ndarray) -> float:
    return per_generation(river_d_L)


def river_d_fate(river_d_r: float) -> str:
    """Every four years, each class is multiplied by $r$."""
    return fate(river_d_r)


def river_d_x50(river_d_L: np.ndarray, river_d_x0: np.ndarray) -> np.ndarray:
    """As a check, $L^4 = rI$, so this is $r^{12}$ times year 2."""
    return np.linalg.matrix_power(river_d_L, 50) @ river_d_x0


def stars_in_the_loop(river_d_L: np.ndarray, river_d_x0: np.ndarray) -> np.ndarray:
    return entrywise_powers(river_d_L, list(river_d_x0), range(26))


def stars_for_power(river_d_L: np.ndarray, river_d_x0: np.ndarray) -> np.ndarray:
    return river_d_L**50 @ river_d_x0


def wrong_year(river_d_L: np.ndarray, river_d_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from neighbouring_years(river_d_L, river_d_x0, 50)


def death_rates_used(river_d_L: np.ndarray) -> float:
    return deaths_for_survival(river_d_L)


def yearly_factor(river_d_L: np.ndarray) -> float:
    return positive_eigenvalue(river_d_L)


def from_the_table(river_d_r: float, river_d_history: np.ndarray) -> np.ndarray:
    return river_d_r**12 * river_d_history[2]
