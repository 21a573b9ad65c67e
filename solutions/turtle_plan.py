import numpy as np

from .population import positive_eigenvalue, solve_control
from .stages import sensitivity_matrix, turtle_matrix

_ROUNDING = 5e-4  # what typing four digits can change


def with_entry(A: np.ndarray, row: int, column: int, value: float) -> np.ndarray:
    changed = A.copy()
    changed[row, column] = value
    return changed


def with_gains(A: np.ndarray, gains: np.ndarray) -> np.ndarray:
    """Below its first row, a column holds the survival of one stage."""
    return np.vstack([A[0], A[1:] * (1 + gains)])


def turtle_safe_eggs(turtle_nesting: float) -> float:
    """Even this leaves the population declining."""
    return positive_eigenvalue(with_entry(turtle_matrix(turtle_nesting), 1, 0, 1))


def turtle_stable_P3(turtle_nesting: float) -> float:
    A = turtle_matrix(turtle_nesting)
    return solve_control(lambda stay: with_entry(A, 2, 2, stay), 0, 1)


def turtle_gains(turtle_nesting: float, turtle_budget: float) -> np.ndarray:
    """There are many right answers. This one spends on the two stages whose survival has the
    largest elasticities."""
    A = turtle_matrix(turtle_nesting)
    second, first = np.argsort((A * sensitivity_matrix(A))[1:].sum(axis=0))[-2:]
    gains = np.zeros(len(A))
    gains[[first, second]] = turtle_budget * np.array([0.6, 0.4])
    return gains


def turtle_plan_lambda(turtle_gains: np.ndarray, turtle_nesting: float) -> float:
    return positive_eigenvalue(with_gains(turtle_matrix(turtle_nesting), turtle_gains))


def halts_the_decline(
    answer: np.ndarray, turtle_nesting: float, turtle_budget: float
) -> bool | str:
    if np.iscomplexobj(answer):
        return "A gain must be a real number."
    if answer.min() < -1e-9:
        return "A gain cannot be negative."
    planned = with_gains(turtle_matrix(turtle_nesting), answer.clip(0))
    faults = []
    if answer.sum() > turtle_budget + _ROUNDING:
        faults.append("The gains add up to more than the budget.")
    if planned[1:].sum(axis=0).max() > 1 + _ROUNDING:
        faults.append("Under this plan, a stage's survival is over 1.")
    if not positive_eigenvalue(planned) >= 1 - _ROUNDING / 10:
        faults.append("Under this plan the turtles still decline.")
    return " ".join(faults) or True


def eggs_stay(turtle_nesting: float) -> float:
    return positive_eigenvalue(with_entry(turtle_matrix(turtle_nesting), 0, 0, 1))


def increase_only(right: float, turtle_nesting: float) -> float:
    return right - turtle_matrix(turtle_nesting)[2, 2]


def all_on_the_eggs(right: np.ndarray, turtle_budget: float) -> np.ndarray:
    return turtle_budget * np.eye(len(right))[0]


def safe_eggs_from_the_matrix(turtle_A: np.ndarray) -> float:
    return positive_eigenvalue(with_entry(turtle_A, 1, 0, 1))


def P3_from_the_matrix(turtle_A: np.ndarray) -> float:
    return solve_control(lambda stay: with_entry(turtle_A, 2, 2, stay), 0, 1)
