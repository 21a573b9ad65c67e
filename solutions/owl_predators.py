import numpy as np

from .population import Rates, leslie_matrix, positive_eigenvalue, solve_control


def owl_survival_factor(owl_f: Rates, owl_s: Rates) -> float:
    """The survival rates fill rows 2 and 3. No rate can pass 1, which bounds the search."""
    L = leslie_matrix(owl_f, owl_s)
    return solve_control(lambda a: np.diag([1, a, a]) @ L, 1, 1 / max(owl_s))


def owl_survival_rise(owl_survival_factor: float) -> float:
    """A small rise is enough, because it includes the adults, who benefit every year."""
    return 100 * (owl_survival_factor - 1)


def whole_matrix_scaled(owl_f: Rates, owl_s: Rates) -> float:
    return 1 / positive_eigenvalue(leslie_matrix(owl_f, owl_s))


def rise_only(right: float) -> float:
    return right - 1


def as_a_share(right: float) -> float:
    return right / 100


def new_level(right: float) -> float:
    return right + 100
