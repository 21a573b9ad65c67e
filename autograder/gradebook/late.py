"""What a late submission costs."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from ..core.errors import UsageError
from ..core.text import code
from ..results.record import Lateness
from ..rosters.dialects import folded
from ..rosters.roster import Person
from ..times import read_time, read_zone

_DAY = timedelta(days=1)


def named_zone(name: str) -> tzinfo:
    if zone := read_zone(name):
        return zone
    raise UsageError(f"'{name}' is no time zone. Write it like America/Toronto or UTC-4.")


def read_due(text: str, zone: tzinfo | None = None) -> datetime:
    if named := re.fullmatch(r".* ([A-Za-z_]+/[\w/+-]+)", text.strip()):
        named_zone(named[1])
    time = read_time(text)
    if time is None or not (time.tzinfo or zone):
        raise UsageError(
            f"'{text}' is not a time with its zone. Write it like '2026-10-09 23:59 "
            "America/Toronto' or '2026-10-09 23:59 UTC-4'."
        )
    return time if time.tzinfo else time.replace(tzinfo=zone)


def as_counted(time: datetime, due: datetime) -> datetime:
    """The time, cut to the due time's precision, so that 23:59:40 meets 23:59."""
    return time.replace(second=time.second if due.second else 0, microsecond=0)


@dataclass
class LatePolicy:
    """A late day ends at the due time of day on the course's clock, also when clocks change."""

    due: datetime
    grace_minutes: float
    percent_a_day: float
    most_percent: float
    extensions: Mapping[str, str]  # a number of days, or a new due time
    lms_zone: tzinfo | None = None
    roster: Sequence[Person] = ()

    def __post_init__(self) -> None:
        self.lms_zone = self.lms_zone or self.due.tzinfo
        if isinstance(self.lms_zone, ZoneInfo) and not isinstance(self.due.tzinfo, ZoneInfo):
            self.due = self.due.astimezone(self.lms_zone)  # An offset knows no change of clocks.
        self._extended = {
            folded(name): self._read_extension(text) for name, text in self.extensions.items()
        }
        # If it is not, the instructor has moved the date for everyone.
        self._is_the_rosters_date = self.due in map(self._time, {p.due for p in self.roster})

    def _read_extension(self, text: str) -> datetime:
        if days := re.fullmatch(r"\+?(\d{1,3}(?:\.\d+)?) ?(?:d|days?)?", text.strip()):
            return self.due + float(days[1]) * _DAY
        return read_due(text, self.due.tzinfo)

    def _time(self, text: str) -> datetime | None:
        time = read_time(text)
        return time and (time if time.tzinfo else time.replace(tzinfo=self.lms_zone))

    def check_extensions(self, known: Iterable[str], among: Collection[str] | None = None) -> None:
        """Raise UsageError for an extension to an unknown name, which would silently do nothing."""
        names = set(map(folded, known))
        for name in self.extensions:
            if (among is None or name in among) and folded(name) not in names:
                raise UsageError(
                    f"--extension names '{name}', which is no student's name or id here. "
                    "Correct it."
                )

    def judge(
        self, names: Iterable[str], submitted: str, flagged: bool, people: Sequence[Person] = ()
    ) -> tuple[Lateness | None, str]:
        """The lateness, or else a warning that says why it is not known."""
        dates = [text for person in people for text in (person.due, person.extension) if text]
        for text in (submitted, *dates):
            if re.search(r"\d", text) and not self._time(text):
                return None, f"The time {code(text)} cannot be read, so no penalty was applied."
        if not (time := self._time(submitted)):
            untimed = "The LMS flags it as late but gives no time, so no penalty was applied."
            return None, untimed if flagged else ""
        due = self.due_for(names, people)
        counted = as_counted(time, due)
        overdue = counted.astimezone(timezone.utc) - due.astimezone(timezone.utc)
        # Subtraction within one zone goes by the clock on the wall.
        by_the_clock = counted.astimezone(self.due.tzinfo) - due.astimezone(self.due.tzinfo)
        is_late = overdue > timedelta(minutes=self.grace_minutes)
        days = max(1, math.ceil(by_the_clock / _DAY)) if is_late else 0
        percent = min(days * self.percent_a_day, self.most_percent)
        late = Lateness(submitted=time.isoformat(), due=due.isoformat(), days=days, percent=percent)
        return late, ""

    def due_for(self, names: Iterable[str], people: Sequence[Person]) -> datetime:
        """The latest date that the student, or any member of the group, was given."""
        own = [time for person in people if (time := self._time(person.due))]
        own += [self._extended[name] for name in map(folded, names) if name in self._extended]
        usual = [] if own and (self._is_the_rosters_date or not self.roster) else [self.due]
        extended = [time for person in people if (time := self._time(person.extension))]
        return max([*own, *usual, *extended])
