import numpy as np

from .mistakes import signs_reversed


def warmup_product(warmup_A: list[list[int]], warmup_v: list[int]) -> np.ndarray:
    return np.array(warmup_A) @ warmup_v


def warmup_is_eigenvector(warmup_product: np.ndarray, warmup_v: list[int]) -> str:
    """It is one if every entry has been multiplied by the same number."""
    ratios = warmup_product / warmup_v
    return "yes" if np.allclose(ratios, ratios[0]) else "no"


def warmup_eigenvalue(warmup_product: np.ndarray, warmup_v: list[int]) -> float:
    """That number is the eigenvalue."""
    ratios = warmup_product / warmup_v
    return ratios[0] if np.allclose(ratios, ratios[0]) else 0


def fibonacci_eigenvalues() -> np.ndarray:
    r"""$\det(xI - F) = x^2 - x - 1$, whose roots are $(1 \pm \sqrt5)/2$."""
    return np.roots([1, -1, -1])


def fibonacci_v_plus(fibonacci_eigenvalues: np.ndarray) -> list[float]:
    r"""The second row of $Fv = \lambda v$ says $v_1 = \lambda v_2$. Choose $v_2 = 1$."""
    return [max(fibonacci_eigenvalues), 1]


def fibonacci_v_minus(fibonacci_eigenvalues: np.ndarray) -> list[float]:
    return [min(fibonacci_eigenvalues), 1]


def star_for_product(warmup_A: list[list[int]], warmup_v: list[int]) -> np.ndarray:
    return np.array(warmup_A) * warmup_v


def entries_swapped(right: list[float]) -> list[float]:
    return right[::-1]


def of_the_smaller(fibonacci_eigenvalues: np.ndarray) -> list[float]:
    return fibonacci_v_minus(fibonacci_eigenvalues)


def of_the_larger(fibonacci_eigenvalues: np.ndarray) -> list[float]:
    return fibonacci_v_plus(fibonacci_eigenvalues)


def v_plus_by_row_1(fibonacci_eigenvalues: np.ndarray) -> list[float]:
    return [1, max(fibonacci_eigenvalues) - 1]


def v_minus_by_row_1(fibonacci_eigenvalues: np.ndarray) -> list[float]:
    return [1, min(fibonacci_eigenvalues) - 1]


def from_the_verdict(
    warmup_is_eigenvector: str, warmup_product: np.ndarray, warmup_v: list[int]
) -> float:
    return warmup_product[0] / warmup_v[0] if warmup_is_eigenvector == "yes" else 0
