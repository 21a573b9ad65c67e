from collections.abc import Iterator

import numpy as np

from .life_table import (
    births_1,
    births_2,
    births_3,
    births_3_by_subclasses,
    class_survival,
    stepwise_survival,
    survival_3,
)
from .medfly import Numbers, birth_function, daily_death_rates, growth_factor


def medfly_phi(medfly_stage_ends: Numbers, medfly_survival: Numbers) -> np.ndarray:
    """With a step of ten days, each is just the ten-day survival of its stage."""
    return class_survival(10, medfly_stage_ends, daily_death_rates(medfly_survival))


def medfly_F1(
    medfly_phi: np.ndarray, medfly_births: Numbers, medfly_stage_ends: Numbers
) -> np.ndarray:
    """This method lets every newborn survive the step in which it is laid."""
    return births_1(medfly_phi, birth_function(medfly_births, medfly_stage_ends), 10)


def medfly_F2(
    medfly_phi: np.ndarray, medfly_births: Numbers, medfly_stage_ends: Numbers
) -> np.ndarray:
    return births_2(medfly_phi, birth_function(medfly_births, medfly_stage_ends), 10)


def medfly_v(
    medfly_phi: np.ndarray,
    medfly_births: Numbers,
    medfly_stage_ends: Numbers,
    medfly_survival: Numbers,
) -> np.ndarray:
    """In the long run, there are $v_n$ times as many flies at the end of class $n$ as at its
    start."""
    growth = growth_factor(tuple(medfly_births), tuple(medfly_stage_ends), tuple(medfly_survival))
    return medfly_phi / growth**10


def medfly_P3(medfly_phi: np.ndarray, medfly_v: np.ndarray) -> np.ndarray:
    r"""It exceeds $\varphi_n$ where the next stage is safer, since part of the step is spent
    there."""
    return survival_3(medfly_phi, medfly_v)


def medfly_F3(
    medfly_phi: np.ndarray, medfly_v: np.ndarray, medfly_births: Numbers, medfly_stage_ends: Numbers
) -> np.ndarray:
    """`dblquad` gives the same numbers. Doing one of the integrals by hand is much faster."""
    return births_3(medfly_phi, medfly_v, birth_function(medfly_births, medfly_stage_ends), 10)


def medfly_F3_sum(
    medfly_phi: np.ndarray, medfly_v: np.ndarray, medfly_births: Numbers, medfly_stage_ends: Numbers
) -> np.ndarray:
    """The sum approaches the integral as $K$ grows."""
    births = birth_function(medfly_births, medfly_stage_ends)
    return births_3_by_subclasses(medfly_phi, medfly_v, births, 10, K=10)


def from_birth(right: np.ndarray) -> np.ndarray:
    return np.cumprod(right)


def last_is_zero(right: np.ndarray) -> np.ndarray:
    return np.append(right[:-1], 0)


def step_forgotten(right: np.ndarray) -> np.ndarray:
    return right / 10


def one_day_of_growth(right: np.ndarray, medfly_phi: np.ndarray) -> np.ndarray:
    return medfly_phi * (right / medfly_phi) ** (1 / 10)


def logarithms_of_phi(medfly_phi: np.ndarray, medfly_v: np.ndarray) -> np.ndarray:
    spread = (1 - medfly_v) / np.log(medfly_phi)
    return np.append(medfly_phi[:-1] * spread[1:] / spread[:-1], 0)


def from_the_euler_root(medfly_phi: np.ndarray, medfly_lambda: float) -> np.ndarray:
    return medfly_phi / medfly_lambda**10


def as_in_method_1(medfly_phi: np.ndarray) -> Iterator[np.ndarray]:
    yield stepwise_survival(medfly_phi)
    yield medfly_phi
