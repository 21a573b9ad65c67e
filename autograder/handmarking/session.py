"""Markers' work on a results folder: the class's marks in memory, saving, and undoing."""

import contextlib
import sqlite3
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from pydantic import BaseModel, Field

from ..core.errors import UsageError
from ..core.text import printable
from ..identity.student import digest
from ..results.added_items import added_items
from ..results.hand import HandMark
from ..results.record import PartResult, RubricLine, SubmissionResult
from ..results.store import Store
from .claims import Claims
from .history import (
    CHANGED_ELSEWHERE,
    CellCommentChange,
    Change,
    History,
    MarkChange,
    Place,
    RubricChange,
)
from .keeping import course_to_keep_in
from .publisher import Publisher
from .sent_view import SentView

REGRADED = "The class has been graded again or adjusted since this page was loaded. Reload it."
ANSWER_CHANGED = "This answer has been handed in or graded again since you saw it. Reload the page."


class EnteredMark(BaseModel):
    part: str
    students: list[str] = Field(min_length=1)
    digest: str
    score: float | None = Field(allow_inf_nan=False)  # None takes the hand mark away.
    comment: str = Field(max_length=5000)
    ticks: list[int] = []  # places in the spec's rubric, and then among the added items
    revision: int | None = None  # of the results that the page was showing
    seen: str | None = None  # the `state_of` the mark that it was showing
    tab: str = ""  # which page it is, so that each undoes only its own saves


class EnteredCellComment(BaseModel):
    student: str
    attempt: str
    cell: int = Field(ge=0)
    text: str = Field(max_length=5000)  # Empty text takes the comment back.
    seen: str = ""  # this marker's comment as the page was showing it
    part: str = ""  # the one in view, which an undo goes back to
    tab: str = ""


class EnteredItem(BaseModel):
    part: str
    text: str = Field(max_length=500)
    points: float = Field(allow_inf_nan=False)
    offered: bool = True  # False withdraws it.
    students: list[str] = []  # those in view, whom an undo goes back to
    tab: str = ""


def state_of(mark: PartResult) -> str:
    return digest(
        repr([mark.status, mark.score, mark.feedback, mark.stale, mark.ticks, mark.asked])
    )


class MarkingSession:
    """A mark is stored before the page hears back; the folder's files follow in the background.

    One that `is_shared` serves a course's markers in turn, and leaves the files to the server.
    """

    def __init__(
        self, folder: Path, marker: str = "", course: Path | None = None, is_shared: bool = False
    ) -> None:
        self.store, self.marker = Store(folder, durable=True), marker
        self.course = course_to_keep_in(self.store, course)
        self.sent = SentView(self.store, "sent/" if is_shared else "/sent/")
        self.claims = Claims()
        self.sections: Mapping[str, str] = {}  # by the students' keys
        self._lock = threading.RLock()
        self._seen: int | None = None  # the latest change that `results` show
        self.revision = -1
        self._history: dict[tuple[str, str], History] = defaultdict(History)  # by marker and tab
        with self.current():
            self.publisher = None if is_shared else Publisher(folder)

    def close(self) -> None:
        if self.publisher:
            self.publisher.close()
        self.store.close()

    @property
    def unwritten(self) -> list[str]:
        """Why the folder's files lag behind the marks."""
        return self.publisher.unwritten if self.publisher else []

    @contextlib.contextmanager
    def used_by(self, marker: str) -> Iterator[None]:
        with self._lock:
            self.marker = marker
            yield

    @contextlib.contextmanager
    def current(self, writes: bool = False) -> Iterator[None]:
        """While this lasts, `results` are the store's, whatever another process has done."""
        with self._lock:
            try:
                with self.store.transaction(writes):
                    self._catch_up()
                    yield
                    if writes:  # Each change refreshes the results that it reaches.
                        self._seen, _ = self.store.changes_since(self._seen or 0)
            except sqlite3.Error:
                self._seen = None  # What is in memory may be ahead of the store.
                raise
        if writes and self.publisher:
            self.publisher.note()

    def _catch_up(self) -> None:
        if self.store.revision() != self.revision:
            self.assignment, self.revision = self.store.graded_assignment(), self.store.revision()
            self.parts = {part.name: (e, part) for e, part in self.assignment.parts()}
            self._history.clear()
        latest, keys = self.store.changes_since(self._seen or 0)
        if keys is None or self._seen is None:
            results = self.store.results(to_be_marked=True)
            self.results = {result.student: _light(result) for result in results}
        else:
            for key in filter(self.store.is_present, keys):
                self.refresh(key)
        self._seen = latest

    def refresh(self, key: str) -> None:
        """Derive a student's result again, after a write that may have changed it."""
        result = _light(self.store.result(key, to_be_marked=True))
        self.results[result.student] = result

    def make(self, tab: str, plan: Callable[[], Change]) -> None:
        """Plan a change against today's results, and store it so that this tab can undo it."""
        with self.current(writes=True):
            change = plan()
            change.apply(self)
        self._history[self.marker, tab].undo.append(change.inverse())
        self._history[self.marker, tab].redo.clear()

    def undo(self, tab: str = "") -> Place:
        """Take back a tab's last change, unless that has been changed since."""
        own = self._history[self.marker, tab]
        return self._step(own.undo, own.redo, "undo", tab)

    def redo(self, tab: str = "") -> Place:
        own = self._history[self.marker, tab]
        return self._step(own.redo, own.undo, "redo", tab)

    def _step(self, source: list[Change], target: list[Change], verb: str, tab: str) -> Place:
        with self.current(writes=True):
            if (self.marker, tab) not in self._history or not source:  # A regrade clears it.
                raise UsageError(f"There is nothing to {verb}.")
            try:
                source[-1].apply(self)
            except UsageError:
                source.pop()  # It can never fit again, and would bar the way to earlier ones.
                raise
        change = source.pop()
        target.append(change.inverse())
        return change.place

    def save(self, entered: EnteredMark) -> None:
        self.make(entered.tab, lambda: self._mark_change(entered))

    def comment_on_cell(self, entered: EnteredCellComment) -> None:
        self.make(entered.tab, lambda: self._cell_comment_change(entered))

    def change_rubric(self, entered: EnteredItem) -> None:
        self.make(entered.tab, lambda: self._rubric_change(entered))

    def _mark_change(self, entered: EnteredMark) -> MarkChange:
        comment = printable(entered.comment).strip()
        marks = self._marks_in_view(entered)
        if any(mark.asked for mark in marks) and entered.score is not None and not comment:
            raise UsageError("Answer the student's question in the comment.")
        if marks[0].is_overruled:
            raise UsageError("This part is adjusted for the whole class. Undo that first.")
        most = marks[0].max_score
        if entered.score is not None and not 0 <= entered.score <= most:
            raise UsageError(f"The mark must be from 0 to {most:g}.")
        place = {"what": "the mark", "part": entered.part, "students": entered.students}
        change = MarkChange(place, {}, {})
        for student, mark in zip(entered.students, marks, strict=True):
            key = self.results[student].key
            change.before[key] = self.store.hand_mark(key, mark.name)
            change.after[key] = self._hand_mark(entered, comment, most, key, mark)
        return change

    def _marks_in_view(self, entered: EnteredMark) -> list[PartResult]:
        """Each student's mark. Raises UsageError if the page is behind, or another has it."""
        if entered.revision not in (None, self.revision) or entered.part not in self.parts:
            raise UsageError(REGRADED)
        marks = [self._seen_part(student, entered) for student in entered.students]
        if any(entered.seen not in (None, state_of(mark)) for mark in marks):
            raise UsageError(CHANGED_ELSEWHERE.format("mark"))
        self.claims.check(self.marker, entered.part, entered.students)
        return marks

    def _hand_mark(
        self, entered: EnteredMark, comment: str, most: float, key: str, mark: PartResult
    ) -> HandMark | None:
        """What one student gets, or None if their hand mark is taken away."""
        if entered.score is None:
            return None
        rubric, automatic = self.parts[mark.name][1].rubric, mark.automatic or mark
        ticks = {i: RubricLine(**vars(item)) for i, item in enumerate(rubric) if i in entered.ticks}
        extras = enumerate(added_items(self.store).get(mark.name, []), len(rubric))
        added = [item.line for i, item in extras if i in entered.ticks]
        has_reason = bool(comment or ticks or added)
        if automatic.score not in (None, entered.score) and not has_reason:
            raise UsageError("Give a reason for changing an automatic mark.")
        earlier = self.store.hand_mark(key, mark.name)
        replies = earlier.replies if earlier else []
        if mark.asked:  # Earlier questions have no reply if their mark was cleared.
            number = len(self.store.questions(key)[mark.name])
            replies = [*replies, *[""] * (number - 1 - len(replies)), comment]
        return HandMark(
            part=mark.name,
            score=entered.score,
            comment=comment,
            digest=mark.digest,
            max_score=most,
            automatic=automatic.score,
            accepted="" if has_reason else automatic.feedback,
            ticks=ticks,
            added_ticks=added,
            marker=self.marker,
            replies=replies,
            for_other_work=earlier.beside(mark.digest) if earlier else [],
        )

    def _cell_comment_change(self, entered: EnteredCellComment) -> CellCommentChange:
        result = self.results.get(entered.student)
        if not result or result.attempt != entered.attempt:
            raise UsageError(REGRADED)
        if entered.cell >= len(self.store.notebook(result.notebook)):
            raise UsageError("The notebook has no such cell.")
        place = {
            "what": "the comment on a cell",
            "part": entered.part,
            "students": [entered.student],
            "cell": entered.cell,
        }
        text = printable(entered.text).strip()
        return CellCommentChange(
            place, result.key, result.attempt, entered.cell, entered.seen, text
        )

    def _rubric_change(self, entered: EnteredItem) -> RubricChange:
        if entered.part not in self.parts:
            raise UsageError(REGRADED)
        most = self.parts[entered.part][1].points
        line = RubricLine(text=printable(entered.text).strip(), points=entered.points)
        if not line.text:
            raise UsageError("Say what the item is for.")
        if entered.offered and abs(line.points) > most:
            raise UsageError(f"An item's points must be from -{most:g} to {most:g}.")
        place = {
            "what": "the change to the rubric",
            "part": entered.part,
            "students": entered.students,
        }
        return RubricChange(place, line, entered.offered)

    def _seen_part(self, student: str, entered: EnteredMark) -> PartResult:
        if result := self.results.get(student):
            for part in result.parts:
                if (part.name, part.digest) == (entered.part, entered.digest):
                    return part
        raise UsageError(ANSWER_CHANGED)


def _light(result: SubmissionResult) -> SubmissionResult:
    """The result without what only one answer's view needs, so that a class fits in memory."""
    for part in result.parts:
        part.figure, part.latex, part.rubric, part.steps = None, "", [], []
    return result
