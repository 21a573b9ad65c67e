"""Put a right value into the form that the student's later code expects of their own."""

import functools
import inspect
import sys
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
import sympy


def in_container_of(own: Any, right: Any, namespace: Mapping[str, Any]) -> Any:
    """`right` with the type, layout, labels and symbols of `own`, as far as they fit."""
    if callable(right) and not isinstance(right, sympy.Basic):
        return _like_function(own, right, namespace)
    return _like(own, _in_own_symbols(right, own, namespace))


def _like(own: Any, right: Any) -> Any:
    if isinstance(right, str):
        return right
    if isinstance(own, sympy.Poly):
        return sympy.Poly(right, *own.gens)
    if isinstance(own, sympy.Lambda):
        return sympy.Lambda(own.variables, right)
    if isinstance(own, sympy.Equality):
        return sympy.Eq(right, 0) if own.rhs == 0 else sympy.Eq(own.lhs, right)
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(own, pandas.Series | pandas.DataFrame):
        values = _array(own.to_numpy(), right)
        if values.shape != own.shape:
            return type(own)(values)
        return type(own)(values, *own.axes)
    if isinstance(own, sympy.MatrixBase):
        return type(own)(_laid_out(_entries(right), own.shape).tolist())
    if isinstance(own, np.ndarray):
        values = _array(own, right)
        return np.asmatrix(values) if isinstance(own, np.matrix) else values
    if isinstance(own, dict):
        items = _like(list(own.values()), right)
        return dict(zip(own, items, strict=True)) if len(items) == len(own) else items
    if isinstance(own, list | tuple) and len(set(map(_shape, own))) > 1 and len(own) == len(right):
        return (tuple if isinstance(own, tuple) else list)(map(_like, own, right))
    if isinstance(own, list | tuple) and own:
        rows = np.atleast_1d(_laid_out(_entries(right), _shape(own)))
        return (tuple if isinstance(own, tuple) else list)(_like(own[0], row) for row in rows)
    if isinstance(right, np.ndarray) and right.ndim:
        return _array(np.zeros(0), right)
    return _scalar(own, right.item() if isinstance(right, np.ndarray) else right)


def _scalar(own: Any, right: Any) -> Any:
    if isinstance(own, sympy.Basic) or getattr(right, "free_symbols", None):
        return sympy.sympify(right)
    if isinstance(right, list | tuple | sympy.MatrixBase):
        return right
    if isinstance(own, Fraction):
        return Fraction(str(right))
    number = complex(right)
    if isinstance(own, int) and number == round(number.real):
        return round(number.real)
    value = number if number.imag or isinstance(own, complex) else number.real
    return np.array(value)[()] if isinstance(own, np.generic) else value


def _entries(right: Any) -> np.ndarray:
    return np.array(right.tolist() if hasattr(right, "tolist") else right, dtype=object)


def _shape(own: Any) -> tuple[int, ...]:
    if isinstance(own, list | tuple):
        return (len(own), *(_shape(own[0]) if own else ()))
    return tuple(getattr(own, "shape", ()))


def _laid_out(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """As a row or a column like the student's, and transposed if their table is."""
    lengths = tuple(length for length in shape if length != 1)
    values = values.squeeze()
    for way in (values, values.T):
        if way.shape == lengths:
            return way.reshape(shape)
    return values


def _array(own: np.ndarray, right: Any) -> np.ndarray:
    values = _laid_out(_entries(right), own.shape)
    if own.dtype == object and any(isinstance(item, sympy.Basic) for item in own.flat):
        return values
    numbers = values.astype(complex)
    return numbers if numbers.imag.any() or own.dtype.kind == "c" else numbers.real.copy()


def _in_own_symbols(right: Any, own: Any, namespace: Mapping[str, Any]) -> Any:
    """Two symbols of one name differ to SymPy if their assumptions do."""
    if isinstance(right, list | tuple):
        return [_in_own_symbols(item, own, namespace) for item in right]
    if not (wanted := getattr(right, "free_symbols", None)):
        return right
    used = {str(symbol): symbol for symbol in getattr(own, "free_symbols", ())}
    theirs = {symbol: used.get(str(symbol), namespace.get(str(symbol))) for symbol in wanted}
    return right.xreplace({a: b for a, b in theirs.items() if isinstance(b, sympy.Symbol)})


def _like_function(own: Any, right: Callable[..., Any], namespace: Mapping[str, Any]) -> Any:
    """It takes the student's names for its arguments, and arrays if the student's may have."""
    signature = inspect.signature(own)

    @functools.wraps(own)
    def replacement(*arguments: Any, **named: Any) -> Any:
        if named:
            arguments = signature.bind(*arguments, **named).args
        try:
            result = right(*arguments)
        except (TypeError, ValueError):
            result = np.vectorize(right)(*arguments)
        return result if isinstance(result, float) else _in_own_symbols(result, None, namespace)

    return replacement
