from collections.abc import Callable

import numpy as np

from .population import Rates, trend


def net_reproduction_rate(f: Rates, s: Rates) -> float:
    """Walk through the age groups, keeping track of the chance of being alive."""
    r, alive = 0.0, 1.0
    for births, survival in zip(f, s, strict=True):
        r += births * alive
        alive *= survival
    return r


def caribou_r(
    net_reproduction_rate: Callable[[Rates, Rates], float], caribou_f: Rates, caribou_s: Rates
) -> float:
    return net_reproduction_rate(caribou_f, caribou_s)


def caribou_r_trend(caribou_r: float) -> str:
    r"""A female replaces herself exactly when $r = 1$. Although $r$ and $\lambda^+$ are different
    numbers, they always lie on the same side of 1."""
    return trend(caribou_r)


def plain_sum(f: Rates, s: Rates) -> float:
    return sum(f)


def one_survival_too_many(f: Rates, s: Rates) -> float:
    return float(np.dot(f, np.cumprod(s)))


def one_survival_too_few(f: Rates, s: Rates) -> float:
    return float(np.dot(f, np.cumprod([1, 1, *s[:-2]])))


def caribou_plain_sum(caribou_f: Rates, caribou_s: Rates) -> float:
    return plain_sum(caribou_f, caribou_s)


def caribou_one_too_many(caribou_f: Rates, caribou_s: Rates) -> float:
    return one_survival_too_many(caribou_f, caribou_s)


def caribou_one_too_few(caribou_f: Rates, caribou_s: Rates) -> float:
    return one_survival_too_few(caribou_f, caribou_s)
