"""The months, weekdays and halves of the day in many languages, from the Unicode CLDR."""

import functools
import re
import unicodedata
from collections.abc import Iterator, Mapping

# Each language takes time to load, so the rarer are tried only when these fail.
_COMMON = "en de de_AT fr fr_CA es nl pt it ca gl eu sv da nb fi pl cs hr tr ru el id".split()
_RARER = (
    "af am ar ar_SY az be bg bn br bs cy eo es_MX et fa fil fo ga gd gu he hi hu hy is ja ka kk "
    "km kn ko ky lb lo lt lv mk ml mn mr ms mt my ne nn pa ro si sk sl so sq sr sr_Latn sw ta te "
    "tg th uk ur uz vi zh zh_Hant zu"
)
_ALL = [*_COMMON, *_RARER.split()]
_SHORTEST_STEM = 4  # A shorter name of a month is found by chance inside other words.


def _spaced(text: str) -> str:
    """The text's words and numbers, in lower case, each with a space on both sides."""
    text = unicodedata.normalize("NFKC", text).replace("İ", "i").casefold()
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    pieces = re.findall(r"\d+|[^\d ]+", kept)
    return f" {' '.join(str(int(p)) if p.isdecimal() else p for p in pieces)} "


@functools.cache
def _months(language: str) -> Mapping[str, int]:
    from babel.dates import get_month_names

    months = {
        _spaced(name): number
        for width in ("abbreviated", "wide")
        for context in ("stand-alone", "format")
        for number, name in get_month_names(width, context, language).items()
    }
    # C libraries shorten some in their own way, and Catalan's "de" may be left out.
    extra = {"en": {" sept ": 9}, "de": {" mär ": 3}, "es": {" sep ": 9}}.get(language, {})
    bare = {re.sub(r"^ de? ", " ", name): number for name, number in months.items()}
    return {name: n for name, n in (extra | bare | months).items() if re.search(r"[^\d ]", name)}


@functools.cache
def _weekdays(language: str) -> list[str]:
    from babel.dates import get_day_names

    tables = (get_day_names(width, locale=language) for width in ("wide", "abbreviated"))
    return [_spaced(name) for table in tables for name in table.values()]


def _dates(text: str, language: str, with_weekday: bool) -> Iterator[tuple[int, int, int]]:
    """Each year, month and day that the text may mean in one language."""
    if with_weekday:
        if not (weekday := next((day for day in _weekdays(language) if day in text), "")):
            return
        text = text.replace(weekday, " ", 1)
    months = _months(language)
    found = {name: number for name, number in months.items() if name in text}
    if not found and (with_weekday or language == "eu"):
        # Basque and others join an ending to the month, and Hebrew a preposition.
        found = {
            word: number
            for name, number in months.items()
            for word in text.split()
            if len(stem := name.strip()) >= _SHORTEST_STEM and stem in word
        }
    for name, month in found.items():
        numbers = [int(number) for number in re.findall(r"\d+", text.replace(name, " ", 1))]
        if len(numbers) == 2 and max(numbers) >= 1000:
            yield max(numbers), month, min(numbers)


def date_in_words(text: str) -> tuple[int, int, int] | None:
    """The year, month and day of a date that names its month; None if languages disagree on it.

    A weekday tells the language: "listopada" is November in Polish, and October in Croatian.
    """
    text = _spaced(text)
    # Before a day and another word, "mar" is Tuesday, and not March.
    without_tuesday = re.sub(r"^ mar(?= \d\d? \D)", "", text)
    tries = [(["en"], False), (_COMMON, True), (_ALL, True), (_COMMON, False), (_ALL, False)]
    has_two_words = len(re.findall(r"[^\d ]+", text)) > 1
    for languages, with_weekday in tries:
        if with_weekday and not has_two_words:
            continue
        read = text if with_weekday else without_tuesday
        if dates := {d for language in languages for d in _dates(read, language, with_weekday)}:
            return dates.pop() if len(dates) == 1 else None
    return None


def half_of_day(word: str) -> str | None:
    """Gives "am" or "pm", if the word means the same one in every language that has it."""
    from babel.dates import get_period_names

    wanted = _spaced(word).replace(" ", "")
    halves = {
        half
        for language in _ALL
        for half, name in get_period_names("abbreviated", "format", language).items()
        if half in ("am", "pm") and _spaced(name).replace(" ", "") == wanted
    }
    return halves.pop() if len(halves) == 1 else None
