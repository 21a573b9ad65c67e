"""Who has which answer in view, so that two markers are never given the same one."""

import time
from collections.abc import Iterable
from dataclasses import dataclass

from ..core.errors import UsageError

_LEASE_SECONDS = 600  # Longer than an answer takes, so it ends only for a marker who has left.


@dataclass(frozen=True)
class _Claim:
    part: str
    students: frozenset[str]
    until: float


class Claims:
    """Each tab holds one item. A marker's own tabs never bar one another."""

    def __init__(self) -> None:
        self._held: dict[tuple[str, str], _Claim] = {}  # by marker and tab

    def holder(self, marker: str, part: str, students: Iterable[str]) -> str:
        """The other marker who holds one of these answers, or nothing."""
        now, wanted = time.monotonic(), set(students)
        self._held = {tab: claim for tab, claim in self._held.items() if claim.until > now}
        for (other, _), claim in self._held.items():
            if other != marker and claim.part == part and claim.students & wanted:
                return other
        return ""

    def check(self, marker: str, part: str, students: Iterable[str]) -> None:
        """Raise UsageError if another marker holds one of these answers."""
        if holder := self.holder(marker, part, students):
            raise UsageError(f"{holder} has this answer in view. Go on to the next.")

    def take(self, marker: str, tab: str, part: str, students: Iterable[str]) -> None:
        until = time.monotonic() + _LEASE_SECONDS
        self._held[marker, tab] = _Claim(part, frozenset(students), until)

    def release(self, marker: str, tab: str) -> None:
        self._held.pop((marker, tab), None)
