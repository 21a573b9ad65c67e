"""One marker's work on a results folder: the class's marks in memory, saving, and undoing."""

import contextlib
import sqlite3
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, Field

from ..core.errors import UsageError
from ..core.text import printable
from ..identity.student import digest
from ..results.hand import HandMark
from ..results.record import PartResult, RubricLine, SubmissionResult
from ..results.store import Store
from .publisher import Publisher
from .sent_view import SentView

REGRADED = "The class has been graded again or adjusted since this page was loaded. Reload it."
_MARKED_ELSEWHERE = "This mark has been changed in another tab or by a merge. Reload to see it."


class EnteredMark(BaseModel):
    part: str
    students: list[str] = Field(min_length=1)
    digest: str
    score: float | None = Field(allow_inf_nan=False)  # None takes the hand mark away.
    comment: str = Field(max_length=5000)
    ticks: list[int] = []
    revision: int | None = None  # of the results that the page was showing
    seen: str | None = None  # the `state_of` the mark that it was showing
    tab: str = ""  # which page it is, so that each undoes only its own saves


def state_of(mark: PartResult) -> str:
    return digest(repr([mark.status, mark.score, mark.feedback, mark.stale, mark.ticks]))


@dataclass(frozen=True)
class _Change:
    student: str
    key: str
    before: HandMark | None
    after: HandMark | None


class MarkingSession:
    """A mark is stored before the page hears back; the folder's files follow in the background."""

    def __init__(self, folder: Path, marker: str = "") -> None:
        self.store, self.marker = Store(folder, durable=True), marker
        self.sent = SentView(self.store)
        self._lock = threading.Lock()
        self._seen = self.revision = -1
        # For each tab, the part and the changes of each of its saves.
        self._history: dict[str, list[tuple[str, list[_Change]]]] = {}
        with self.current():
            self.publisher = Publisher(folder)

    def close(self) -> None:
        self.publisher.close()
        self.store.close()

    @contextlib.contextmanager
    def current(self, writes: bool = False) -> Iterator[None]:
        """While this lasts, `results` are the store's, whatever another process has done."""
        with self._lock:
            try:
                with self.store.transaction(writes):
                    self._catch_up()
                    yield
            except sqlite3.Error:
                self._seen = -1  # What is in memory may be ahead of the store.
                raise
        if writes:
            self.publisher.note()

    def _catch_up(self) -> None:
        if self.store.revision() != self.revision:
            self.assignment, self.revision = self.store.graded_assignment(), self.store.revision()
            self.parts = {part.name: (e, part) for e, part in self.assignment.parts()}
            self._history.clear()
        if (changes := self.store.outside_changes()) != self._seen:
            results = self.store.results(to_be_marked=True)
            self.results = {result.student: _light(result) for result in results}
            self._seen = changes

    def save(self, entered: EnteredMark) -> None:
        comment = printable(entered.comment).strip()
        with self.current(writes=True):
            if entered.revision not in (None, self.revision) or entered.part not in self.parts:
                raise UsageError(REGRADED)
            marks = [self._seen_part(student, entered) for student in entered.students]
            if any(entered.seen not in (None, state_of(mark)) for mark in marks):
                raise UsageError(_MARKED_ELSEWHERE)
            if marks[0].is_overruled:
                raise UsageError("This part is adjusted for the whole class. Undo that first.")
            most, rubric = marks[0].max_score, self.parts[entered.part][1].rubric
            if entered.score is not None and not 0 <= entered.score <= most:
                raise UsageError(f"The mark must be from 0 to {most:g}.")
            changes = any((m.automatic or m).score not in (None, entered.score) for m in marks)
            if entered.score is not None and not (comment or entered.ticks) and changes:
                raise UsageError("Give a reason for changing an automatic mark.")
            ticks = {
                i: RubricLine(**vars(item)) for i, item in enumerate(rubric) if i in entered.ticks
            }
            made = []
            for student, mark in zip(entered.students, marks, strict=True):
                key, hand = self.results[student].key, None
                earlier = self.store.hand_mark(key, mark.name)
                if entered.score is not None:
                    hand = HandMark(
                        part=mark.name,
                        score=entered.score,
                        comment=comment,
                        digest=mark.digest,
                        max_score=most,
                        automatic=(mark.automatic or mark).score,
                        accepted="" if comment or ticks else (mark.automatic or mark).feedback,
                        ticks=ticks,
                        marker=self.marker,
                        replaces=self.store.lineage(key, mark.name),
                        for_other_work=earlier.beside(mark.digest) if earlier else [],
                    )
                self._set(student, key, mark.name, hand)
                made.append(_Change(student, key, earlier, hand))
        self._history.setdefault(entered.tab, []).append((entered.part, made))

    def undo(self, tab: str = "") -> tuple[str, list[str]]:
        """Take back a tab's last save, unless it has been changed since. Returns whose it was."""
        with self.current(writes=True):
            if not self._history.get(tab):
                raise UsageError("There is nothing to undo.")
            part, made = self._history[tab][-1]
            for change in made:
                if _decided(self.store.hand_mark(change.key, part)) != _decided(change.after):
                    self._history[tab].pop()
                    raise UsageError(_MARKED_ELSEWHERE)
            for change in made:
                # As a new decision, or a merge would bring back the mark that is undone.
                restored = change.before and change.before.renewed(
                    self.store.lineage(change.key, part)
                )
                self._set(change.student, change.key, part, restored)
        self._history[tab].pop()
        return part, [change.student for change in made]

    def _set(self, student: str, key: str, part: str, mark: HandMark | None) -> None:
        self.store.set_hand_mark(key, part, mark)
        self.results[student] = _light(self.store.result(key, to_be_marked=True))

    def _seen_part(self, student: str, entered: EnteredMark) -> PartResult:
        for part in self.results[student].parts if student in self.results else []:
            if (part.name, part.digest) == (entered.part, entered.digest):
                return part
        raise UsageError(REGRADED)


def _decided(mark: HandMark | None) -> HandMark | None:
    """The mark apart from its history."""
    return mark and mark.renewed([])


def _light(result: SubmissionResult) -> SubmissionResult:
    """Without what only one answer's view needs, so that a large class fits in memory."""
    for part in result.parts:
        part.figure, part.latex, part.rubric, part.steps = None, "", [], []
    return result
