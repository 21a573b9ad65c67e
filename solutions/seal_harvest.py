import numpy as np

from .mistakes import (
    last_survival_left_out,
    one_minus,
    padded,
    percentage,
    survival_on_diagonal,
    transposed,
)
from .pictures import draw_control
from .population import Rates, leslie_matrix, positive_eigenvalue, solve_control


def seal_L(seal_f: Rates, seal_s: Rates) -> np.ndarray:
    """Mature seals that survive stay in group 3, so $s_3$ goes in the bottom right corner."""
    return leslie_matrix(seal_f, seal_s)


def seal_uniform_h(seal_L: np.ndarray) -> float:
    r"""Multiplying a matrix by $1 - h$ multiplies each eigenvalue by $1 - h$.
    So we need $(1 - h)\lambda^+ = 1$."""
    return 1 - 1 / positive_eigenvalue(seal_L)


def seal_adult_h(seal_L: np.ndarray) -> float:
    r"""The positive eigenvalue falls as $h$ rises, so a root finder can locate the $h$ at which
    it is 1. By hand, solve the quadratic $\det(HL - I) = 0$ and keep the root between 0 and 1."""
    return solve_control(lambda h: np.diag([1, 1 - h, 1 - h]) @ seal_L, 0, 1)


def growth_against_harvest(seal_L: np.ndarray) -> None:
    """Each curve crosses 1 at its largest sustainable harvest. Sparing the pups allows more."""
    harvests = {
        "every group": lambda h: (1 - h) * seal_L,
        "adults only": lambda h: np.diag([1, 1 - h, 1 - h]) @ seal_L,
    }
    draw_control(harvests, np.linspace(0, 0.8, 50), "share harvested, $h$")


def only_adult_survival_thinned(seal_L: np.ndarray) -> float:
    return solve_control(lambda h: np.diag([1, 1, 1 - h]) @ seal_L, 0, 1)


def growth_taken(seal_L: np.ndarray) -> float:
    return positive_eigenvalue(seal_L) - 1


def pups_harvested_too(seal_uniform_h: float) -> float:
    return seal_uniform_h
