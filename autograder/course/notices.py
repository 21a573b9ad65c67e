"""Tell an instructor of something that does not stop the command."""

import warnings
from collections.abc import Iterable

from ..core.errors import InputWarning
from ..core.text import listed

_MOST_NAMED = 8


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def some(items: Iterable[object]) -> str:
    """The first few, and how many more there are."""
    names = list(map(str, items))
    rest = len(names) - _MOST_NAMED
    return listed([*names[:_MOST_NAMED], f"{rest} more"] if rest > 1 else names)
