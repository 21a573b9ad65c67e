"""The three rivers whose salmon live four years. Each spec's `prefix` stands for `this`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .mistakes import entrywise_powers, padded, survival_on_diagonal, transposed
from .pictures import log_plot
from .population import Rates, leslie_matrix, positive_eigenvalue
from .salmon import (
    deaths_for_survival,
    fate,
    history,
    in_whole_fish,
    last_year_left_out,
    neighbouring_years,
    per_generation,
    year_zero_left_out,
)


def this_L(this_f: Rates, this_s: Rates) -> np.ndarray:
    return leslie_matrix(this_f, this_s)


def this_x0(salmon_start: float) -> np.ndarray:
    return np.full(4, float(salmon_start))


def this_history(this_L: np.ndarray, this_x0: np.ndarray) -> np.ndarray:
    return history(this_L, this_x0, 25)


def this_plot(this_history: np.ndarray) -> Any:
    """The peaks lie on a straight line, which on this scale means exponential growth or decay.
    Once a class is far below one fish, the run is gone."""
    return log_plot(this_history)


def this_r(this_L: np.ndarray) -> float:
    return per_generation(this_L)


def this_fate(this_r: float) -> str:
    """Every four years, each class is multiplied by $r$."""
    return fate(this_r)


def this_x50(this_L: np.ndarray, this_x0: np.ndarray) -> np.ndarray:
    """As a check, $L^4 = rI$, so this is $r^{12}$ times year 2."""
    return np.linalg.matrix_power(this_L, 50) @ this_x0


def stars_in_the_loop(this_L: np.ndarray, this_x0: np.ndarray) -> np.ndarray:
    return entrywise_powers(this_L, list(this_x0), range(26))


def whole_animals(this_L: np.ndarray, this_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from in_whole_fish(this_L, this_x0, 25)


def stars_for_power(this_L: np.ndarray, this_x0: np.ndarray) -> np.ndarray:
    return this_L**50 @ this_x0


def wrong_year(this_L: np.ndarray, this_x0: np.ndarray) -> Iterator[np.ndarray]:
    yield from neighbouring_years(this_L, this_x0, 50)


def death_rates_used(this_L: np.ndarray) -> float:
    return deaths_for_survival(this_L)


def yearly_factor(this_L: np.ndarray) -> float:
    return positive_eigenvalue(this_L)


def from_the_table(this_r: float, this_history: np.ndarray) -> np.ndarray:
    return this_r**12 * this_history[2]
