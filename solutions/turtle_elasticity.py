from collections.abc import Callable
from typing import Any

import numpy as np

from .population import positive_eigenvalue
from .stages import sensitivity_matrix, turtle_matrix

Elasticities = Callable[[np.ndarray], np.ndarray]


def elasticities(A: np.ndarray) -> np.ndarray:
    """The scales of $v$ and $w$ cancel."""
    A = np.array(A, dtype=float)
    return A * sensitivity_matrix(A) / positive_eigenvalue(A)


def turtle_E(elasticities: Elasticities, turtle_nesting: float) -> np.ndarray:
    return elasticities(turtle_matrix(turtle_nesting))


def turtle_chart(turtle_E: np.ndarray) -> Any:
    """Eggs matter far less than the survival of juveniles and of mature breeders."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots()
    stages = range(1, len(turtle_E) + 1)
    axes.plot(stages, turtle_E[0], "o-", label="fertility")
    axes.plot(stages, turtle_E.diagonal(), "s-", label="staying")
    axes.plot(stages, [*turtle_E.diagonal(-1), 0], "^-", label="moving on")
    axes.set(xlabel="stage", ylabel="elasticity")
    axes.legend()
    return figure


def turtle_key_rate(turtle_E: np.ndarray) -> str:
    totals = {
        "fertility": turtle_E[0].sum(),
        "staying": turtle_E.trace(),
        "moving on": turtle_E.trace(-1),
    }
    return max(totals, key=lambda rate: totals[rate])


def sensitivities(A: np.ndarray) -> np.ndarray:
    return sensitivity_matrix(np.array(A, dtype=float))


def vectors_swapped(A: np.ndarray) -> np.ndarray:
    A = np.array(A, dtype=float)
    return A * sensitivity_matrix(A).T / positive_eigenvalue(A)


def from_the_matrix(turtle_A: np.ndarray) -> np.ndarray:
    return elasticities(turtle_A)
