"""What text outside the grammar may mean, in any language. A person confirms each guess."""

import re
from collections.abc import Iterator, Mapping

from ...answers import Plain
from ...errors import closest
from .typed import ascii_signs

_NUMBER = re.compile(r"(?<![\w.])[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?(?: ?/ ?\d+| ?%)?")
_DENIAL = re.compile(r"\b(not|no|never)\b|n['’]t")  # It only holds back a provisional mark.
_ALIKE = 0.8  # "delcining" is like "declining", and "inclining" is not
_STEM = 5  # letters, which "declines" shares with "declining"


def numbers_meant(plain: Plain) -> Iterator[Plain]:
    """The figures among its words; and its commas as decimal points, or between thousands."""
    match plain:
        case [int(whole), int(decimals)] if decimals >= 0 and type(decimals) is int:
            yield float(f"{whole:d}.{decimals:d}")
    for comma in (".", "", ", "):
        if (figures := _figures(plain, comma)) != plain:
            yield figures


def _figures(plain: Plain, comma: str) -> Plain:
    if isinstance(plain, list):
        return [figures for item in plain if (figures := _figures(item, comma)) is not None]
    if not isinstance(plain, str):
        return plain
    text = re.sub(r"(?<=\d),(?=\d)", comma, ascii_signs(plain).rpartition("=")[2])
    return "; ".join(found.replace(" ", "") for found in _NUMBER.findall(text)) or None


def words_meant(text: str, spellings: Mapping[str, str]) -> set[str]:
    """The choices that a text names, or else nearly names. `spellings` are in lower case."""
    rest, named = text.casefold(), set()
    for spelling in sorted((word for word in spellings if word[1:]), key=len, reverse=True):
        rest, times = re.subn(rf"(?<!\w){re.escape(spelling)}(?!\w)", " ", rest)
        named |= {spellings[spelling]} if times else set()
    for word in re.findall(r"\w{3,}", "" if named else rest):
        begun = [spelling for spelling in spellings if spelling.startswith(word[:_STEM])]
        near = closest(word, spellings, _ALIKE)
        named |= {spellings[spelling] for spelling in ([near] if near else begun)}
    return set() if _DENIAL.search(rest) and named != {"no"} else named
