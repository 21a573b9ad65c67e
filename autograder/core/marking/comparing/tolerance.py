"""How near an entry must be to its right value."""

import math

import numpy as np
from numpy.typing import NDArray

from ...spec.model import Part, Tolerance
from ...text import count
from ..memory import remembered
from ..reading.numbers import Numbers

_UNSET, _DEFAULT = Tolerance(), Tolerance(relative=1e-3)
# Python turns a typed 7/6 into a float, so "exact" has to mean "to the last digits of a float".
_EXACT = Tolerance(relative=1e-12)
# Round-off in an entry that should be zero, as a share of the smallest entry that should not.
_ROUND_OFF = 1e-7
_ROUND_OFF_ALONE = 1e-12  # where every entry should be zero, so that none gives a scale
_NEAR = 5  # times the tolerance
_FARTHEST = 0.05  # of the value; a larger error is never one of precision
_ROUGHLY = 0.01  # of the value, for a rounding to far too few digits
_FEWEST_DIGITS = 2
_FLOAT_DIGITS = 12  # of a float's 16; the rest may be round-off


def rule(part: Part) -> Tolerance:
    if part.exact:
        return _EXACT
    return _DEFAULT if part.tolerance == _UNSET else part.tolerance


@remembered
def allowance(right: Numbers, part: Part) -> NDArray[np.float64]:
    """The largest error that passes, entry by entry."""
    size, tolerance = np.abs(right), rule(part)
    zero = size == 0
    allowed = size * (tolerance.relative or 0)
    if tolerance.absolute is not None:
        allowed = np.maximum(allowed, tolerance.absolute)
    if tolerance.decimals is not None:
        allowed = np.maximum(allowed, 0.5 * 10.0**-tolerance.decimals)
    if tolerance.significant is not None:
        unit = _unit_of_digit(size, tolerance.significant)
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


def is_far(answer: Numbers, right: Numbers, part: Part) -> bool:
    """A quick test. If it is true, the answer is neither right nor merely imprecise."""
    return bool(np.abs(answer - right).max() > _far(right, part))


@remembered
def _far(right: Numbers, part: Part) -> float:
    # The modulus of an error is at most √2 times its larger part.
    return 1.5 * float(max(_FARTHEST * np.abs(right).max(), allowance(right, part).max()))


def out_of_range(values: Numbers, slack: NDArray[np.float64], part: Part) -> str:
    """Why the part's `between` rules these values out; empty if it does not."""
    if not part.between:
        return ""
    first, second = part.between
    low, high = sorted([-np.inf if first is None else first, np.inf if second is None else second])
    if np.all(np.abs(values - values.real.clip(low, high)) <= slack):
        return ""
    if math.isinf(low) == math.isinf(high):
        return f"Only a value from {low:g} to {high:g} is possible here."
    end = f"at most {high:g}" if math.isinf(low) else f"at least {low:g}"
    return f"Only a real value of {end} is possible here."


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


def asked_for(part: Part) -> str:
    return "an exact value, such as a fraction" if part.exact else precision(part)


def rounded_as_asked(number: float, part: Part) -> float:
    digits, significant = asked_digits(part)
    return float(f"{number:.{digits}g}") if significant else round(number, digits)


def imprecision(answer: Numbers, right: Numbers, part: Part) -> str | None:
    """How an answer that is not good enough falls short, if precision is all that is wrong.

    It is coarse if each entry is the key's, rounded or cut off where the student stopped.
    """
    errors, sizes = distance(answer, right), np.abs(right)
    passes = errors <= allowance(right, part)
    is_near = (passes | (errors <= _FARTHEST * sizes)).all()
    if not is_near and errors.max() > _FARTHEST * sizes.max():
        return None
    places = np.reshape([_last_place(complex(number)) for number in answer.flat], answer.shape)
    # 0.240 is typed as 0.24, and an entry that rounds to 0 shows no place at all.
    places = np.where(places > 0, places, places[places > 0].min(initial=np.inf))
    digits = typed_digits(answer)
    asked = _FLOAT_DIGITS if part.exact else _asked_significant(sizes.max(), part)
    enough = fewest_digits(right, part)
    # Judged by the largest entry, so that a guess of 0 or 1 is never a rounding.
    if digits >= enough and errors.max() <= _FARTHEST * sizes.max():
        finest = np.minimum(places, _unit_of_digit(sizes.max(), enough))
        # One number of two digits is within a unit of the key too often by chance.
        is_slight = answer.size == 1 and digits <= _FEWEST_DIGITS
        if np.all(passes | (errors <= finest / 2 if is_slight else errors < finest)):
            # 2.50 is typed as 2.5, so fewer digits may be shown than were meant.
            is_finer = np.all(passes | (errors <= _unit_of_digit(sizes, asked - 1) / 2))
            is_one_short = (digits >= asked - 1 or is_finer) and not part.exact
            return "one_digit_short" if is_one_short else "coarse"
    if not part.exact and np.all(errors <= _NEAR * allowance(right, part)):
        return "near" if is_near else None
    is_rounding = np.all(passes | (errors <= np.minimum(places / 2, _ROUGHLY * sizes)))
    return "rough" if digits >= _FEWEST_DIGITS and is_rounding else None


def typed_digits(numbers: Numbers) -> int:
    """The most significant digits that any entry shows: 3 for [4.25, 0.5]."""
    sizes = np.abs([numbers.real, numbers.imag]).flat
    return max((len(_digits(size)[0]) for size in sizes if 0 < size < math.inf), default=0)


def fewest_digits(right: Numbers, part: Part) -> int:
    """With fewer significant digits than these, a number is a rough figure or a guess."""
    if part.exact:
        return _FEWEST_DIGITS
    return max(_FEWEST_DIGITS, _asked_significant(np.abs(right).max(), part) - 2)


def _asked_significant(size: float, part: Part) -> int:
    digits, significant = asked_digits(part)
    return digits if significant else digits + 1 + math.floor(math.log10(size or 1))


def _unit_of_digit(size: NDArray[np.float64], digit: int) -> NDArray[np.float64]:
    return 10.0 ** (np.floor(np.log10(np.where(size > 0, size, 1))) + 1 - digit)


def _digits(size: float) -> tuple[str, int]:
    """The significant digits of a positive number, and the power of ten of the first."""
    digits, exponent = f"{size:.{_FLOAT_DIGITS - 1}e}".split("e")
    return digits.replace(".", "").rstrip("0"), int(exponent)


def _last_place(number: complex) -> float:
    """The value of the last digit that was typed: 0.01 for 4.25."""
    sizes = abs(number.real), abs(number.imag)
    shown = [_digits(size) for size in sizes if 0 < size < math.inf]
    return min((10.0 ** (exponent + 1 - len(digits)) for digits, exponent in shown), default=0.0)
