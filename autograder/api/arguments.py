"""Check a call against the function's own annotations, since a notebook has no type checker."""

import functools
import inspect
import numbers
import re
import types
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, ParamSpec, TypeVar

from ..core.errors import UsageError

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")
_WIDER: dict[Any, Any] = {int: numbers.Integral, float: numbers.Real}  # NumPy's numbers too


def checked(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Make an argument of the wrong type raise UsageError, so `practice="no"` is never true."""

    @functools.wraps(function)
    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        hints = typing.get_type_hints(function)
        bound = inspect.signature(function).bind(*arguments, **keywords)
        for name, value in bound.arguments.items():
            if not _fits(value, hints[name]):
                wanted = inspect.formatannotation(hints[name])
                raise UsageError(
                    f"`{name}` cannot be {value!r:.40}. It takes "
                    f"{re.sub(r'[a-z_.]+[.]', '', wanted)}; see help({function.__name__})."
                )
        return function(*arguments, **keywords)

    return call


def _fits(value: Any, hint: Any) -> bool:
    origin, inner = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return any(_fits(value, option) for option in inner)
    if not isinstance(value, _WIDER.get(hint) or origin or hint):
        return False
    if origin is Mapping:
        return all(_fits(item, inner[1]) for item in value.values())
    # An iterator is left alone, since to look would use it up.
    has_items = origin in (Sequence, Iterable) and not isinstance(value, Iterator)
    return not has_items or all(_fits(item, inner[0]) for item in value)
