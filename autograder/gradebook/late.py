"""What a late submission costs."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from ..errors import UsageError
from ..results.record import Lateness
from ..text import code
from ..times import read_time
from .dialects import folded

_DAY = timedelta(days=1)


def read_zone(name: str) -> tzinfo:
    try:
        return ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise UsageError(f"'{name}' is no time zone. Write it like America/Toronto.") from None


def read_due(text: str, zone: tzinfo | None = None) -> datetime:
    if named := re.fullmatch(r"(.*\d) +([A-Za-z_]+/[\w/+-]+)", text.strip()):
        text, zone = named[1], read_zone(named[2])
    time = read_time(text)
    if time is None or not (time.tzinfo or zone):
        raise UsageError(
            f"'{text}' is not a time with its zone. Write it like '2026-10-09 23:59 "
            f"America/Toronto' "
            "or '2026-10-09T23:59-04:00'."
        )
    return time if time.tzinfo else time.replace(tzinfo=zone)


@dataclass
class LatePolicy:
    due: datetime
    grace_minutes: float
    percent_a_day: float
    most_percent: float
    extensions: Mapping[str, str]  # a number of days, or a new due time
    lms_zone: tzinfo | None = None

    def __post_init__(self) -> None:
        self._extended = {
            folded(name): self._read_extension(text) for name, text in self.extensions.items()
        }

    def _read_extension(self, text: str) -> datetime:
        if days := re.fullmatch(r"\+?(\d{1,3}(?:\.\d+)?) ?(?:d|days?)?", text.strip()):
            return self.due + float(days[1]) * _DAY
        return read_due(text, self.due.tzinfo)

    def check_extensions(self, known: Iterable[str]) -> None:
        """A misspelt name would cost a student their extension without a word."""
        names = set(map(folded, known))
        for name in self.extensions:
            if folded(name) not in names:
                raise UsageError(
                    f"--extension names '{name}', which is no student's name or id here. "
                    f"Correct it."
                )

    def judge(
        self, names: Iterable[str], submitted: str, flagged: bool
    ) -> tuple[Lateness | None, str]:
        """The lateness, or else a warning that says why it is not known."""
        time = read_time(submitted)
        if time is None:
            if flagged:
                return (
                    None,
                    "The LMS flags it as late but gives no time, so no penalty was applied.",
                )
            if re.search(r"\d", submitted):
                return (
                    None,
                    f"Its time, {code(submitted)}, cannot be read, so no penalty was applied.",
                )
            return None, ""
        time = time if time.tzinfo else time.replace(tzinfo=self.lms_zone or self.due.tzinfo)
        due = max(
            (self._extended[n] for n in map(folded, names) if n in self._extended), default=self.due
        )
        # In UTC, because subtraction within one zone ignores a change of the clocks.
        overdue = time.astimezone(timezone.utc) - due.astimezone(timezone.utc)
        if not due.second:
            overdue -= timedelta(seconds=time.second)  # 23:59:40 meets a due time of 23:59.
        days = math.ceil(overdue / _DAY) if overdue > timedelta(minutes=self.grace_minutes) else 0
        percent = min(days * self.percent_a_day, self.most_percent)
        return Lateness(
            submitted=time.isoformat(), due=due.isoformat(), days=days, percent=percent
        ), ""
