"""Remember what pure functions gave for small arrays and other plain values.

Much of a class gives the same answer, and a sheet is marked again after each replay.
"""

import functools
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any, TypeVar, cast

import numpy as np

from ..spec.model import Part

LONGEST_REMEMBERED = 5000  # characters or bytes of one value, so that the memory stays small
_MOST_REMEMBERED = 4096  # calls of each function: enough for the sheets that are marked at a time
_MOST_ITEMS = 50  # of a list, which is slower to tell apart than an array

Function = TypeVar("Function", bound=Callable[..., Any])


class ByIdentity:
    """For a long-lived object whose methods are remembered."""


class _NotRemembered(Exception):
    pass


class _Call:
    """It holds its arguments, so that no other object can take over the id of one."""

    __slots__ = ("arguments", "_key")

    def __init__(self, arguments: tuple[Any, ...]) -> None:
        self.arguments, self._key = arguments, tuple(map(_as_key, arguments))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: Any) -> bool:
        return bool(self._key == other._key)


def _as_key(value: Any) -> Hashable:
    """Equal only for values that no function can tell apart: 1 is not 1.0, nor 0.0 -0.0."""
    kind: Any = type(value)
    if kind is Part or isinstance(value, ByIdentity):
        return id(value)
    if kind is np.ndarray and value.dtype.kind in "ifc" and value.nbytes < LONGEST_REMEMBERED:
        return value.dtype, value.shape, value.tobytes()
    if kind is str and len(value) < LONGEST_REMEMBERED:
        return str(value)
    if kind in (int, Fraction):
        return kind, value
    if isinstance(value, (float, complex)):
        return kind, repr(value)
    if kind in (list, tuple, dict) and len(value) <= _MOST_ITEMS:
        return kind, *map(_as_key, value.items() if kind is dict else value)
    raise _NotRemembered


def remembered(function: Function) -> Function:
    """A call with any other sort of argument is simply made. No caller may change a result."""
    recall = functools.lru_cache(_MOST_REMEMBERED)(lambda call: function(*call.arguments))

    @functools.wraps(function)
    def remembering(*arguments: Any) -> Any:
        try:
            call = _Call(arguments)
        except _NotRemembered:
            call = None
        return recall(call) if call else function(*arguments)

    return cast(Function, remembering)
