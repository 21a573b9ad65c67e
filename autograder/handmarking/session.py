"""One marker's work on a results folder: the class's marks in memory, saving, and undoing."""

import contextlib
import threading
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel, Field

from ..core.errors import UsageError
from ..core.text import printable
from ..results.hand import HandMark
from ..results.record import PartResult, RubricLine, SubmissionResult
from ..results.store import Store
from .publisher import Publisher

REGRADED = "The class has been graded again since this page was loaded. Reload it."


class EnteredMark(BaseModel):
    part: str
    students: list[str] = Field(min_length=1)
    digest: str
    score: float | None = Field(allow_inf_nan=False)  # None takes the hand mark away.
    comment: str = Field(max_length=5000)
    ticks: list[int] = []
    revision: int | None = None  # of the results that the page was showing


class MarkingSession:
    """A mark is stored before the page hears back; the folder's files follow in the background."""

    def __init__(self, folder: Path, marker: str = "") -> None:
        self.store, self.marker = Store(folder, durable=True), marker
        self._lock = threading.Lock()
        self._seen = self.revision = -1
        # For each save: the part, and each student's label, key and earlier hand mark.
        self._history: list[tuple[str, list[tuple[str, str, HandMark | None]]]] = []
        with self.current():
            self.publisher = Publisher(folder)

    def close(self) -> None:
        self.publisher.close()
        self.store.close()

    @contextlib.contextmanager
    def current(self, writes: bool = False) -> Iterator[None]:
        """While this lasts, `results` are the store's, whatever another process has done."""
        with self._lock, self.store.transaction(writes):
            if self.store.revision() != self.revision:
                self.assignment, self.revision = (
                    self.store.graded_assignment(),
                    self.store.revision(),
                )
                self.parts = {part.name: (e, part) for e, part in self.assignment.parts()}
                self._history.clear()
            if (changes := self.store.outside_changes()) != self._seen:
                self.results = {result.student: _light(result) for result in self.store.results()}
                self._seen = changes
            yield

    def save(self, entered: EnteredMark) -> None:
        comment = printable(entered.comment).strip()
        with self.current(writes=True):
            if entered.revision not in (None, self.revision) or entered.part not in self.parts:
                raise UsageError(REGRADED)
            marks = [self._seen_part(student, entered) for student in entered.students]
            most, rubric = marks[0].max_score, self.parts[entered.part][1].rubric
            if entered.score is not None and not 0 <= entered.score <= most:
                raise UsageError(f"The mark must be from 0 to {most:g}.")
            changes = any((m.automatic or m).score not in (None, entered.score) for m in marks)
            if entered.score is not None and not (comment or entered.ticks) and changes:
                raise UsageError("Give a reason for changing an automatic mark.")
            ticks = {
                i: RubricLine(**vars(item)) for i, item in enumerate(rubric) if i in entered.ticks
            }
            before = []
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
                        ticks=ticks,
                        marker=self.marker,
                        replaces=earlier.lineage if earlier else [],
                    )
                self._set(student, key, mark.name, hand)
                before.append((student, key, earlier))
            self._history.append((entered.part, before))

    def undo(self) -> tuple[str, list[str]]:
        """Take back the last save. Returns its part and its students."""
        with self.current(writes=True):
            if not self._history:
                raise UsageError("There is nothing to undo.")
            part, before = self._history.pop()
            for student, key, mark in before:
                self._set(student, key, part, mark)
            return part, [student for student, _, _ in before]

    def _set(self, student: str, key: str, part: str, mark: HandMark | None) -> None:
        self.store.set_hand_mark(key, part, mark)
        self.results[student] = _light(next(self.store.results(student)))
        self.publisher.note([student])

    def _seen_part(self, student: str, entered: EnteredMark) -> PartResult:
        for part in self.results[student].parts if student in self.results else []:
            if (part.name, part.digest) == (entered.part, entered.digest):
                return part
        raise UsageError(REGRADED)


def _light(result: SubmissionResult) -> SubmissionResult:
    """Without what only one answer's view needs, so that a large class fits in memory."""
    for part in result.parts:
        part.figure, part.latex, part.rubric = None, "", []
    return result
