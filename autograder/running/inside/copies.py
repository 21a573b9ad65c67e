"""Copy a value out of a student's process, and rebuild it without running any of their code."""

import base64
import builtins
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

_MOST_BYTES, _MOST_ITEMS, _DEEPEST = 24_000_000, 1_000_000, 50
_CONTAINERS: dict[str, Any] = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset}
_MAKERS: dict[str, Any] = {kind.__name__: kind for kind in (Fraction, Decimal, complex, range)}
_MAKERS["bytes"] = base64.b64decode


class Uncopied:
    """In place of an object that cannot be copied. It equals nothing."""

    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __repr__(self) -> str:
        return f"<a {self.kind}>"

    def __bool__(self) -> bool:
        raise TypeError(f"{self!r} cannot be copied")


class Copier:
    """`functions` gains each callable, which is copied as its place there."""

    def __init__(self, functions: list[Any]) -> None:
        self._functions, self._items, self._bytes = functions, 0, 0

    def copy(self, value: Any) -> Any:
        try:
            return self._copy(value, 0)
        except Exception:
            return ["uncopied", type(value).__name__]

    def _copy(self, value: Any, depth: int) -> Any:
        self._items += 1
        self._bytes += value.nbytes if isinstance(value, np.ndarray) else sys.getsizeof(value)
        if self._items > _MOST_ITEMS or self._bytes > _MOST_BYTES or depth > _DEEPEST:
            raise OverflowError
        kind = type(value)

        def each(items: Any) -> list[Any]:
            return [self._copy(item, depth + 1) for item in items]

        if value is None or kind in (bool, float, str):
            return value
        if kind in (np.ndarray, np.matrix) or isinstance(value, np.generic):
            array, form = (
                np.asarray(value),
                "scalar" if isinstance(value, np.generic) else kind.__name__,
            )
            if array.dtype.names:
                raise TypeError
            data = each(array.flat) if array.dtype.hasobject else _text(array.tobytes())
            return ["array", form, array.dtype.str, array.shape, data]
        if pandas := _of_pandas(value, each):
            return pandas
        for name, container in _CONTAINERS.items():
            if kind is container:
                return [name, each(value)]
        if isinstance(value, dict) and kind.__module__ in ("builtins", "collections"):
            return ["dict", each(value.items())]
        return _simple(value) or self._other(value)

    def _other(self, value: Any) -> Any:
        if not callable(value) or isinstance(value, type):
            return ["uncopied", type(value).__name__]
        self._functions.append(value)
        about = [str(getattr(value, name, "") or "")[:5000] for name in ("__name__", "__doc__")]
        return ["function", len(self._functions) - 1, *about]


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _simple(value: Any) -> Any:
    kind: Any = type(value)
    if kind in (int, Fraction, Decimal):
        return [kind.__name__, hex(value) if kind is int else str(value)]
    if kind is complex:
        return ["complex", value.real, value.imag]
    if kind is range:
        return ["range", value.start, value.stop, value.step]
    if kind is type and any(value is known for known in vars(builtins).values()):
        return ["type", value.__name__]
    return ["bytes", _text(value)] if kind is bytes else ["..."] if value is ... else None


def _of_pandas(value: Any, each: Callable[[Any], list[Any]]) -> Any:
    if not (pd := sys.modules.get("pandas")):
        return None
    if type(value) is pd.DataFrame:
        columns = [value.iloc[:, n].reset_index(drop=True) for n in range(value.shape[1])]
        return ["DataFrame", *each([columns, value.index, value.columns])]
    if type(value) is pd.RangeIndex:
        return ["RangeIndex", *each([range(value.start, value.stop, value.step), value.name])]
    if type(value) is pd.MultiIndex:
        return ["MultiIndex", *each([list(value), list(value.names)])]
    if type(value) is pd.Series or isinstance(value, pd.Index):
        data = value.to_numpy() if isinstance(value.dtype, np.dtype) else value.tolist()
        index = value.index if type(value) is pd.Series else None
        return ["Series", *each([data, str(value.dtype), value.name, index])]
    return ["NA"] if value is pd.NA else None


class Rebuilder:
    """Whatever it is given may be forged. `function` makes the stand-in for a student's."""

    def __init__(self, function: Callable[[int, str, str], Any]) -> None:
        self._function = function
        self.uncopied: list[str] = []  # the types of the objects that did not come

    def rebuild(self, copy: Any) -> Any:
        try:
            return self._rebuild(copy)
        except Exception:
            return self._rebuild(["uncopied", "value"])

    def _rebuild(self, copy: Any) -> Any:
        match copy:
            case None | bool() | float() | str():
                return copy
            case ["int", str(digits)]:
                return int(digits, 16)
            case [str(name), list(items)] if name in _CONTAINERS:
                return _CONTAINERS[name](map(self._rebuild, items))
            case ["dict", list(pairs)]:
                return dict(map(self._rebuild, pairs))
            case ["array", form, str(dtype), list(shape), data]:
                array = self._array(np.dtype(dtype), data).reshape(shape)
                return (
                    array[()]
                    if form == "scalar"
                    else np.asmatrix(array)
                    if form == "matrix"
                    else array
                )
            case ["function", int(place), str(name), str(doc)]:
                return self._function(place, name, doc)
            case ["DataFrame" | "Series" | "RangeIndex" | "MultiIndex" | "NA" as name, *parts]:
                return _as_pandas(name, *map(self._rebuild, parts))
            case ["uncopied", str(kind)]:
                self.uncopied.append(kind[:50])
                return Uncopied(kind[:50])
        return _as_simple(*copy)

    def _array(self, dtype: Any, data: Any) -> Any:
        if not dtype.hasobject:
            return np.frombuffer(base64.b64decode(data), dtype).copy()
        array = np.empty(len(data), dtype=object)
        for place, item in enumerate(data):
            array[place] = self._rebuild(item)
        return array


def _as_simple(name: str, *parts: Any) -> Any:
    if name == "type" and isinstance(kind := getattr(builtins, parts[0]), type):
        return kind
    return ... if name == "..." else _MAKERS[name](*parts)


def _as_pandas(name: str, *parts: Any) -> Any:
    import pandas as pd

    if name == "NA":
        return pd.NA
    if name == "RangeIndex":
        return pd.RangeIndex(parts[0], name=parts[1])
    if name == "MultiIndex":
        return pd.MultiIndex.from_tuples(parts[0], names=parts[1])
    if name == "Series":
        data, dtype, label, index = parts
        made = pd.Index(data, dtype=dtype, name=label)
        return made if index is None else pd.Series(data, index, dtype, label)
    columns, index, labels = parts
    frame = pd.DataFrame(dict(enumerate(columns)), index=range(len(index)))
    return frame.set_axis(index).set_axis(labels, axis=1)
