"""Cheap ways to tell what a statement touches, and whether a value has changed."""

import dis
import inspect
import sys
from collections.abc import Mapping
from types import CodeType
from typing import Any

import numpy as np

from ..limits import DEFAULT_LIMITS

_SCALARS = (type(None), type(...), bool, int, float, complex, str, np.float64, np.complex128)
_LARGEST = DEFAULT_LIMITS.answer_values  # entries of a list or a table that is watched
_LARGEST_ARRAY = 10**6  # These are quick to compare, so a raised limit is allowed for.


def names_in(code: CodeType) -> set[str]:
    inner = (names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def reads(code: CodeType, name: str) -> bool:
    """Whether a statement uses the variable's value before it assigns to it."""
    for instruction in dis.get_instructions(code):
        if isinstance(instruction.argval, CodeType) and name in names_in(instruction.argval):
            return instruction.argval.co_name != name  # A function may call itself.
        if instruction.argval == name and instruction.opname.endswith(("_NAME", "_GLOBAL")):
            return instruction.opname.startswith("LOAD")
    return False


def globals_behind(value: Any, namespace: Mapping[str, Any]) -> set[str]:
    """The notebook's names that a function uses, also through the functions that it calls."""
    found: set[str] = set()
    waiting = [value]
    while waiting:
        function = waiting.pop()
        if inspect.isfunction(function) and function.__globals__ is namespace:
            new = (names_in(function.__code__) & namespace.keys()) - found
            found |= new
            waiting += [namespace[name] for name in new]
    return found


def state_of(value: Any, depth: int = 0) -> object:
    """It differs after a change in place. It runs none of the student's code."""
    kind = type(value)
    if kind in _SCALARS:
        return value
    if isinstance(value, np.ndarray):
        return value.shape, hash(value.tobytes()) if value.size <= _LARGEST_ARRAY else None
    if kind in (list, tuple, dict) and depth < 4 and len(value) <= _LARGEST:
        return [state_of(item, depth + 1) for item in (value.values() if kind is dict else value)]
    if kind.__module__.startswith("sympy.matrices.dense"):
        return value.shape, hash(tuple(value.todok().items()))
    pandas = sys.modules.get("pandas")
    if pandas and kind in (pandas.DataFrame, pandas.Series) and value.size <= _LARGEST:
        return state_of(value.to_numpy().tolist(), depth)
    return id(value)


def is_inert(value: Any, depth: int = 0) -> bool:
    """Reading it runs none of the student's code, so it cannot hang."""
    if type(value) in (list, tuple):
        return depth < 2 and len(value) < 100 and all(is_inert(item, depth + 1) for item in value)
    return type(value) in _SCALARS or (type(value) is np.ndarray and value.dtype.kind in "ifc")
