"""Draw a given value from its range."""

import random
from fractions import Fraction
from typing import Any

from ..core.spec.model import Given
from ..core.values import as_python, as_stored


def draw(given: Given, source: random.Random) -> Any:
    """Raises ValueError if the range does not fit the value."""
    assert given.vary
    return _draw(given.value, [given.vary.min, given.vary.max, given.vary.step], source)


def _draw(value: Any, bounds: list[Any], source: random.Random) -> Any:
    if isinstance(value, list):
        if any(isinstance(bound, list) and len(bound) != len(value) for bound in bounds):
            raise ValueError("a list in 'vary' must be as long as the value")
        return [
            _draw(item, [b[index] if isinstance(b, list) else b for b in bounds], source)
            for index, item in enumerate(value)
        ]
    if not all(type(as_python(item)) in (int, float, Fraction) for item in (value, *bounds)):
        raise ValueError("'vary' needs numbers, or lists like the value")
    if value == 0:
        return 0
    low, high, step = (Fraction(str(bound)) for bound in bounds)
    if step <= 0 or high < low:
        raise ValueError("'vary' needs min at most max, and a positive step")
    # Of Random's methods, only random() is promised to give the same numbers in every Python.
    drawn = low + step * int(source.random() * ((high - low) // step + 1))
    exact = drawn.denominator == 1 or any(isinstance(item, str) for item in (value, *bounds))
    return as_stored(drawn) if exact else float(drawn)
