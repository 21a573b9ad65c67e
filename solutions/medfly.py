"""The Mediterranean fruit fly's life table, and Plant's four comparisons of the methods."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from .life_table import OfAge, class_survival, euler_root, survivorship, three_matrices
from .population import positive_eigenvalue, project, stable_distribution

Numbers = Sequence[float]


def birth_function(births: Numbers, stage_ends: Numbers) -> OfAge:
    a, b, c = births
    return lambda age: a * (age - b) * np.exp(-c * (age - b)) if b < age < stage_ends[-1] else 0.0


def daily_death_rates(ten_day_survival: Numbers) -> list[float]:
    return [-math.log(share) / 10 for share in ten_day_survival]


@functools.cache
def growth_factor(births: Numbers, stage_ends: Numbers, survival: Numbers) -> float:
    """The Euler root. Its arguments are tuples, so that the result can be remembered."""
    deaths = daily_death_rates(survival)
    return euler_root(
        lambda age: survivorship(age, stage_ends, deaths),
        birth_function(births, stage_ends),
        stage_ends[-1],
    )


def matrices(
    births: Numbers, stage_ends: Numbers, survival: Numbers, width: int, K: int | None = 10
) -> list[np.ndarray]:
    """The medfly's Leslie matrix by Methods 1, 2 and 3."""
    phi = class_survival(width, stage_ends, daily_death_rates(survival))
    growth = growth_factor(tuple(births), tuple(stage_ends), tuple(survival))
    return three_matrices(phi, growth, birth_function(births, stage_ends), width, K)


def growth_per_day(L: np.ndarray, width: int) -> float:
    return positive_eigenvalue(L) ** (1 / width)


def ten_day_shares(L: np.ndarray, width: int) -> np.ndarray:
    """The stable distribution, added up in groups of ten days."""
    return stable_distribution(L).reshape(-1, 10 // width).sum(axis=1)


def ten_day_survival(L: np.ndarray, width: int) -> list[float]:
    """For the first three ten-day groups, the mean chance that a class lives ten more days."""
    P, steps = np.diag(L, k=-1), 10 // width
    chances = [np.prod(P[n : n + steps]) for n in range(3 * steps)]
    return list(np.reshape(chances, (3, steps)).mean(axis=1))


def young_share(L: np.ndarray, width: int) -> np.ndarray:
    """The share under ten days old on days 10, 20, …, 100, from an even start under ten days."""
    steps = 10 // width
    start = [1.0] * steps + [0.0] * (len(L) - steps)
    days = project(L, start, 10 * steps)[steps - 1 :: steps]
    return days[:, :steps].sum(axis=1) / days.sum(axis=1)
