"""Read plain data as an array of numbers, and write such an array for a person."""

import contextlib
import re
from typing import Any

import numpy as np

from ..answers import Plain, tagged
from ..errors import Malformed
from ..text import code, count
from .tolerance import Numbers

DECIMAL_COMMA = "Python needs a decimal point, not a decimal comma: it reads `0,5` as two numbers."


def read_numbers(plain: Plain, percent: bool = False) -> Numbers:
    nested = _nested(plain, percent)
    try:
        numbers = np.array(nested, dtype=complex)
    except ValueError:
        numbers = _stack(nested)
    except OverflowError:
        numbers = np.array(np.inf, dtype=complex)
    if numbers.size == 0:
        raise Malformed("This is empty.")
    if not np.isfinite(numbers).all() or np.abs(numbers.real).max() > 1e300:
        raise Malformed("This holds NaN or infinity. Look for a division by zero or an overflow.")
    return numbers


def _stack(nested: Any) -> Numbers:
    """Rows in different containers, such as a flat list followed by column vectors."""
    if not isinstance(nested, list):
        return np.array(nested, dtype=complex)
    rows = [_stack(row).squeeze() for row in nested]
    if len({row.shape for row in rows}) > 1:
        raise Malformed("Its rows differ in length.")
    return np.array(rows, dtype=complex)


def _nested(plain: Plain, percent: bool) -> Any:
    if type(plain) in (float, int):
        return plain
    if isinstance(plain, list):
        return [_nested(item, percent) for item in plain]
    if isinstance(plain, str):
        return _from_text(plain, percent)
    if tagged(plain, "complex"):
        return complex(*plain["complex"])
    if tagged(plain, "set") and len(plain["set"]) == 1:
        return _nested(plain["set"][0], percent)
    raise Malformed(f"Expected numbers, but found {describe(plain)}.")


def _from_text(text: str, percent: bool) -> complex:
    cleaned = re.sub(r"\s*([-+/%])\s*", r"\1", text.strip().replace("\N{MINUS SIGN}", "-"))
    if re.fullmatch(r"[-+]?\d+,\d+%?", cleaned):
        raise Malformed(DECIMAL_COMMA)
    scale = 100 if cleaned.endswith("%") and not percent else 1
    top, slash, bottom = cleaned.removesuffix("%").partition("/")
    with contextlib.suppress(ValueError, ZeroDivisionError, OverflowError):
        if slash:
            return float(top) / float(bottom) / scale
        return complex(re.sub(r"i$", "j", top)) / scale
    raise Malformed(f"Expected a number, but found {describe(text)}.")


def describe(plain: Plain) -> str:
    """What a value is, for a message that says it is the wrong sort of thing."""
    if plain is None:
        return "a placeholder (`...` or `None`)"
    if isinstance(plain, bool):
        return f"`{plain}`"
    if isinstance(plain, str):
        return f"the text {code(plain, 60)}"
    if isinstance(plain, list):
        return "a list"
    if tagged(plain, "other"):
        return code(plain["other"])
    names = {
        "set": "a set, which has no order",
        "dict": "a dictionary",
        "tree": "an expression",
        "figure": "a figure",
        "calls": "a function",
    }
    return next((name for tag, name in names.items() if tagged(plain, tag)), "a number")


def describe_shape(shape: tuple[int, ...]) -> str:
    if not shape:
        return "one number"
    if len(shape) == 1:
        return f"a vector of {count(shape[0], 'number')}"
    return f"a {' × '.join(map(str, shape))} {'matrix' if len(shape) == 2 else 'array'}"


def show_number(number: complex) -> str:
    if abs(number.imag) <= 1e-12 * abs(number.real):
        return f"{number.real + 0:.7g}"
    return f"{number.real + 0:.7g}{number.imag:+.7g}j"


def show_numbers(numbers: Numbers) -> str:
    def show(item: Any) -> str:
        return f"[{', '.join(map(show, item))}]" if isinstance(item, list) else show_number(item)

    return "\n".join(map(show, numbers.tolist())) if numbers.ndim == 2 else show(numbers.tolist())
