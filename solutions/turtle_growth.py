from collections.abc import Iterator

import numpy as np

from .mistakes import other_eigenvalues, transposed, unit_length
from .population import positive_eigenvalue, stable_distribution
from .stages import reproductive_values, turtle_matrix


def turtle_A(turtle_nesting: float) -> np.ndarray:
    """Each arrow of the diagram is one entry."""
    return turtle_matrix(turtle_nesting)


def turtle_lambda(turtle_A: np.ndarray) -> float:
    """It is below 1, so the population declines."""
    return positive_eigenvalue(turtle_A)


def turtle_stages(turtle_A: np.ndarray) -> np.ndarray:
    """Nearly all turtles are young."""
    return stable_distribution(turtle_A)


def turtle_values(turtle_A: np.ndarray) -> np.ndarray:
    """One breeding female is worth hundreds of eggs."""
    return reproductive_values(turtle_A)


def turtle_damping(turtle_A: np.ndarray) -> float:
    sizes = sorted(abs(np.linalg.eigvals(turtle_A)))
    return sizes[-1] / sizes[-2]


def nobody_stays(right: np.ndarray) -> np.ndarray:
    return right - np.diag(right.diagonal())


def moving_backwards(right: np.ndarray) -> np.ndarray:
    moving = np.diag(right.diagonal(-1), k=-1)
    return right - moving + moving.T


def first_eigenvalue(turtle_A: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(turtle_A)


def right_eigenvector(turtle_A: np.ndarray) -> np.ndarray:
    w = stable_distribution(turtle_A)
    return w / w[0]


def scaled_otherwise(right: np.ndarray) -> Iterator[np.ndarray]:
    yield right / right.sum()
    yield from unit_length(right)


def upside_down(right: float) -> float:
    return 1 / right


def real_parts(turtle_A: np.ndarray) -> float:
    parts = sorted(np.linalg.eigvals(turtle_A).real)
    return parts[-1] / parts[-2]
