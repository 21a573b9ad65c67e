"""One of a few words, or several of them."""

import re
from collections.abc import Iterator
from typing import Any

from ...answers import Plain
from ...errors import Malformed, NoAnswer
from ...spec.model import Part
from ...text import listed
from ..reading.guessing import words_meant
from ..reading.numbers import describe
from ..reading.typed import is_blank_text
from ..rules import Step, for_each_right
from .base import COMMON_OPTIONS, Kind, Value


def _folded(text: str) -> str:
    return " ".join(text.casefold().replace("’", "'").split()).strip(".!'\" ")


def _spellings(part: Part) -> dict[str, str]:
    synonyms = {_folded(word): c for c in part.choices for word in part.synonyms.get(c, [])}
    return synonyms | {_folded(choice): choice for choice in part.choices}


def _offered(part: Part, last: str = "or") -> str:
    return listed([f'"{choice}"' for choice in part.choices], last)


def _forms(plain: Any) -> list[str]:
    match plain:
        case [only] | {"tree": [["sym", only]]}:
            return _forms(only)
        case bool():
            return ["true", "yes"] if plain else ["false", "no"]
        case int() | float():
            as_truth = _forms(bool(plain)) if plain in (0, 1) else []
            return [str(plain), str(plain).removesuffix(".0"), *as_truth]
    return [_folded(plain)] if isinstance(plain, str) else []


class _Picked(Kind[Value]):
    """Its value is made of the part's `choices`, as the spec spells them."""

    options = COMMON_OPTIONS | {"choices", "synonyms"}
    required = frozenset({"choices"})
    differs_between_variants = False
    can_be_guessed = True

    def matches(self, answer: Value, right: Value, part: Part) -> bool:
        return answer == right

    def as_argument(self, value: Value, part: Part) -> Value:
        return value


class Choice(_Picked[str]):
    """One of the part's words or their synonyms, in any case."""

    def read(self, plain: Plain, part: Part, like: str | None = None) -> str:
        spellings = _spellings(part)
        for form in (form for form in _forms(plain) if form in spellings):
            return spellings[form]
        failure = NoAnswer if isinstance(plain, str) and is_blank_text(plain) else Malformed
        found = describe(plain)
        raise failure(f"Expected {_offered(part)}, but found {found}. Write just the word.")

    def guesses(self, plain: Plain, right: str, part: Part) -> Iterator[Plain]:
        """The one choice that it names. The choices' own words outweigh their synonyms."""
        text, own = " ".join(_forms(plain)), {_folded(choice): choice for choice in part.choices}
        found = (words_meant(text, spellings) for spellings in (_spellings(part), own))
        return iter(next((named for named in found if len(named) == 1), ()))

    def as_replacement(self, native: Any, answer: str | None, right: str, part: Part) -> str:
        return right

    def expects(self, part: Part, right: str) -> str:
        return _offered(part)

    def show(self, value: str) -> str:
        return value

    def wrong_answers(self, plain: Plain, right: str, part: Part) -> Iterator[Plain]:
        return (choice for choice in part.choices if choice != right)


class Choices(_Picked[list[str]]):
    """Several of the words. A wrong pick cancels a right one."""

    def read(self, plain: Plain, part: Part, like: list[str] | None = None) -> list[str]:
        items = plain["set"] if isinstance(plain, dict) and "set" in plain else plain
        if isinstance(items, str) and _folded(items) not in _spellings(part):
            words = re.split("[,;]", "" if _folded(items) == "none" else items)
            items = [word for word in words if word.strip()]
        picked = {Choice().read(x, part) for x in (items if isinstance(items, list) else [items])}
        return [choice for choice in part.choices if choice in picked]

    def findings(self, answer: list[str], right: list[str], part: Part) -> Iterator[Step]:
        found = len(set(answer) & set(right))
        is_blanket = len(answer) == len(part.choices)
        share = 0 if is_blanket else max(0, 2 * found - len(answer)) / max(1, len(right))
        fault = "Some that do not apply are picked." if found < len(answer) else "Some are missing."
        yield for_each_right(share, part, fault)

    def expects(self, part: Part, right: list[str]) -> str:
        return f"a list of all that apply, from {_offered(part, 'and')}"

    def show(self, value: list[str]) -> str:
        return ", ".join(value) or "none"

    def wrong_answers(self, plain: Plain, right: list[str], part: Part) -> Iterator[Plain]:
        yield [choice for choice in part.choices if choice not in right]
