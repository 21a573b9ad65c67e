"""Draw a given value from its range."""

import functools
import math
import random
from fractions import Fraction
from typing import Any

from ..core.spec.model import Given
from ..core.values import as_python, as_stored

_FAR = 3  # times; a misplaced decimal point is ten
_NOT_NUMBERS = "'vary' needs numbers without quotes, or lists like the value"


def draw(given: Given, source: random.Random) -> Any:
    """Raises ValueError if the range does not fit the value."""
    assert given.vary
    return _draw(given.value, [given.vary.min, given.vary.max, given.vary.step], source)


def possible_values(given: Given) -> int:
    """How many different values `draw` can give, from a range that fits."""
    assert given.vary
    return _possible(given.value, [given.vary.min, given.vary.max, given.vary.step])


def far_outside(given: Given) -> list[Any]:
    """The value's entries that are several times too large or too small for their range."""
    if not given.vary or given.vary.then:  # `then` replaces what is drawn.
        return []
    return _far_outside(given.value, [given.vary.min, given.vary.max])


def _far_outside(value: Any, bounds: list[Any]) -> list[Any]:
    if isinstance(value, list):
        return [
            far for i, item in enumerate(value) for far in _far_outside(item, _of_entry(bounds, i))
        ]
    number, low, high = map(as_python, (value, *bounds))
    smallest = 0 if low <= 0 <= high else min(abs(low), abs(high))
    is_near = smallest / _FAR <= abs(number) <= _FAR * max(abs(low), abs(high))
    return [] if is_near or not number else [value]


def _possible(value: Any, bounds: list[Any]) -> int:
    if isinstance(value, list):
        return math.prod(_possible(item, _of_entry(bounds, i)) for i, item in enumerate(value))
    return 1 if value == 0 else _steps(value, *bounds)[2]


def _of_entry(bounds: list[Any], index: int) -> list[Any]:
    return [bound[index] if isinstance(bound, list) else bound for bound in bounds]


@functools.lru_cache(maxsize=1024, typed=True)
def _steps(value: Any, *bounds: Any) -> tuple[Fraction, Fraction, int]:
    """The lowest value, the step, and how many values there are."""
    if not all(type(as_python(item)) in (int, float, Fraction) for item in (value, *bounds)):
        raise ValueError(_NOT_NUMBERS)
    low, high, step = (Fraction(str(bound)) for bound in bounds)
    if value != 0 and (step <= 0 or high < low):
        raise ValueError("'vary' needs min at most max, and a positive step")
    return low, step, (high - low) // (step or 1) + 1


def _draw(value: Any, bounds: list[Any], source: random.Random) -> Any:
    if isinstance(value, list):
        if any(isinstance(bound, list) and len(bound) != len(value) for bound in bounds):
            raise ValueError("a list in 'vary' must be as long as the value")
        return [_draw(item, _of_entry(bounds, index), source) for index, item in enumerate(value)]
    if any(isinstance(item, list | dict) for item in (value, *bounds)):
        raise ValueError(_NOT_NUMBERS)
    steps = _steps(value, *bounds)[2]
    # Of Random's methods, only random() is promised to give the same numbers in every Python.
    return 0 if value == 0 else _at(int(source.random() * steps), value, *bounds)


@functools.lru_cache(maxsize=1 << 14, typed=True)
def _at(index: int, value: Any, *bounds: Any) -> Any:
    low, step, _ = _steps(value, *bounds)
    drawn = low + step * index
    exact = drawn.denominator == 1 or any(isinstance(item, str) for item in (value, *bounds))
    return as_stored(drawn) if exact else float(drawn)
