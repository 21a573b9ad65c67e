"""Dates as LMSs and people write them. What could mean two dates is not guessed."""

import re
import unicodedata
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from .calendar_words import date_in_words, half_of_day

_OFFSET = r"(?:(?:UTC?|GMT) ?)?([-+−]) ?(\d{1,2})(?::?(\d\d))?"
_CLOCK = re.compile(
    r"(?P<date>.*?\d{4}.*?)[\sT,_-]*(?<!\d)(?P<hour>\d{1,2})(?:[:_.h-]| h |[時时시] ?)?"
    r"(?P<minute>\d\d)(?:[:_.-](?P<second>\d\d)(?:[.,]\d+)?)? ?(?:(?P<half>[ap])\.? ?m\b\.?"
    r"|(?:uhr|uur|h|hr?s|horas|val|\(e\)tan|e?tan|ч|น|分|분|बजे)\.?)?"
    rf" ?(?P<zone>Z|UTC?|GMT|{_OFFSET}|[A-Z_]+/[\w/+-]+)?",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4})\D{1,2}(\d{1,2})\D{1,2}(\d{1,2})(?!\d)")
_DOTTED = re.compile(r"(\d{1,2})\. ?(\d{1,2})\. ?(\d{4})")  # The day is always first.
_DATE_OF_THE_CLOCK = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?(?!\d)")
_HALF_BEFORE = re.compile(
    r"(?:(?P<am>上午|早上|凌晨|清晨|午前|오전|ÖÖ|\bde\.)|下午|中午|晚上|午後|오후|ÖS|\bdu\.) ?"
    r"(?P<clock>\d\d?\D{1,2}\d\d(?::\d\d)?)[分분]?$"
)
_WORD_AFTER = re.compile(r"(?P<time>.*\d[:.]\d\d) ?(?P<word>[^\d/]{1,15})")
_YEARS = range(1900, 2200)  # Any other is of another calendar.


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
    text = "".join(c for c in text if unicodedata.category(c) != "Cf")  # marks of direction
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if len(text) > 150:  # No date is so long, and the patterns are slow on long text.
        return None
    text = _with_english_half(text)
    # The end of a date in figures is marked, so that its day is never taken for an hour.
    start = _DATE_OF_THE_CLOCK.match(text)
    head, rest = (start[0], f"0000 {text[start.end() :]}") if start else ("", text)
    if not (clock := _CLOCK.fullmatch(rest)):
        return None
    date = _date(head or clock["date"])
    zone = read_zone(clock["zone"]) if clock["zone"] else None
    hour = int(clock["hour"])
    if clock["half"] and 1 <= hour <= 12:  # Moodle in Dutch writes "22:15 PM".
        hour = hour % 12 + (12 if clock["half"].lower() == "p" else 0)
    if not date or date[0] not in _YEARS:
        return None
    if (clock["zone"] and not zone) or (head and re.search("[1-9]", clock["date"])):
        return None
    try:
        return datetime(*date, hour, int(clock["minute"]), int(clock["second"] or 0), tzinfo=zone)
    except ValueError:
        return None


def _with_english_half(text: str) -> str:
    """Replace another language's word for a.m. or p.m. with "am" or "pm" after the clock."""
    if before := _HALF_BEFORE.search(text):
        return f"{text[: before.start()]} {before['clock']} {'am' if before['am'] else 'pm'}"
    after = _WORD_AFTER.fullmatch(text)
    if after and not _CLOCK.fullmatch(text) and (half := half_of_day(after["word"])):
        return f"{after['time']} {half}"
    return text


def _date(text: str) -> tuple[int, int, int] | None:
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if len(numbers) == 3:
        if match := _YEAR_FIRST.search(text):
            return int(match[1]), int(match[2]), int(match[3])
        if _DOTTED.search(text):
            return numbers[2], numbers[1], numbers[0]
    has_words = re.search(r"[^\W\d_]", text)
    return date_in_words(text) if has_words and len(numbers) in (2, 3) else None
