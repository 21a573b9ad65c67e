"""One of a few words, alone or inside a sentence."""

import os
import re
from collections.abc import Iterator
from typing import Any

from ...answers import Plain
from ...errors import Malformed, NoAnswer
from ...spec.model import Part
from ...text import listed
from .. import slips
from ..numbers import describe
from ..typed import is_blank_text
from .base import COMMON_OPTIONS, Kind, Verdict

_NEGATIONS = set(
    "not no never neither nor cannot isnt doesnt wont dont didnt cant arent stop stops stopped "
    "hardly barely negative zero false wrong non unlikely".split()
)
_HEDGE = re.compile(r"\b(or|either|maybe|perhaps|possibly|might|may|could|unsure|whether|if)\b|\?")
# A reason follows its conclusion, or comes before "so".
_REASON = re.compile(r"\(.*?\)|\b(since|because|as|given)\b.*?(?=[,;:] |\b(so|hence|thus)\b|$)")
_CONCLUSION = re.compile(r"\b(?:so|hence|thus|therefore)\b|->|=>|→|⇒")
_CLAUSE = re.compile(r"[,;:.!]|\b(?:but|and|while|though|although)\b| - ")
_SHORTEST_MISSPELT = 6
_AGREES = {"it is": "yes", "it does": "yes", "it is not": "no", "it isn't": "no"}


def _folded(text: str) -> str:
    return " ".join(text.casefold().replace("’", "'").split()).strip(".!'\" ")


def _stems(text: str) -> list[str]:
    words = re.findall(r"[^\W_]+", text.replace("'", ""))
    return [
        word if word in _NEGATIONS else re.sub(r"(?<=...)(ing|e?s|ed|e)$", "", word)
        for word in words
    ]


def _offered(part: Part) -> str:
    return listed([f'"{choice}"' for choice in part.choices], "or")


def _named(text: str, spellings: dict[str, str]) -> set[str]:
    """The choices that a text affirms. A clause with a negation in it affirms none."""
    # One letter, or a sign, names a choice only when it stands alone.
    phrases = [(_stems(word), choice) for word, choice in spellings.items() if len(word) > 1]
    named: set[str] = set()
    for clause in _CLAUSE.split(text):
        words, found = f" {' '.join(_stems(clause))} ", set()
        for stems, choice in sorted(phrases, key=lambda phrase: -len(phrase[0])):
            if stems and (phrase := f" {' '.join(stems)} ") in words:
                words = words.replace(phrase, " | ")
                found.add(choice)
        if _NEGATIONS.isdisjoint(words.split()) or found == {"no"}:
            named |= found
    return named


def _misspelt(text: str, spellings: dict[str, str]) -> set[str]:
    """The choices that are one letter away. In a short word, one letter makes another word."""
    return {
        choice
        for word, choice in spellings.items()
        if len(word) >= _SHORTEST_MISSPELT and word.isalpha() and _is_one_letter_off(text, word)
    }


def _shortened(text: str, part: Part) -> set[str]:
    """The choices of one word that begin so, as "neg" does."""
    words = [choice for choice in part.choices if choice.isalpha() and len(text) >= 3]
    return {choice for choice in words if _folded(choice).startswith(text)}


def _is_one_letter_off(typed: str, word: str) -> bool:
    """Added, left out, changed or swapped. Not the first, which may negate, as in "acyclic"."""
    same = len(os.path.commonprefix([typed, word]))
    typed, word = typed[same:], word[same:]
    is_swapped = typed[:2] == word[:2][::-1] and typed[2:] == word[2:]
    return same > 0 and (is_swapped or typed[1:] in (word, word[1:]) or typed == word[1:])


class Choice(Kind[str]):
    """One of the part's words or their synonyms, also inside a sentence unless it is hedged."""

    options = COMMON_OPTIONS | {"choices", "synonyms"}
    required = frozenset({"choices"})
    public_options = frozenset({"choices", "synonyms"})
    differs_between_variants = False
    can_be_guessed = True

    def read(self, plain: Plain, part: Part, like: str | None = None) -> str:
        while isinstance(plain, list) and len(plain) == 1:
            plain = plain[0]
        match plain:
            case {"tree": [["sym", str(word)]]}:
                plain = word
        spellings = {_folded(w): c for c in part.choices for w in part.synonyms.get(c, [])}
        spellings |= {_folded(choice): choice for choice in part.choices}
        for whole in _whole_forms(plain):
            if whole in spellings:
                return spellings[whole]
        message = f"Expected {_offered(part)}, but found {describe(plain)}."
        if isinstance(plain, list) and all(isinstance(item, str) for item in plain):
            plain = " or ".join(map(str, plain))
        if not isinstance(plain, str):
            raise Malformed(message)
        if is_blank_text(plain):
            raise NoAnswer(message)
        text = _folded(plain)
        claim = _CONCLUSION.split(_REASON.sub(" ", text))[-1]
        claim = re.sub(r"(, not \w+) or\b", r"\1 nor", claim)  # This "or" rules both out.
        # One letter and a word in brackets, as in "P (staying)", is a name and its meaning.
        named = _named(claim if len(claim.strip()) > 1 else text, spellings)
        named = named or _misspelt(text, spellings) or _shortened(text, part)
        if len(named) > 1 and (_HEDGE.search(claim) or "/" in claim):
            raise NoAnswer(f"{message} Give one of them.")
        if len(named) != 1 or _HEDGE.search(claim):
            raise Malformed(message)
        return named.pop()

    def matches(self, answer: str, right: str, part: Part) -> bool:
        return answer == right

    def as_argument(self, value: str, part: Part) -> str:
        return value

    def as_replacement(self, native: Any, answer: str | None, right: str, part: Part) -> str:
        return right

    def expects(self, part: Part, right: str) -> str:
        return _offered(part)

    def show(self, value: str) -> str:
        return value

    def wrong_answers(self, plain: Plain, right: str, part: Part) -> Iterator[Plain]:
        return (choice for choice in part.choices if choice != right)


class Choices(Kind[list[str]]):
    """Several of the words. A wrong pick cancels a right one."""

    options = Choice.options
    required = Choice.required
    public_options = Choice.public_options
    differs_between_variants = False
    can_be_guessed = True

    def read(self, plain: Plain, part: Part, like: list[str] | None = None) -> list[str]:
        items = plain["set"] if isinstance(plain, dict) and "set" in plain else plain
        if isinstance(items, str) and _folded(items) not in map(_folded, part.choices):
            words = re.split(r"[,;]|\band\b", "" if _folded(items) == "none" else items)
            items = [word for word in words if word.strip()]
        picked = {
            Choice().read(item, part) for item in (items if isinstance(items, list) else [items])
        }
        return [choice for choice in part.choices if choice in picked]

    def matches(self, answer: list[str], right: list[str], part: Part) -> bool:
        return answer == right

    def compare(self, answer: list[str], right: list[str], part: Part) -> Verdict:
        if answer == right:
            return Verdict(1, value=answer)
        found = len(set(answer) & set(right))
        is_blanket = len(answer) == len(part.choices)
        share = 0 if is_blanket else max(0, 2 * found - len(answer)) / max(1, len(right))
        note = "Some that do not apply are picked." if found < len(answer) else "Some are missing."
        return Verdict(share * slips.SOME_VALUES.share(part), note, value=answer)

    def as_argument(self, value: list[str], part: Part) -> list[str]:
        return value

    def expects(self, part: Part, right: list[str]) -> str:
        return f"a list of all that apply, from {_offered(part).replace(' or ', ' and ')}"

    def show(self, value: list[str]) -> str:
        return ", ".join(value) or "none"

    def wrong_answers(self, plain: Plain, right: list[str], part: Part) -> Iterator[Plain]:
        yield [choice for choice in part.choices if choice not in right]


def _whole_forms(plain: Plain) -> list[str]:
    if isinstance(plain, bool):
        return ["true", "yes"] if plain else ["false", "no"]
    if isinstance(plain, int | float):
        as_truth = _whole_forms(bool(plain)) if plain in (0, 1) else []
        return [str(plain), str(plain).removesuffix(".0"), *as_truth]
    if isinstance(plain, str):
        return [_folded(plain), _AGREES.get(_folded(plain), _folded(plain))]
    return []
