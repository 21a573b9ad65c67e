"""What the four salmon exercises share."""

from collections.abc import Iterator

import numpy as np

from .population import project


def history(L: np.ndarray, start: np.ndarray, years: int) -> np.ndarray:
    """One row for each year, from year 0."""
    return np.vstack([start, project(L, list(start), years)])


def per_generation(L: np.ndarray) -> float:
    """The chance of living to spawn, times the daughters spawned."""
    return float(np.prod(np.diag(L, k=-1)) * L[0, -1])


def fate(r: float) -> str:
    if abs(r - 1) < 1e-9:
        return "cycling"
    return "growing" if r > 1 else "declining"


def year_zero_left_out(right: np.ndarray) -> np.ndarray:
    return right[1:]


def last_year_left_out(right: np.ndarray) -> np.ndarray:
    return right[:-1]


def deaths_for_survival(L: np.ndarray) -> float:
    return float(np.prod(1 - np.diag(L, k=-1)) * L[0, -1])


def neighbouring_years(L: np.ndarray, start: np.ndarray, year: int) -> Iterator[np.ndarray]:
    for power in (year - 1, year + 1):
        yield np.linalg.matrix_power(L, power) @ start
