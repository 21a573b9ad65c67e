"""The line that opens a solution's function in a notebook, with its default arguments."""

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..core.marking.key import defaults_of


def parameter_list(names: Sequence[str], defaults: Mapping[str, str]) -> str:
    """A default before a parameter that has none could never be used, and is dropped."""
    first = max((place + 1 for place, name in enumerate(names) if name not in defaults), default=0)
    return ", ".join([*names[:first], *(f"{name}={defaults[name]}" for name in names[first:])])


def written_defaults(arguments: ast.arguments) -> dict[str, ast.expr]:
    last = arguments.args[len(arguments.args) - len(arguments.defaults) :]
    pairs = zip(
        last + arguments.kwonlyargs, arguments.defaults + arguments.kw_defaults, strict=False
    )
    return {argument.arg: default for argument, default in pairs if default}


def public_defaults(function: Callable[..., Any]) -> dict[str, str]:
    """For a handout, which has none of the solution's names: what is no literal is `None`."""
    return {name: _literal(value) for name, value in defaults_of(function).items()}


def _literal(value: Any) -> str:
    text = repr(value.tolist() if hasattr(value, "tolist") else value)
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return "None"
    return text
