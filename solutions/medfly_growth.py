import numpy as np
from scipy.optimize import brentq

from .life_table import OfAge, euler_root, survivorship
from .medfly import Numbers, birth_function, daily_death_rates


def medfly_l(age: float, medfly_stage_ends: Numbers, medfly_survival: Numbers) -> float:
    r"""A ten-day survival of $p$ is a daily death rate of $-\ln(p)/10$. Add up the rate over the
    days spent in each stage, and exponentiate."""
    return survivorship(age, medfly_stage_ends, daily_death_rates(medfly_survival))


def medfly_m(age: float, medfly_births: Numbers, medfly_stage_ends: Numbers) -> float:
    return birth_function(medfly_births, medfly_stage_ends)(age)


def medfly_lambda(medfly_l: OfAge, medfly_m: OfAge, medfly_stage_ends: Numbers) -> float:
    r"""The integral falls as $\lambda$ rises, so there is one root."""
    return euler_root(medfly_l, medfly_m, medfly_stage_ends[-1])


def life_curves(medfly_l: OfAge, medfly_m: OfAge, medfly_stage_ends: Numbers) -> None:
    """Few females live to breed, but those that do lay hundreds of eggs."""
    import matplotlib.pyplot as plt

    ages = np.linspace(0, medfly_stage_ends[-1], 400)
    _, (left, right) = plt.subplots(1, 2, figsize=(10, 3.5), layout="constrained")
    left.semilogy(ages, [medfly_l(age) for age in ages])
    left.set(xlabel="age in days", ylabel="$l(x)$")
    right.plot(ages, [medfly_m(age) for age in ages])
    right.set(xlabel="age in days", ylabel="$m(x)$")


def rounded_death_rates(age: float, medfly_stage_ends: Numbers, medfly_survival: Numbers) -> float:
    rounded = [round(rate, 2) for rate in daily_death_rates(medfly_survival)]
    return survivorship(age, medfly_stage_ends, rounded)


def earlier_stages_forgotten(
    age: float, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> float:
    stage = sum(age >= end for end in medfly_stage_ends[:-1])
    return medfly_survival[stage] ** (age / 10)


def never_stops(age: float, medfly_births: Numbers) -> float:
    return birth_function(medfly_births, [np.inf])(age)


def continuous_rate(right: float) -> float:
    return np.log(right)


def printed_value() -> float:
    return 1.0734


def daily_sum(medfly_l: OfAge, medfly_m: OfAge, medfly_stage_ends: Numbers) -> float:
    days = np.arange(medfly_stage_ends[-1] + 1)
    daughters = np.array([medfly_l(day) * medfly_m(day) for day in days])
    return brentq(lambda growth: daughters @ growth**-days - 1, 0.5, 2)
