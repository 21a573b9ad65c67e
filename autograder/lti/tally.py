"""The score that the LMS should have for each student in one assignment, or why it should not."""

import threading
import time
from dataclasses import dataclass
from datetime import timezone

from ..core.text import listed
from ..identity.student import Student
from ..serving.accounts import STUDENT, Account
from ..serving.records import Record
from ..serving.rules import rules_of
from ..serving.site import Site
from ..serving.standing import Due, Standing, standing_of
from .people import People

_AFRESH_SECONDS = 900  # in case a change has gone unnoted


@dataclass(frozen=True)
class Score:
    assignment: str
    given: float
    maximum: float
    submitted: str  # when the attempt that counts was handed in, if that is known
    returns: int = 0  # An LMS may clear a leaver's marks, so their return makes it a new score.


@dataclass(frozen=True)
class ScoreRow:
    """One student's score, or why it is `held_for`. With neither, they have handed nothing in."""

    account: Account
    key: str = ""  # of their result
    sub: str = ""
    score: Score | None = None
    held_for: str = ""
    extension: Due | None = None  # one that it waits for


class Tally:
    """The class's scores. It follows the record, and works out again only what may have changed."""

    def __init__(self, site: Site, record: Record, people: People) -> None:
        self._site, self._record, self._people = site, record, people
        self._entries: dict[int, ScoreRow] = {}
        self._change = 0
        self._state: object = None
        self._receipts: set[tuple[int, int]] = set()
        self._lock = threading.Lock()

    @property
    def is_released(self) -> bool:
        return rules_of(self._site.database, self._record.name).is_released

    def entries(self) -> list[ScoreRow]:
        """One for each student, as of now; none until the marks are released."""
        if not self.is_released:
            self._state = None  # They may have been hidden while entries were worked out.
            return []
        with self._lock:
            with self._record.current():
                change, keys = self._record.store.changes_since(self._change)
            period = time.monotonic() // _AFRESH_SECONDS
            state = self._site.accounts.census(), self._people.census(), period
            receipts = self._site.inbox.waiting(self._record.name)
            if keys is None or state != self._state:
                self._entries = {a.number: self.entry(a) for a in self._site.accounts.all(STUDENT)}
            else:
                moved = {account for account, _ in receipts ^ self._receipts}
                for number, old in self._entries.items():
                    is_changed = old.key in keys if old.key else bool(keys)
                    is_over = old.extension and old.extension.has_passed
                    if is_changed or is_over or number in moved:
                        self._entries[number] = self.entry(old.account)
            self._change, self._state, self._receipts = change, state, receipts
            return list(self._entries.values())

    def entry(self, account: Account) -> ScoreRow:
        """One student's row, worked out afresh."""
        record, tie = self._record, self._people.tie_of(account.number)
        with record.current():
            student = record.owners.marked_as(account.id, account.person)
        now, key = standing_of(self._site, record, account), student.key if student else ""
        if not now.attempts:
            return ScoreRow(account, key)
        if now.due and now.due.is_running_extension:
            return ScoreRow(
                account, key, held_for="Their extension has not ended.", extension=now.due
            )
        if cause := _why_not_final(now, student):
            return ScoreRow(account, key, held_for=cause)
        if not tie:
            return ScoreRow(account, key, held_for="Nobody in the LMS is known to be this student.")
        if not tie.is_member:
            return ScoreRow(
                account, key, held_for="They are no longer a student of the LMS's course."
            )
        assert now.result and now.result.max_score
        counted = next((row.time for row in now.attempts if row.counts), None)
        submitted = ""
        if counted:
            submitted = counted.astimezone(timezone.utc).isoformat(timespec="milliseconds")
        score = Score(
            record.name, now.result.score or 0, now.result.max_score, submitted, tie.returns
        )
        return ScoreRow(account, key, tie.sub, score)

    def unowned(self, entries: list[ScoreRow]) -> list[str]:
        """The labels of the results that are no present student's."""
        keys = {entry.key for entry in entries}
        with self._record.current():
            return [s.label for s in self._record.store.present() if s.key not in keys]


def _why_not_final(now: Standing, student: Student | None) -> str:
    statuses = [row.status for row in now.attempts]
    if "waiting" in statuses:
        return "A hand-in is waiting to be graded."
    if not (now.result and student):
        return "Their files are blank, unreadable or set aside, so they may still hand in."
    if statuses[-1] == "error" and not student.picked:
        return "The grader failed on their latest hand-in. Grade it again, or --pick an attempt."
    if student.warnings and not student.is_matched_by_hand:
        return "Their work came as a file, and may be another's. Confirm it with grade --match."
    # A student's question holds nothing back: the mark stands until a marker changes it.
    parts = [p.label or p.name for p in now.result.parts if p.is_open or p.review or p.stale]
    if parts:
        return f"A marker has still to mark or review {listed(parts)}."
    return "" if now.result.max_score else "The assignment has no points."
