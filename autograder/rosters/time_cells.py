"""Cells that hold a time, whether or not it can be read."""

import re
from datetime import datetime, timedelta

# Days since the spreadsheet's epoch, from 1995 to 2064.
_SERIAL = re.compile(r"(?P<days>3[5-9]\d{3}|[45]\d{4})(?:[.,](?P<fraction>\d+))?")
_YEAR = re.compile(r"(?<!\d)(?:1[49]|2[05]|[^\D0-9]{2})\d\d(?!\d)")  # in any calendar or script
_CLOCK = re.compile(r"(?<!\d)\d\d?(?:[:.]| ?[h時时시] ?)\d\d(?!\d)")
_IN_FIGURES = re.compile(r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(\d{4}|\d\d,? \d\d?:\d\d.*)")
_DAY = 86400


def from_serial(cell: str, epoch: datetime) -> str:
    """A spreadsheet's number of days, such as 46304.83, as a time. Other text is unchanged."""
    if not (match := _SERIAL.fullmatch(cell)):
        return cell
    fraction = match["fraction"] or "0"
    seconds = float(f"0.{fraction}") * _DAY
    # 23:59 is saved as .9993, which is half a second short of it.
    minute = 60 * round(seconds / 60)
    if len(fraction) > 3 and abs(seconds - minute) <= _DAY / 2 * 0.1 ** len(fraction):
        seconds = minute
    return (epoch + timedelta(int(match["days"]), round(seconds))).isoformat(" ")


def has_year_and_clock(text: str) -> bool:
    return "@" not in text and bool(_YEAR.search(text) and _CLOCK.search(text))


def is_time(cell: str) -> bool:
    """A time and nothing else, unlike a status that mentions one. A whole number may be an id."""
    if serial := _SERIAL.fullmatch(cell):
        return bool(serial["fraction"])
    opening = re.split(r" - |(?<!\d)[:：]", cell)[0]
    return bool(_IN_FIGURES.fullmatch(cell) or has_year_and_clock(cell) and _YEAR.search(opening))


def may_be_times(cells: list[str]) -> bool:
    """Whether a column has nothing but times, blanks and dashes."""
    rest = [cell for cell in cells if cell not in ("", "-") and not is_time(cell)]
    return not rest or (any(map(is_time, cells)) and all(map(_SERIAL.fullmatch, rest)))


def are_times(cells: list[str]) -> bool:
    return any(map(is_time, cells)) and may_be_times(cells)
