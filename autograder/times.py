"""Dates as LMSs and people write them. What could mean two dates is not guessed."""

import functools
import re
import unicodedata
from collections import defaultdict
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

_LANGUAGES = "en de de_AT fr fr_CA es nl pt it ca gl eu sv da nb fi pl cs tr ru el id".split()
_OFFSET = r"(?:(?:UTC?|GMT) ?)?([-+−]) ?(\d{1,2})(?::?(\d\d))?"
_CLOCK = re.compile(
    r"(?P<date>.*?\d{4}.*?)[\sT,_-]*(?<!\d)(?P<hour>\d{1,2})(?:[:_.h-]| h )?(?P<minute>\d\d)"
    r"(?:[:_.-](?P<second>\d\d)(?:[.,]\d+)?)? ?(?:(?P<half>[ap])\.? ?m\b\.?|uhr|uur|h)?"
    rf" ?(?P<zone>Z|UTC?|GMT|{_OFFSET}|[A-Z_]+/[\w/+-]+)?",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4})\D{1,2}(\d{1,2})\D{1,2}(\d{1,2})(?!\d)")
_DOTTED = re.compile(r"(\d{1,2})\. ?(\d{1,2})\. ?(\d{4})")  # The day is always first.
_DATE_OF_THE_CLOCK = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?(?!\d)")
_WORD = re.compile(r"[^\W\d_]+")


def read_zone(name: str) -> tzinfo | None:
    """`UTC-4` is four hours behind Greenwich, as people mean it and unlike POSIX."""
    name = name.strip()
    if name.upper() in ("Z", "UT", "UTC", "GMT"):
        return timezone.utc
    try:
        if match := re.fullmatch(_OFFSET, name, re.IGNORECASE):
            offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
            return timezone(offset if match[1] == "+" else -offset)
        return ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        return None


def read_time(text: str) -> datetime | None:
    """A date with a time of day. The zone is set only if it is given.

    An abbreviation such as CST names several zones, and 01/02/2026 two dates: neither is read.
    """
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    # The end of a date in figures is marked, so that its day is never taken for an hour.
    start = _DATE_OF_THE_CLOCK.match(text)
    head, rest = (start[0], f"0000 {text[start.end() :]}") if start else ("", text)
    if len(text) > 100 or not (clock := _CLOCK.fullmatch(rest)):
        return None
    date = _date(head or clock["date"])
    zone = read_zone(clock["zone"]) if clock["zone"] else None
    hour = int(clock["hour"])
    if clock["half"] and 1 <= hour <= 12:  # Moodle in Dutch writes "22:15 PM".
        hour = hour % 12 + 12 * (clock["half"].lower() == "p")
    if not date or (clock["zone"] and not zone) or (head and re.search("[1-9]", clock["date"])):
        return None
    try:
        return datetime(*date, hour, int(clock["minute"]), int(clock["second"] or 0), tzinfo=zone)
    except ValueError:
        return None


def _date(text: str) -> tuple[int, int, int] | None:
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if len(numbers) == 3:
        if match := _YEAR_FIRST.search(text):
            return int(match[1]), int(match[2]), int(match[3])
        return (numbers[2], numbers[1], numbers[0]) if _DOTTED.search(text) else None
    if len(numbers) != 2 or max(numbers) < 1000:
        return None
    words = _WORD.findall(text.casefold())
    for languages in (("en",), tuple(_LANGUAGES)):
        names = _months(languages)
        # A weekday comes first, and "mar" is Tuesday as well as March.
        months = [names[word] for word in words if word in names][-1:]
        if months and len(months[0]) == 1 and (len(languages) > 1 or words[0] != "mar"):
            return max(numbers), min(months[0]), min(numbers)
    return None


@functools.cache
def _months(languages: tuple[str, ...]) -> dict[str, set[int]]:
    """The months that each word may name, in full or cut short, from the Unicode CLDR."""
    from babel.dates import get_month_names

    months: dict[str, set[int]] = defaultdict(set)
    for language in languages:
        names = [get_month_names(width, locale=language) for width in ("wide", "abbreviated")]
        names.append(get_month_names("wide", "stand-alone", language))
        for number, name in (pair for table in names for pair in table.items()):
            for word in _WORD.findall(name.casefold())[-1:]:
                for short in (word, word[:3], word[:4]) if language == "en" else (word,):
                    months[short].add(number)
    months["mär"].add(3)  # as C libraries shorten it
    return months
