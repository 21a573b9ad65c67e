"""The SymPy symbols that an exercise is given."""

import re
from typing import Any, Literal

Domain = Literal["real", "positive", "negative", "integer", "positive_integer", "complex"]


def expand(names: str) -> list[str]:
    """SymPy's notation for a range: `f1:4` is f1, f2 and f3."""
    if match := re.fullmatch(r"(\D+)(\d{1,2}):(\d{1,2})", names):
        return [f"{match[1]}{number}" for number in range(int(match[2]), int(match[3]))]
    return [names]


def assumptions(domain: str) -> dict[str, bool]:
    return dict.fromkeys(domain.split("_"), True)


def make_symbol(name: str, domain: str) -> Any:
    import sympy

    return sympy.Symbol(name, **assumptions(domain))
