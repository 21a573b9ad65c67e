"""The students, attempts and results in a results folder."""

import contextlib
import dataclasses
import functools
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timezone
from typing import Any

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..identity.register import Register, Settlement
from ..identity.student import Student, digest
from . import blobs
from .adjustments import Adjustment
from .attempts import Attempt, in_order
from .database import EVERYONE
from .deriving import Decisions, derive
from .facts import ClassFacts, UnownedMark
from .hand import HandMark, note_open_questions
from .kept_notebook import KeptCell, read_kept
from .markers_store import MarkersStore
from .record import SubmissionResult
from .regraded import after_an_upgrade, remember_higher_marks

_OF_ONE_ASSIGNMENT = (
    "students present attempts marks cleared cell_comments judgements questions".split()
)


class Store(MarkersStore):
    """The record of what was received and decided, from which each result is derived.

    New marks are staged, and replace the old ones only when the whole class is done.
    """

    _decisions: tuple[int, Decisions] | None = None  # as of that revision

    def keep_facts(self, facts: Mapping[str, Any]) -> None:
        super().keep_facts(facts)
        self._decisions = None

    @contextlib.contextmanager
    def revising(self) -> Iterator[None]:
        """A transaction that may change any result. `differences` tells which it has."""
        try:
            with self.transaction(writes=True):
                self._db.execute("DELETE FROM before")
                if self.assignment():
                    for result in self.results():
                        row = [result.key, result.model_dump_json()]
                        self._db.execute("INSERT INTO before VALUES (?, ?)", row)
                labels = {student.label for student in self.present()}
                self.keep_facts({"revision": self.revision() + 1})
                yield
                labels |= set(self.fact("departed") or [])
                self.keep_facts({"departed": sorted(labels - {s.label for s in self.present()})})
                self.note_change(EVERYONE)
        finally:
            self._decisions = None

    def keep_changes(self, what: str, changes: list[str]) -> None:
        """While revising: the lines of changes.txt, which also join the history."""
        heading = f"{datetime.now(timezone.utc):%Y-%m-%d %H:%M} UTC: {what}"
        entry = "\n  ".join([heading, *(changes or ["No score changed."])])
        self.keep_facts({"changes": changes, "history": [*(self.fact("history") or []), entry]})

    def adjustments(self) -> dict[str, Adjustment]:
        return {
            name: Adjustment(**fields) for name, fields in (self.fact("adjustments") or {}).items()
        }

    def decisions(self) -> Decisions:
        if self._decisions is None or self._decisions[0] != self.revision():
            found = Decisions(
                self.graded_assignment(), self.fact("count") == "best", self.adjustments()
            )
            self._decisions = self.revision(), found
        return dataclasses.replace(self._decisions[1], judgements=self.judgements())

    def assignment(self) -> Assignment | None:
        data = self.fact("assignment")
        return Assignment.from_json(data) if data else None

    def specs_version(self) -> str:
        """A digest that changes with the key or the specs that the class is marked by."""
        return digest(self._one("SELECT value FROM facts WHERE name = 'assignment'") or "")

    def key_version(self) -> str:
        """As `specs_version`, but it stays when students or variants are added."""
        stored = self.fact("assignment") or {}
        return digest(repr([stored.get(name) for name in ("exercises", "solutions", "files")]))

    def graded_assignment(self) -> Assignment:
        if assignment := self.assignment():
            return assignment
        raise UsageError(
            f"Grading into {self.folder} has not finished. Run 'autograder grade' again."
        )

    def register(self) -> Register:
        return Register(
            list(map(Student.model_validate_json, self._column("SELECT student FROM students"))),
            set(self._column("SELECT key FROM present")),
            set(self._column("SELECT key FROM hand_marks"))
            | {key for key, _, comment in self.all_cell_comments() if comment.text},
        )

    def student(self, key: str) -> Student:
        return Student.model_validate_json(
            self._one("SELECT student FROM students WHERE key = ?", key)
        )

    def present(self, label: str | None = None) -> Iterator[Student]:
        """Everyone in the results, by label, or only the one with this label."""
        rows = self._db.execute(
            f"""SELECT student FROM students JOIN present USING (key)
                {"" if label is None else "WHERE label = ?"} ORDER BY label""",
            [] if label is None else [label],
        )
        return (Student.model_validate_json(text) for (text,) in rows.fetchall())

    def is_free(self, label: str, key: str) -> bool:
        """Whether no other student has this label, even on a disk that ignores letter case."""
        rows = self._db.execute(
            "SELECT label FROM students JOIN present USING (key) WHERE key != ?", [key]
        )
        return label.casefold() not in {other.casefold() for (other,) in rows}

    def student_keys(self) -> set[str]:
        return set(self._column("SELECT key FROM students"))

    def has_work(self, key: str) -> bool:
        return bool(self._one("SELECT 1 FROM attempts WHERE key = ?", key))

    def is_present(self, key: str) -> bool:
        return bool(self._one("SELECT 1 FROM present WHERE key = ?", key))

    def set_present(self, key: str, is_present: bool) -> None:
        self._db.execute("DELETE FROM present WHERE key = ?", [key])
        if is_present:
            self._db.execute("INSERT INTO present VALUES (?)", [key])

    def keep_students(self, students: Iterable[Student]) -> None:
        """Inside a transaction."""
        for student in students:
            row = student.key, student.label, student.model_dump_json()
            self._db.execute("REPLACE INTO students VALUES (?, ?, ?)", row)
            self.note_change(student.key)

    def keep_bytes(self, data: bytes) -> list[str]:
        """Inside a transaction."""
        return blobs.keep_bytes(self._db, data)

    def kept_bytes(self, pieces: Iterable[str]) -> bytes:
        return blobs.kept_bytes(self._db, pieces)

    def attempts(self, key: str) -> list[Attempt]:
        """The oldest first."""
        rows = self._db.execute("SELECT attempt FROM attempts WHERE key = ?", [key])
        return in_order([Attempt.model_validate_json(text) for (text,) in rows])

    def attempt_ids(self, status: str = "%") -> set[str]:
        """All of them, or those whose result has this status."""
        query = "SELECT id FROM marks WHERE json_extract(result, '$.status') LIKE ?"
        return {id for (id,) in self._db.execute(query, [status])}

    def last_arrival(self) -> int:
        return int(self._one("SELECT MAX(arrival) FROM attempts") or 0)

    def automatic_result(self, key: str, attempt: str) -> SubmissionResult | None:
        text = self._one("SELECT result FROM marks WHERE key = ? AND id = ?", key, attempt)
        return SubmissionResult.model_validate_json(text) if text else None

    def notebook(self, digest: str) -> list[KeptCell]:
        return read_kept(self._one("SELECT cells FROM notebooks WHERE digest = ?", digest))

    def fingerprint(self, digest: str) -> str:
        return str(self._one("SELECT fingerprint FROM notebooks WHERE digest = ?", digest))

    def counting_notebooks(self) -> dict[str, str]:
        """The digest of each student's notebook that counts, by label, in the order of keys."""
        rows = self._db.execute(
            """SELECT key, label, notebook, COUNT(*) FROM students JOIN present USING (key)
               JOIN attempts USING (key) GROUP BY key ORDER BY key"""
        ).fetchall()
        found = {
            label: only if n == 1 else self.result(key).notebook for key, label, only, n in rows
        }
        return {label: notebook for label, notebook in found.items() if notebook}

    def stage(self, result: SubmissionResult) -> None:
        with self._db:
            if result.to_keep:
                cells, fingerprint = result.to_keep
                result.notebook = digest(cells + fingerprint)
                row = [result.notebook, fingerprint, cells]
                self._db.execute("INSERT OR IGNORE INTO notebooks VALUES (?, ?, ?)", row)
            row = [result.key, result.attempt, result.model_dump_json()]
            self._db.execute("REPLACE INTO staged VALUES (?, ?, ?)", row)

    def ungrouped(self) -> Iterator[SubmissionResult]:
        """The staged results that lost marks, in an order that does not depend on timing."""
        query = """SELECT key, id FROM staged WHERE result LIKE '%"way":{%' ORDER BY key, id"""
        for key, id in self._db.execute(query).fetchall():
            text = self._one("SELECT result FROM staged WHERE key = ? AND id = ?", key, id)
            yield SubmissionResult.model_validate_json(text)

    def finish(
        self,
        assignment: Assignment,
        settled: Settlement,
        attempts: Mapping[str, Sequence[Attempt]],
        edited: Collection[str],
        is_afresh: bool,
    ) -> None:
        """While revising: take in the students, their attempts and the staged marks."""
        db = self._db
        if is_afresh:  # What is there is of another assignment, and has no hand marks.
            for table in _OF_ONE_ASSIGNMENT:
                db.execute(f"DELETE FROM {table}")
            self.keep_facts({"adjustments": {}, "added_items": {}})
        for old, new in settled.merged.items():
            for table in ("hand_marks", "marks", "cell_comments", "questions"):
                db.execute(f"UPDATE OR IGNORE {table} SET key = ? WHERE key = ?", [new, old])
            for table in ("attempts", "marks", "present"):
                db.execute(f"DELETE FROM {table} WHERE key = ?", [old])
        for student in settled.dropped:
            self.set_present(student.key, False)
        self.take_attempts(settled.students, attempts, edited)
        db.execute(
            "DELETE FROM notebooks WHERE digest NOT IN (SELECT IFNULL(notebook, '') FROM attempts)"
        )
        db.execute("REPLACE INTO facts VALUES ('assignment', ?)", [assignment.to_json()])
        self._decisions = None

    def take_attempts(
        self,
        students: Sequence[Student],
        attempts: Mapping[str, Sequence[Attempt]],
        edited: Collection[str] = (),
    ) -> None:
        """Inside a transaction: take in the staged marks, and these students and attempts."""
        self._take_staged_marks(edited)
        for student in students:
            self.set_present(student.key, not student.is_removed)
            for a in attempts[student.key]:
                self._db.execute(
                    """REPLACE INTO attempts
                       SELECT key, id, ?, json_extract(result, '$.notebook'), ?
                       FROM marks WHERE key = ? AND id = ?""",
                    [a.arrival, a.model_dump_json(), student.key, a.id],
                )
        self.keep_students(students)

    def _take_staged_marks(self, edited: Collection[str]) -> None:
        changed = """SELECT key, id FROM staged AS new JOIN marks AS old USING (key, id)
                     WHERE old.result != new.result"""
        for key, id in self._db.execute(changed).fetchall():
            staged = self._one("SELECT result FROM staged WHERE key = ? AND id = ?", key, id)
            old, new = self.automatic_result(key, id), SubmissionResult.model_validate_json(staged)
            assert old
            remember_higher_marks(old, new)
            for mark in after_an_upgrade(self.hand_marks(key), old, new, edited):
                self.set_hand_mark(key, mark.part, mark)
            self._db.execute(
                "REPLACE INTO staged VALUES (?, ?, ?)", [key, id, new.model_dump_json()]
            )
        self._db.execute("REPLACE INTO marks SELECT * FROM staged")
        self._db.execute("DELETE FROM staged")

    def result(self, key: str, to_be_marked: bool = False) -> SubmissionResult:
        return self._derived(self.student(key), self.decisions(), to_be_marked)

    def results(
        self, label: str | None = None, to_be_marked: bool = False
    ) -> Iterator[SubmissionResult]:
        """Everyone's, by label, or only the one with this label."""
        decisions = self.decisions()
        return (self._derived(student, decisions, to_be_marked) for student in self.present(label))

    def _derived(
        self, student: Student, decisions: Decisions, to_be_marked: bool
    ) -> SubmissionResult:
        key = student.key
        marked = [(a, r) for a in self.attempts(key) if (r := self.automatic_result(key, a.id))]
        result = derive(student, marked, hand := self.hand_marks(key), decisions, to_be_marked)
        note_open_questions(result, self.questions(key), hand)
        result.cell_comments = [c for c in self.cell_comments(key, result.attempt) if c.text]
        return result

    def differences(self) -> Iterator[tuple[SubmissionResult | None, SubmissionResult]]:
        """While revising: each result as it was, if it was there, and as it is."""
        for result in self.results():
            old = self._one("SELECT result FROM before WHERE key = ?", result.key)
            yield SubmissionResult.model_validate_json(old) if old else None, result

    def class_facts(self, assignment: Assignment) -> ClassFacts:
        return ClassFacts(
            isolation=self.fact("isolation"),
            no_submission=self.fact("no_submission"),
            no_student=self.fact("no_student"),
            ignored_files=self.fact("ignored_files"),
            unowned_hand_marks=self.unowned_hand_marks(assignment),
            similar=self.fact("similar") or [],
        )

    def unowned_hand_marks(self, assignment: Assignment) -> list[UnownedMark]:
        """Those whose student, work or part is gone. They count again if it comes back."""
        parts = {part.name for _, part in assignment.parts()}
        is_graded = functools.cache(lambda key: bool(self.result(key).parts))
        rows = self._db.execute(
            """SELECT label, part, key, present.key, mark FROM hand_marks JOIN students USING (key)
               LEFT JOIN present USING (key) ORDER BY label, part"""
        )
        unowned = []
        for label, part, key, is_present, text in rows.fetchall():
            counts = is_present and part in parts and is_graded(key)
            if not counts and not self.student(key).is_removed:
                mark = HandMark.model_validate_json(text)
                unowned.append(
                    UnownedMark(student=label, part=part, score=mark.score, comment=mark.comment)
                )
        return unowned
