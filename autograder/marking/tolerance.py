"""How near an entry must be to its right value."""

import math

import numpy as np
from numpy.typing import NDArray

from ..spec.model import Part, Tolerance
from ..text import count

Numbers = NDArray[np.complex128]

_DEFAULT = Tolerance(relative=1e-3)
# Python turns a typed 7/6 into a float, so "exact" has to mean "to the last digits of a float".
_EXACT = Tolerance(relative=1e-14)
# Round-off in an entry that should be zero, as a share of the smallest entry that should not.
_ROUND_OFF = 1e-7
_ROUND_OFF_ALONE = 1e-12


def rule(part: Part) -> Tolerance:
    if part.exact:
        return _EXACT
    return _DEFAULT if part.tolerance == Tolerance() else part.tolerance


def allowance(right: Numbers, part: Part) -> NDArray[np.float64]:
    """The largest error that passes, entry by entry."""
    tolerance = rule(part)
    size = np.abs(right)
    zero = size == 0
    allowed = size * (tolerance.relative or 0)
    if tolerance.absolute is not None:
        allowed = np.maximum(allowed, tolerance.absolute)
    if tolerance.decimals is not None:
        allowed = np.maximum(allowed, 0.5 * 10.0**-tolerance.decimals)
    if tolerance.significant is not None:
        unit = 10.0 ** (np.floor(np.log10(np.where(zero, 1, size))) + 1 - tolerance.significant)
        allowed = np.maximum(allowed, np.where(zero, 0, unit / 2))
    if zero.any() and not part.exact:
        noise = _ROUND_OFF_ALONE if zero.all() else _ROUND_OFF * size[~zero].min()
        allowed = np.where(zero, np.maximum(allowed, noise), allowed)
    # An answer exactly on the boundary passes, whichever way the subtraction rounds.
    return allowed * (1 + 1e-9)


def distance(answer: Numbers, right: Numbers) -> NDArray[np.float64]:
    """Real and imaginary parts are rounded separately, so they are judged separately."""
    with np.errstate(over="ignore", invalid="ignore"):
        error = answer - right
    return np.maximum(np.abs(error.real), np.abs(error.imag))


def within(answer: Numbers, right: Numbers, part: Part) -> NDArray[np.bool_]:
    return distance(answer, right) <= allowance(right, part)


def asked_digits(part: Part) -> tuple[int, bool]:
    """The digits that the handout asks for, and whether they are significant or decimal."""
    tolerance = rule(part)
    if tolerance.significant is not None:
        return tolerance.significant, True
    if tolerance.decimals is not None:
        return tolerance.decimals, False
    if tolerance.relative is not None:
        return math.ceil(-math.log10(tolerance.relative) - 1e-9) + 1, True
    return max(0, math.ceil(-math.log10(tolerance.absolute or 1) - 1e-9)), False


def precision(part: Part) -> str:
    if part.exact:
        return "exact"
    digits, significant = asked_digits(part)
    return "at least " + count(digits, "significant digit" if significant else "decimal place")


def near_miss(answer: Numbers, right: Numbers, part: Part) -> str:
    """A word on precision, if precision is all that is wrong."""
    wrong = ~within(answer, right, part)
    errors, sizes = distance(answer, right)[wrong], np.abs(right)[wrong]
    if part.exact:
        if np.all(errors <= np.maximum(0.02 * sizes, 1e-9 * np.abs(right).max())):
            return (
                "This is close, but an exact value was asked for. Give a fraction or a SymPy "
                "number, not a rounded decimal."
            )
        return ""
    if np.all(errors <= 0.05 * sizes):
        if np.all(errors < [_last_place(number) for number in answer[wrong]]):
            return f"This is close, but too coarse: give {precision(part)}."
        if np.all(errors <= 10 * allowance(right, part)[wrong]):
            return "This is close, but outside the tolerance. Round only at the last step."
    return ""


def _last_place(number: complex) -> float:
    """The value of the last digit that was typed: 0.01 for 4.25."""
    places = []
    for component in filter(None, (number.real, number.imag)):
        digits, exponent = f"{abs(component):.11e}".split("e")
        places.append(10.0 ** (int(exponent) + 1 - len(digits.replace(".", "").rstrip("0"))))
    return min(places, default=0)
