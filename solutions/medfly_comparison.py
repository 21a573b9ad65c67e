import numpy as np

from .medfly import (
    Numbers,
    growth_factor,
    growth_per_day,
    matrices,
    ten_day_shares,
    ten_day_survival,
    young_share,
)
from .mistakes import percentage, signs_reversed

WIDTHS = (1, 2, 5, 10)


def medfly_growth_table(
    medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    """All three approach the Euler root as the step shrinks."""
    life = medfly_births, medfly_stage_ends, medfly_survival
    return np.transpose(
        [[growth_per_day(L, width) for L in matrices(*life, width)] for width in WIDTHS]
    )


def medfly_shares_1(
    medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    daily = matrices(medfly_births, medfly_stage_ends, medfly_survival, 1)
    return np.array([ten_day_shares(L, 1) for L in daily])


def medfly_shares_10(
    medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    """Only Method 3's row has hardly moved."""
    coarse = matrices(medfly_births, medfly_stage_ends, medfly_survival, 10)
    return np.array([ten_day_shares(L, 10) for L in coarse])


def medfly_survivors_1(
    medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    daily = matrices(medfly_births, medfly_stage_ends, medfly_survival, 1)
    return np.array([ten_day_survival(L, 1) for L in daily])


def medfly_survivors_10(
    medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    """Methods 1 and 2 treat every larva as newly laid, so they lose too many."""
    coarse = matrices(medfly_births, medfly_stage_ends, medfly_survival, 10)
    return np.array([ten_day_survival(L, 10) for L in coarse])


def medfly_transient(
    medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    """Until the first flies breed there are no young at all, so the first columns are zero."""
    life = medfly_births, medfly_stage_ends, medfly_survival
    pairs = zip(matrices(*life, 10), matrices(*life, 1), strict=True)
    return np.array([young_share(long, 10) - young_share(short, 1) for long, short in pairs])


def error_against_step(
    medfly_growth_table: np.ndarray,
    medfly_births: Numbers,
    medfly_stage_ends: Numbers,
    medfly_survival: Numbers,
) -> None:
    """Method 3 stays close to the Euler root even with a long step."""
    import matplotlib.pyplot as plt

    root = growth_factor(tuple(medfly_births), tuple(medfly_stage_ends), tuple(medfly_survival))
    _, axes = plt.subplots(figsize=(6, 3.5), layout="constrained")
    axes.plot(WIDTHS, medfly_growth_table.T, "o-", label=["Method 1", "Method 2", "Method 3"])
    axes.axhline(root, color="grey", linestyle=":", label="Euler root")
    axes.set(xlabel="step in days", ylabel="growth factor per day")
    axes.legend()


def per_step(right: np.ndarray) -> np.ndarray:
    return right**WIDTHS


def by_the_integral(
    right: np.ndarray, medfly_births: Numbers, medfly_stage_ends: Numbers, medfly_survival: Numbers
) -> np.ndarray:
    right[2] = growth_factor(tuple(medfly_births), tuple(medfly_stage_ends), tuple(medfly_survival))
    return right


def from_the_survival_rates(medfly_phi: np.ndarray, medfly_P3: np.ndarray) -> np.ndarray:
    return np.array([medfly_phi[:3], medfly_phi[:3], medfly_P3[:3]])
