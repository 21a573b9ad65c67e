"""What the marking page shows and saves."""

import contextlib
import sqlite3
import threading
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field

from ..core.errors import UsageError
from ..core.marking.kinds import KINDS
from ..core.text import printable
from ..reports.markup import authored_markdown, inline_markdown, markdown
from ..reports.publish import publish
from ..results.hand import HandMark
from ..results.record import PartResult, SubmissionResult
from ..results.store import Store

_MOST_COMMENTS = 9
_REGRADED = "The class has been graded again since this page was loaded. Reload it."


class Entered(BaseModel):
    part: str
    students: list[str] = Field(min_length=1)
    digest: str
    score: float | None = Field(allow_inf_nan=False)  # None takes the hand mark away.
    comment: str = Field(max_length=5000)
    revision: int | None = None  # of the results that the page was showing


class Desk:
    """A mark is stored before the page hears back; the folder's files follow in the background."""

    def __init__(self, folder: Path) -> None:
        self._store = Store(folder, durable=True)
        self._revision = -1
        self._catch_up()
        self.unwritten: list[str] = []  # why the folder's files lag behind the marks
        self._lock = threading.Lock()
        self._unpublished: set[str] = set()
        self._wake = threading.Event()
        self._closing = False
        self._publisher = threading.Thread(target=self._keep_publishing)
        self._publisher.start()

    def _catch_up(self) -> None:
        """The class may have been graded again, against other specs."""
        if (revision := self._store.revision()) != self._revision:
            self.assignment, self._revision = self._store.graded_assignment(), revision
            self._parts = {part.name: (e, part) for e, part in self.assignment.parts()}

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        self._publisher.join()
        self._store.close()

    def _keep_publishing(self) -> None:
        with contextlib.closing(Store(self._store.folder)) as store:
            while self._unpublished or not self._closing:
                self._wake.wait()
                with self._lock:
                    students, self._unpublished = self._unpublished, set()
                    if not self._closing:
                        self._wake.clear()
                if students:
                    try:
                        self.unwritten = publish(store, students).unwritten
                    except (OSError, sqlite3.Error) as error:
                        self.unwritten = [f"The results' files cannot be written: {error}."]

    def parts(self) -> list[dict[str, Any]]:
        """Those for a person first."""
        with self._lock, self._store.transaction():
            self._catch_up()
            waiting = Counter(
                p.name for r in self._store.results() for p in r.parts if p.needs_a_person
            )
        parts = [part for _, part in self._parts.values()]
        parts.sort(key=lambda part: (not part.by_hand, not waiting[part.name], not part.rubric))
        return [{"name": part.name, "waiting": waiting[part.name]} for part in parts]

    def part(self, name: str) -> dict[str, Any]:
        groups: dict[tuple[Any, ...], list[tuple[str, str, int | None, PartResult]]] = defaultdict(
            list
        )
        with self._lock, self._store.transaction():
            self._catch_up()
            if name not in self._parts:
                raise UsageError(_REGRADED)
            (exercise, part), revision = self._parts[name], self._revision
            for result in self._store.results():
                for mark in (mark for mark in result.parts if mark.name == name):
                    variant = None if part.by_hand else result.variant
                    automatic = mark.automatic or mark
                    alike = (
                        mark.digest,
                        variant or 0,
                        automatic.status,
                        mark.status,
                        mark.score or 0,
                        mark.feedback,
                        mark.stale or "",
                        mark.review or "",
                    )
                    groups[alike].append((result.student, result.file, variant, mark))
        answers = []
        for members in (groups[alike] for alike in sorted(groups)):
            _, _, variant, mark = members[0]
            right = (
                ""
                if part.by_hand
                else KINDS[part.kind].show(
                    self.assignment.key(exercise, variant and variant - 1).right(part)
                )
            )
            students = [{"name": student, "file": file} for student, file, _, _ in members]
            answers.append(_shown(mark) | {"students": students, "right": right})
        comments = Counter(answer["comment"] for answer in answers if answer["comment"])
        return {
            "name": name,
            "revision": revision,
            "points": part.points,
            "exercise": exercise.title,
            "prompt": authored_markdown(part.prompt),
            "model": markdown(part.model_answer),
            "rubric": [
                {"points": item.points, "html": inline_markdown(item.text)} for item in part.rubric
            ],
            "comments": [text for text, _ in comments.most_common(_MOST_COMMENTS)],
            "answers": answers,
        }

    def save(self, entered: Entered) -> None:
        comment = printable(entered.comment).strip()
        with self._lock, self._store.transaction(writes=True):
            if entered.revision not in (None, self._store.revision()):
                raise UsageError(_REGRADED)
            results = [next(self._store.results(student), None) for student in entered.students]
            marks = [_part_of(result, entered) for result in results]
            most = marks[0].max_score
            if entered.score is not None and not 0 <= entered.score <= most:
                raise UsageError(f"The mark must be from 0 to {most:g}.")
            changes = any((m.automatic or m).score not in (None, entered.score) for m in marks)
            if entered.score is not None and not comment and changes:
                raise UsageError("Give a reason for changing an automatic mark.")
            for result, mark in zip(filter(None, results), marks, strict=True):
                hand = None
                if entered.score is not None:
                    hand = HandMark(
                        part=mark.name,
                        score=entered.score,
                        comment=comment,
                        digest=mark.digest,
                        max_score=most,
                        automatic=(mark.automatic or mark).score,
                    )
                self._store.set_hand_mark(result.key, mark.name, hand)
            self._unpublished.update(entered.students)
            self._wake.set()


def _part_of(result: SubmissionResult | None, entered: Entered) -> PartResult:
    for part in result.parts if result else []:
        if (part.name, part.digest) == (entered.part, entered.digest):
            return part
    raise UsageError(_REGRADED)


def _shown(mark: PartResult) -> dict[str, Any]:
    automatic = mark.automatic or mark
    return {
        "digest": mark.digest,
        "html": markdown(mark.answer) if mark.written else "",
        "text": "" if mark.written else mark.answer,
        "figure": mark.figure,
        "automatic": automatic.score,
        "status": automatic.status,
        "feedback": "" if mark.written else inline_markdown(automatic.feedback),
        "score": mark.score if mark.automatic else None,
        "comment": mark.feedback if mark.automatic else "",
        "stale": mark.stale,
        "review": inline_markdown(automatic.review) if automatic.review else "",
        "outside": markdown(mark.outside) if mark.outside else "",
    }
