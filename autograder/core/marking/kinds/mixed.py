"""Any plain result, compared as it stands: for a function whose results are unlike each other.

It may be a number, an array, a word, a flag, NaN, None, an empty list, or a tuple of these.
"""

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed
from ...spec.model import Part
from ..comparing.tolerance import precision, within
from ..reading.layouts import without_labels
from ..reading.numbers import describe, show_numbers
from .array_kind import NUMERIC_OPTIONS
from .base import Kind

# In a list of one, since None is a result too.
Boxed = list[Any]


class Mixed(Kind[Boxed]):
    options = NUMERIC_OPTIONS
    differs_between_variants = False

    def read(self, plain: Plain, part: Part, like: Boxed | None = None) -> Boxed:
        return [_python(without_labels(plain))]

    def matches(self, answer: Boxed, right: Boxed, part: Part) -> bool:
        return _is_same(answer[0], right[0], part)

    def as_argument(self, value: Boxed, part: Part) -> Any:
        return _with_arrays(value[0])

    def cases(self, value: Boxed, part: Part) -> list[tuple[Any, Sequence[Any]]]:
        return [(self.as_argument(value, part), ())]

    def expects(self, part: Part, right: Boxed) -> str:
        return f"what the question describes, with numbers to {precision(part)}"

    def show(self, value: Boxed) -> str:
        if (numbers := _array(value[0])) is not None and numbers.size:
            return show_numbers(numbers)
        if isinstance(value[0], list):
            return f"[{', '.join(self.show([item]) for item in value[0])}]"
        return repr(value[0])


def _python(plain: Plain) -> Any:
    if isinstance(plain, list):
        return [_python(item) for item in plain]
    if isinstance(plain, dict) and "complex" in plain:
        return complex(*plain["complex"])
    if isinstance(plain, dict):
        raise Malformed(f"Expected numbers, words or a tuple of them, but found {describe(plain)}.")
    return plain


def _is_numeric(value: Any) -> bool:
    if isinstance(value, list):
        return all(map(_is_numeric, value))
    return isinstance(value, int | float | complex) and not isinstance(value, bool)


def _array(value: Any) -> Any:
    with contextlib.suppress(ValueError):
        return np.array(value, dtype=complex) if _is_numeric(value) else None
    return None


def _with_arrays(value: Any) -> Any:
    if (numbers := _array(value)) is not None:
        return (numbers if numbers.imag.any() else numbers.real)[()]
    return tuple(map(_with_arrays, value)) if isinstance(value, list) else value


def _is_same(answer: Any, right: Any, part: Part) -> bool:
    ours, theirs = _array(right), _array(answer)
    if ours is not None and theirs is not None:
        ours, theirs = ours.squeeze(), theirs.squeeze()
        if ours.shape != theirs.shape:
            return ours.size == theirs.size == 0
        finite = np.isfinite(ours)
        others = (np.isnan(ours) & np.isnan(theirs)) | (ours == theirs)
        return bool(others[~finite].all() and within(theirs[finite], ours[finite], part).all())
    if isinstance(right, list):
        is_alike = isinstance(answer, list) and len(answer) == len(right)
        return is_alike and all(_is_same(a, r, part) for a, r in zip(answer, right, strict=True))
    if isinstance(right, str):
        return isinstance(answer, str) and answer.casefold().strip(" .") == right.casefold().strip(
            " ."
        )
    return bool(answer == right)  # A flag may be True or 1.
