"""From a life table to a Leslie matrix, by the three methods that Plant (1986) compares.

Births follow any function of age. The death rate is constant within each stage of life.
Class n covers the ages from n·width to (n + 1)·width, and the last class dies out.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import exprel

from .population import leslie_matrix

OfAge = Callable[[float], float]


def integral(function: OfAge, low: float, high: float, pieces: int = 1) -> float:
    edges = np.linspace(low, high, pieces + 1)
    return quad(
        function, low, high, points=edges[1:-1], limit=50 * pieces + 200, epsabs=1e-11, epsrel=1e-10
    )[0]


def survivorship(age: float, stage_ends: Sequence[float], death_rates: Sequence[float]) -> float:
    """The chance of living to this age."""
    exposure = 0.0
    for start, end, rate in zip([0, *stage_ends], stage_ends, death_rates, strict=False):
        if rate < 0 or end <= start:
            raise ValueError("death rates cannot be negative, and stages must end in order")
        exposure += rate * (min(age, end) - min(age, start))
    exposure += death_rates[-1] * max(0, age - stage_ends[-1])
    return float(np.exp(-exposure))


def euler_root(alive: OfAge, births: OfAge, last_age: float) -> float:
    """The growth factor per unit of time: it discounts a female's daughters to exactly one."""

    def surplus(rate: float) -> float:
        return (
            integral(lambda age: np.exp(-rate * age) * alive(age) * births(age), 0, last_age, 16)
            - 1
        )

    reach = 1 / last_age
    while surplus(-reach) * surplus(reach) > 0:
        reach *= 2
        if reach * last_age > 600:
            raise ValueError("no growth rate fits these births")
    return float(np.exp(brentq(surplus, -reach, reach, xtol=1e-13)))


def class_survival(
    width: float, stage_ends: Sequence[float], death_rates: Sequence[float]
) -> np.ndarray:
    """φₙ for each class."""
    if not np.allclose(np.divide(stage_ends, width), np.round(np.divide(stage_ends, width))):
        raise ValueError("each stage must be a whole number of classes")
    edges = width * np.arange(round(stage_ends[-1] / width) + 1)
    alive = np.array([survivorship(age, stage_ends, death_rates) for age in edges])
    return alive[1:] / alive[:-1]


def stepwise_survival(phi: np.ndarray) -> np.ndarray:
    """Pₙ for Methods 1 and 2."""
    return np.append(phi[:-1], 0)


def births_1(phi: np.ndarray, births: OfAge, width: float) -> np.ndarray:
    """Method 1: all births happen at the end of a step."""
    P = stepwise_survival(phi)
    return np.array([width * P[n] * births((n + 1) * width) for n in range(len(P))])


def births_2(phi: np.ndarray, births: OfAge, width: float) -> np.ndarray:
    """Method 2: the class is taken at its middle age, and the step in two halves."""
    P = stepwise_survival(phi)
    early = [integral(births, (n + 0.5) * width, (n + 1) * width) for n in range(len(P))]
    late = [integral(births, (n + 1) * width, (n + 1.5) * width) for n in range(len(P))]
    return P[0] ** 0.75 * np.array(early) + P * P[0] ** 0.25 * np.array(late)


def survival_3(phi: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Method 3's Pₙ. exprel(ln v) is (v − 1)/ln v, with its limit at v = 1."""
    spread = exprel(np.log(v))
    return np.append(phi[:-1] * spread[1:] / spread[:-1], 0)


def births_3(phi: np.ndarray, v: np.ndarray, births: OfAge, width: float) -> np.ndarray:
    """Method 3's Fₙ. For a mother who gives birth u class-widths after her class's first age,
    the integral over her starting age is that of an exponential, so one integral is left."""
    onward = np.append(phi[1:], 0)

    def fertility(n: int) -> float:
        slope = np.log(phi[0] * v[n] / phi[n])

        def daughters(u: float) -> float:
            low, high = max(0, u - 1), min(u, 1)
            starts = np.exp(slope * low) * (high - low) * exprel(slope * (high - low))
            alive = phi[n] ** high * onward[n] ** low
            return phi[0] ** (1 - u) * starts * alive * births((n + u) * width)

        return width * integral(daughters, 0, 2, 2) / exprel(np.log(v[n]))

    return np.array([fertility(n) for n in range(len(phi))])


def births_3_by_subclasses(
    phi: np.ndarray, v: np.ndarray, births: OfAge, width: float, K: int
) -> np.ndarray:
    """Method 3's Fₙ with each class cut into K parts. Mothers start in part k; j counts time."""
    p, q = np.append(phi, 0) ** (1 / K), v ** (1 / K)
    j, k = np.indices((K, K))
    F = []
    for n in range(len(phi)):
        rates = np.array([births((n + part / K) * width) for part in range(2 * K - 1)])
        mothers = q[n] ** k * p[n] ** np.minimum(j, K - k) * p[n + 1] ** np.maximum(j + k - K, 0)
        daughters = p[0] ** (K - j - 1) * mothers * rates[j + k]
        F.append(width / K * daughters.sum() / (q[n] ** np.arange(K)).sum())
    return np.array(F)


def three_matrices(
    phi: np.ndarray, growth: float, births: OfAge, width: float, K: int | None
) -> list[np.ndarray]:
    """The Leslie matrix by each method; Method 3 by its integral if K is None."""
    v = phi / growth**width
    F3 = (
        births_3(phi, v, births, width)
        if K is None
        else births_3_by_subclasses(phi, v, births, width, K)
    )
    return [
        leslie_matrix(list(F), list(P))
        for F, P in [
            (births_1(phi, births, width), stepwise_survival(phi)),
            (births_2(phi, births, width), stepwise_survival(phi)),
            (F3, survival_3(phi, v)),
        ]
    ]
