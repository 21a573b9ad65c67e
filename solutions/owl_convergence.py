import numpy as np

from .mistakes import (
    last_survival_left_out,
    padded,
    percentage,
    survival_on_diagonal,
    transposed,
    unit_length,
)
from .pictures import draw_growth_and_shares
from .population import Rates, leslie_matrix, positive_eigenvalue


def owl_convergence_L(owl_f: Rates, owl_s: Rates) -> np.ndarray:
    return leslie_matrix(owl_f, owl_s)


def owl_p4(owl_convergence_L: np.ndarray, owl_p0: Rates) -> np.ndarray:
    return np.linalg.matrix_power(owl_convergence_L, 4) @ owl_p0


def owl_p5(owl_convergence_L: np.ndarray, owl_p0: Rates) -> np.ndarray:
    return np.linalg.matrix_power(owl_convergence_L, 5) @ owl_p0


def owl_d4(owl_p4: np.ndarray) -> np.ndarray:
    return owl_p4 / owl_p4.sum()


def owl_d5(owl_p5: np.ndarray) -> np.ndarray:
    return owl_p5 / owl_p5.sum()


def owl_places(owl_d4: np.ndarray, owl_d5: np.ndarray) -> int:
    r"""If $c$ is the largest change, we need $d < -\log_{10} 2c$."""
    change = abs(owl_d5 - owl_d4).max()
    return int(np.ceil(-np.log10(2 * change))) - 1


def owl_lambda_estimate(owl_p4: np.ndarray, owl_p5: np.ndarray) -> float:
    """The estimate is good because the other eigenvalues are much smaller in absolute value, so
    their part of the population dies away quickly."""
    return owl_p5.sum() / owl_p4.sum()


def settling(owl_convergence_L: np.ndarray, owl_p0: Rates) -> None:
    """The shares reach the dotted stable distribution within a few years."""
    draw_growth_and_shares(owl_convergence_L, owl_p0, 10, ["juveniles", "subadults", "adults"])


def stars_for_4(owl_convergence_L: np.ndarray, owl_p0: Rates) -> np.ndarray:
    return owl_convergence_L**4 @ owl_p0


def stars_for_5(owl_convergence_L: np.ndarray, owl_p0: Rates) -> np.ndarray:
    return owl_convergence_L**5 @ owl_p0


def upside_down(right: float) -> float:
    return 1 / right


def true_eigenvalue(owl_convergence_L: np.ndarray) -> float:
    return positive_eigenvalue(owl_convergence_L)


def one_more_step(owl_convergence_L: np.ndarray, owl_p4: np.ndarray) -> np.ndarray:
    return owl_convergence_L @ owl_p4
