"""Given data and trials, stored as JSON.

The text "7/6" stands for the fraction, and "1+2j" for the complex number. A function of the
solution file is `{"function": name, "source": all the code that it needs}`.
"""

import re
from fractions import Fraction
from typing import Any

FRACTION = re.compile(r"[-+]?\d{1,30} ?/ ?0*[1-9]\d{0,30}")
_REAL = r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?"
_COMPLEX = re.compile(rf"[-+]?({_REAL} ?[-+] ?)?{_REAL}j")


def as_python(value: Any) -> Any:
    """A fresh copy of a stored value, as solutions and students see it."""
    if isinstance(value, list):
        return [as_python(item) for item in value]
    if isinstance(value, str) and FRACTION.fullmatch(value):
        return Fraction(value.replace(" ", ""))
    if isinstance(value, str) and _COMPLEX.fullmatch(value):
        return complex(value.replace(" ", ""))
    if isinstance(value, dict) and "source" in value:
        names: dict[str, Any] = {}
        exec(value["source"], names)  # The author's own code, never a student's.
        return names[value["function"]]
    return value


def as_stored(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [as_stored(item) for item in value]
    if isinstance(value, dict):
        return {key: as_stored(item) for key, item in value.items()}
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else str(value)
    return value


def flatten(value: Any) -> list[Any]:
    if isinstance(value, list):
        return [leaf for item in value for leaf in flatten(item)]
    return [value]
