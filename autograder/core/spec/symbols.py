"""The SymPy symbols that an exercise is given."""

import re
from typing import Any, Literal

Named = Literal["real", "positive", "negative", "integer", "positive_integer", "complex"]
Domain = Named | list[float]  # or the two ends of a range


def expand(names: str) -> list[str]:
    """SymPy's notation for a range: `f1:4` is f1, f2 and f3."""
    if match := re.fullmatch(r"(\D+)(\d{1,2}):(\d{1,2})", names):
        return [f"{match[1]}{number}" for number in range(int(match[2]), int(match[3]))]
    return [names]


def assumptions(domain: Domain) -> dict[str, bool]:
    if isinstance(domain, list):
        domain = "positive" if min(domain) >= 0 else "negative" if max(domain) <= 0 else "real"
    return dict.fromkeys(domain.split("_"), True)


def make_symbol(name: str, domain: Domain) -> Any:
    import sympy

    return sympy.Symbol(name, **assumptions(domain))
