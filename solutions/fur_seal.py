from collections.abc import Iterator

import numpy as np

from .mistakes import other_eigenvalues, padded, survival_on_diagonal, transposed
from .population import Rates, leslie_matrix, positive_eigenvalue


def fur_seal_L(fur_seal_births: Rates, fur_seal_s: Rates) -> np.ndarray:
    return leslie_matrix(fur_seal_births, fur_seal_s)


def fur_seal_lambda_printed(fur_seal_L: np.ndarray) -> float:
    return positive_eigenvalue(fur_seal_L)


def fur_seal_lambda(fur_seal_L: np.ndarray) -> float:
    """Only the births are halved. The herd still grows, but much more slowly."""
    return positive_eigenvalue(np.vstack([fur_seal_L[0] / 2, fur_seal_L[1:]]))


def first_eigenvalue(fur_seal_L: np.ndarray) -> Iterator[complex]:
    yield from other_eigenvalues(fur_seal_L)


def whole_matrix_halved(fur_seal_L: np.ndarray) -> float:
    return positive_eigenvalue(fur_seal_L / 2)
