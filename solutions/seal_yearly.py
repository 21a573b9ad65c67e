from collections.abc import Iterator

import numpy as np

from .mistakes import (
    last_survival_left_out,
    other_eigenvalues,
    padded,
    survival_on_diagonal,
    transposed,
)
from .population import Rates, leslie_matrix, positive_eigenvalue


def seal_pup_survival(seal_table_s: Rates) -> float:
    """Four equal yearly rates multiply to the rate in the table."""
    return seal_table_s[0] ** (1 / 4)


def seal_yearly_L(seal_table_f: Rates, seal_table_s: Rates, seal_pup_survival: float) -> np.ndarray:
    """Four groups of pups, who do not breed, take the place of the first column."""
    return leslie_matrix(
        [0] * 4 + [*seal_table_f[1:]], [seal_pup_survival] * 4 + [*seal_table_s[1:]]
    )


def seal_yearly_lambda(seal_yearly_L: np.ndarray) -> float:
    return positive_eigenvalue(seal_yearly_L)


def seal_merged_s2(seal_table_s: Rates) -> float:
    return float(np.prod(seal_table_s[1:5]))


def seal_merged_f2(seal_table_f: Rates, seal_table_s: Rates) -> float:
    """Weight each year's daughters by the chance that she is alive at its start."""
    alive = np.cumprod([1, *seal_table_s[1:4]])
    return float(alive @ seal_table_f[1:5])


def quarter_of_the_deaths(seal_table_s: Rates) -> float:
    return 1 - (1 - seal_table_s[0]) / 4


def table_as_printed(seal_table_f: Rates, seal_table_s: Rates) -> np.ndarray:
    return leslie_matrix(seal_table_f, seal_table_s)


def first_eigenvalue(seal_yearly_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(seal_yearly_L)


def single_year(seal_table_s: Rates) -> float:
    return seal_table_s[1]


def plain_sum(seal_table_f: Rates) -> float:
    return sum(seal_table_f[1:5])


def deaths_first(seal_table_f: Rates, seal_table_s: Rates) -> float:
    return float(np.cumprod(seal_table_s[1:5]) @ seal_table_f[1:5])


def five_years(seal_table_s: Rates) -> float:
    return float(np.prod(seal_table_s[1:6]))


def five_years_of_daughters(seal_table_f: Rates, seal_table_s: Rates) -> float:
    return float(np.cumprod([1, *seal_table_s[1:5]]) @ seal_table_f[1:6])
