import numpy as np

from .mistakes import one_minus, percentage
from .pictures import draw_control
from .population import Rates, leslie_matrix, net_reproduction, positive_eigenvalue, solve_control


def seal_fertility_factor(seal_f: Rates, seal_s: Rates) -> float:
    """Multiplying by $\\operatorname{diag}(a, 1, 1)$ on the left scales the first row."""
    L = leslie_matrix(seal_f, seal_s)
    return solve_control(lambda a: np.diag([a, 1, 1]) @ L, 0, 1)


def seal_infertile_share(seal_fertility_factor: float) -> float:
    """The factor is the share that stays fertile."""
    return 1 - seal_fertility_factor


def effect_of_darts(seal_f: Rates, seal_s: Rates) -> None:
    """Seals live long, so the growth rate responds slowly at first."""
    L = leslie_matrix(seal_f, seal_s)
    darts = {"with darts": lambda share: np.diag([1 - share, 1, 1]) @ L}
    draw_control(darts, np.linspace(0, 1, 50), "share made infertile")


def from_the_cull(seal_cull_s1: float, seal_s: Rates) -> float:
    """Pups do not breed, so to scale the births is to scale their survival."""
    return seal_cull_s1 / seal_s[0]


def whole_matrix_scaled(seal_f: Rates, seal_s: Rates) -> float:
    return 1 / positive_eigenvalue(leslie_matrix(seal_f, seal_s))


def corner_left_out(seal_f: Rates, seal_s: Rates) -> float:
    return 1 / net_reproduction(seal_f, [*seal_s[:-1], 0])
