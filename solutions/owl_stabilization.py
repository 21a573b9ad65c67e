import numpy as np

from .mistakes import percentage
from .pictures import draw_control
from .population import Rates, leslie_matrix, positive_eigenvalue, solve_control


def owl_stable_s1(owl_f: Rates, owl_s: Rates) -> float:
    r"""By hand, $\det(L - I) = f_3 s_1 s_2 - (1 - s_3)$, so $s_1 = (1 - s_3)/(f_3 s_2)$.
    A search agrees."""
    return solve_control(lambda rate: leslie_matrix(owl_f, [rate, *owl_s[1:]]), 0, 1)


def effect_of_s1(owl_f: Rates, owl_s: Rates) -> None:
    r"""The curve is shallow: a large change in $s_1$ moves $\lambda^+$ only a little."""
    owls = {"owls": lambda rate: leslie_matrix(owl_f, [rate, *owl_s[1:]])}
    draw_control(owls, np.linspace(0, 1, 50), "$s_1$")


def increase_only(right: float, owl_s: Rates) -> float:
    return right - owl_s[0]


def present_growth(owl_f: Rates, owl_s: Rates) -> float:
    return positive_eigenvalue(leslie_matrix(owl_f, owl_s))
