"""One of a few words."""

from typing import Any

from ...answers import Plain
from ...errors import Malformed
from ...spec.model import Part
from ...text import listed
from ..numbers import describe
from .base import COMMON_OPTIONS, Kind


def _folded(word: str) -> str:
    return " ".join(word.casefold().split()).strip(".!'\" ")


def _offered(part: Part) -> str:
    return listed([f'"{choice}"' for choice in part.choices], "or")


class Choice(Kind):
    options = COMMON_OPTIONS | {"choices", "synonyms"}
    required = frozenset({"choices"})

    def read(self, plain: Plain, part: Part, like: Any = None) -> str:
        while isinstance(plain, list) and len(plain) == 1:
            plain = plain[0]
        words = {_folded(w): c for c in part.choices for w in part.synonyms.get(c, [])}
        words |= {_folded(choice): choice for choice in part.choices}
        if isinstance(plain, bool):
            spellings = ["true", "yes"] if plain else ["false", "no"]
        elif isinstance(plain, int | float):
            spellings = [str(plain), str(plain).removesuffix(".0")]
        else:
            spellings = [_folded(plain)] if isinstance(plain, str) else []
        for spelling in spellings:
            if spelling in words:
                return words[spelling]
        raise Malformed(f"Expected {_offered(part)}, but found {describe(plain)}.")

    def credit(self, answer: str, right: str, part: Part) -> float:
        return float(answer == right)

    def as_argument(self, value: str, part: Part) -> str:
        return value

    def expects(self, part: Part, right: str) -> str:
        return _offered(part)

    def show(self, value: str) -> str:
        return value
