"""Answers as plain data: the only thing that leaves a student's process.

Plain data is JSON. `null` is a missing answer; booleans, numbers, text and lists stand for
themselves; anything else is an object with one key:

    complex   [real, imaginary]
    dict      [[key, value], ...]
    set       [value, ...]
    tree      a symbolic expression (see `trees`)
    figure    a plot (see `figures`)
    calls     what a function returned for each trial
    raised    the error that one such call raised
    other     a description of a value that is none of these
    modulo    in a key only: an expression, and the polynomial modulo which it counts
    lost      why the value could not be read in time
"""

from dataclasses import dataclass
from typing import Any

Plain = Any


@dataclass(frozen=True)
class Request:
    """How to read one variable. It holds nothing of the right answer."""

    name: str
    exercise: str
    form: str = "numeric"  # or "symbolic", or "figure"
    trials: list[list[Any]] | None = None
    with_picture: bool = False


def tagged(plain: Plain, tag: str) -> bool:
    return isinstance(plain, dict) and tag in plain


def is_missing(plain: Plain) -> bool:
    """Unset, or a placeholder: `...`, a list of them, or a function that returns nothing."""
    if tagged(plain, "calls"):
        plain = plain["calls"]
    return plain is None or (
        isinstance(plain, list) and bool(plain) and all(map(is_missing, plain))
    )
