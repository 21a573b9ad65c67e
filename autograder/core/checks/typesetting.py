"""In a solution notebook, show arrays and lists of numbers as matrices."""

from typing import Any

import numpy as np

from ..marking import latex

_MOST_ROWS = 13


def typeset_arrays(shell: Any) -> None:
    formatter = shell.display_formatter.formatters["text/latex"]
    for kind in (np.ndarray, np.number, list):
        formatter.for_type(kind, _typeset)


def _typeset(value: Any) -> str | None:
    try:
        numbers = np.array(value, dtype=complex)
    except (TypeError, ValueError):
        return None
    return f"${latex.array(numbers, _MOST_ROWS)}$" if numbers.size and numbers.ndim < 3 else None
