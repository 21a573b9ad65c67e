"""The SQLite file in a results folder. Every other file there is written from it."""

import contextlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..identity.register import Register, Settlement
from ..identity.student import Student, digest
from .facts import ClassFacts, UnownedMark
from .hand import HandMark, apply_hand_marks
from .kept_notebook import KeptCell, read_kept
from .record import SubmissionResult
from .schema import prepare

FILE_NAME = "results.sqlite"
_LONGEST_WAIT = 600  # seconds, for another process that is writing the folder's files


class Store:
    """New results are staged, and replace the old ones only when the whole class is done."""

    def __init__(self, folder: Path, create: bool = False, durable: bool = False) -> None:
        self.folder = folder
        path = folder / FILE_NAME
        if create:
            folder.mkdir(parents=True, exist_ok=True)
        elif not path.is_file():
            raise UsageError(
                f"{folder} holds no results. Name the --out folder of 'autograder grade'."
            )
        self._db = sqlite3.connect(path, timeout=30, check_same_thread=False)
        try:
            prepare(self._db, path)
            # A run lost to a power cut is run again; a hand mark has to reach the disk.
            self._db.execute("PRAGMA journal_mode = WAL")
            self._db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            self._db.execute(
                "CREATE TEMPORARY TABLE staged (key PRIMARY KEY, is_graded, notebook, result)"
            )
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._db.close()

    @contextlib.contextmanager
    def transaction(self, writes: bool = False) -> Iterator[None]:
        """No regrade shows through while this lasts. It commits whole, or not at all."""
        with self._db:
            self._db.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
            yield

    @contextlib.contextmanager
    def publishing(self) -> Iterator[None]:
        """One process at a time, so that the files that are written last are the newest."""
        lock = sqlite3.connect(self.folder / ".publishing", timeout=_LONGEST_WAIT)
        with contextlib.closing(lock):
            lock.execute("BEGIN EXCLUSIVE")
            with self.transaction():
                yield

    def _write(self, statement: str, *values: Any) -> None:
        with self._db:
            self._db.execute(statement, values)

    def _one(self, query: str, *values: Any) -> Any:
        row = self._db.execute(query, values).fetchone()
        return row[0] if row else None

    def _column(self, query: str) -> list[Any]:
        return [value for (value,) in self._db.execute(query)]

    # What the class was graded against

    def fact(self, name: str) -> Any:
        return json.loads(self._one("SELECT value FROM facts WHERE name = ?", name) or "null")

    def revision(self) -> int:
        """It changes whenever the class is graded."""
        return int(self.fact("revision") or 0)

    def outside_changes(self) -> int:
        """It changes whenever another process or connection writes."""
        return int(self._one("PRAGMA data_version"))

    def assignment(self) -> Assignment | None:
        data = self.fact("assignment")
        return Assignment.from_json(data) if data else None

    def graded_assignment(self) -> Assignment:
        if assignment := self.assignment():
            return assignment
        raise UsageError(
            f"Grading into {self.folder} has not finished. Run 'autograder grade' again."
        )

    # Runs

    def run(self, student: str, inputs: str) -> str | None:
        return self._one("SELECT run FROM runs WHERE student = ? AND inputs = ?", student, inputs)

    def keep_run(self, student: str, inputs: str, run: str) -> None:
        self._write("REPLACE INTO runs VALUES (?, ?, ?)", student, inputs, run)
        self._write("DELETE FROM replays WHERE student = ?", student)

    def replay(self, student: str, inputs: str) -> str | None:
        query = "SELECT answers FROM replays WHERE student = ? AND inputs = ?"
        return self._one(query, student, inputs)

    def keep_replay(self, student: str, inputs: str, answers: str) -> None:
        self._write("REPLACE INTO replays VALUES (?, ?, ?)", student, inputs, answers)

    # Students

    def register(self) -> Register:
        return Register(
            list(map(Student.model_validate_json, self._column("SELECT student FROM students"))),
            set(self._column("SELECT key FROM results")),
            set(self._column("SELECT key FROM hand_marks")),
        )

    def keep_students(self, students: Iterable[Student]) -> None:
        """Inside a transaction."""
        rows = ((s.key, s.label, s.model_dump_json()) for s in students)
        self._db.executemany("REPLACE INTO students VALUES (?, ?, ?)", rows)

    # Results

    def stage(self, key: str, result: SubmissionResult) -> None:
        with self._db:
            if result.to_keep:
                cells, fingerprint = result.to_keep
                result.notebook = digest(cells + fingerprint)
                row = [result.notebook, fingerprint, cells]
                self._db.execute("INSERT OR IGNORE INTO notebooks VALUES (?, ?, ?)", row)
            self._db.execute(
                "REPLACE INTO staged VALUES (?, ?, ?, ?)",
                [key, result.status == "graded", result.notebook, result.model_dump_json()],
            )

    def staged_fingerprints(self) -> Iterator[tuple[str, str, str]]:
        """Each key, with its notebook's digest and fingerprint."""
        query = "SELECT key, digest, fingerprint FROM staged JOIN notebooks ON digest = notebook"
        query += " ORDER BY key"
        return iter(self._db.execute(query))

    def notebook(self, digest: str) -> list[KeptCell]:
        return read_kept(self._one("SELECT cells FROM notebooks WHERE digest = ?", digest))

    def automatic_result(self, key: str) -> SubmissionResult:
        text = self._one("SELECT result FROM results WHERE key = ?", key)
        return SubmissionResult.model_validate_json(text)

    def differences(self) -> Iterator[tuple[str, SubmissionResult | None, SubmissionResult]]:
        """Each key whose staged result is not the published one, with both."""
        rows = self._db.execute(
            """SELECT key, old.result, new.result FROM staged AS new LEFT JOIN results AS old
               USING (key) WHERE old.result IS NOT new.result"""
        )
        for key, old, new in rows:
            yield key, old and self._hand_marked(key, old), self._hand_marked(key, new)

    def finish(self, assignment: Assignment, settled: Settlement, facts: Mapping[str, Any]) -> None:
        with self.transaction(writes=True):
            before = self._column("SELECT label FROM students JOIN results USING (key)")
            for key in (*settled.merged, *(student.key for student in settled.dropped)):
                self._db.execute("DELETE FROM results WHERE key = ?", [key])
            for old, new in settled.merged.items():
                self._db.execute(
                    "UPDATE OR IGNORE hand_marks SET key = ? WHERE key = ?", [new, old]
                )
            self._db.execute("REPLACE INTO results SELECT * FROM staged")
            self._db.execute(
                "DELETE FROM notebooks WHERE digest NOT IN (SELECT notebook FROM staged)"
            )
            self.keep_students(settled.students)
            labels = {student.label for student in settled.students}
            own = {"departed": sorted(set(before) - labels), "revision": self.revision() + 1}
            rows = [(name, json.dumps(value)) for name, value in {**facts, **own}.items()]
            rows.append(("assignment", assignment.to_json()))
            self._db.executemany("REPLACE INTO facts VALUES (?, ?)", rows)

    def results(self, label: str | None = None) -> Iterator[SubmissionResult]:
        """Everyone's, by label, or only the one with this label."""
        students = self._db.execute(
            f"""SELECT key, student FROM students JOIN results USING (key)
                {"" if label is None else "WHERE label = ?"} ORDER BY label""",
            [] if label is None else [label],
        )
        for key, student in students:
            result = self._hand_marked(
                key, self._one("SELECT result FROM results WHERE key = ?", key)
            )
            result.belongs_to(Student.model_validate_json(student))
            yield result

    # Hand marks

    def all_hand_marks(self) -> Iterator[tuple[str, HandMark]]:
        rows = self._db.execute("SELECT key, mark FROM hand_marks ORDER BY key, part").fetchall()
        return ((key, HandMark.model_validate_json(text)) for key, text in rows)

    def hand_mark(self, key: str, part: str) -> HandMark | None:
        return next((mark for mark in self.hand_marks(key) if mark.part == part), None)

    def hand_marks(self, key: str) -> list[HandMark]:
        rows = self._db.execute("SELECT mark FROM hand_marks WHERE key = ?", [key])
        return [HandMark.model_validate_json(text) for (text,) in rows]

    def _hand_marked(self, key: str, text: str) -> SubmissionResult:
        return apply_hand_marks(SubmissionResult.model_validate_json(text), self.hand_marks(key))

    def set_hand_mark(self, key: str, part: str, mark: HandMark | None) -> None:
        """Inside a transaction. A cleared mark is remembered, so that no merge revives it."""
        self.set_cleared(key, part, [] if mark else self.lineage(key, part))
        self._db.execute("DELETE FROM hand_marks WHERE key = ? AND part = ?", [key, part])
        if mark:
            row = [key, part, mark.model_dump_json()]
            self._db.execute("INSERT INTO hand_marks VALUES (?, ?, ?)", row)

    def lineage(self, key: str, part: str) -> list[str]:
        """The ids of all the marks that this part has had, cleared ones included."""
        mark = self.hand_mark(key, part)
        cleared = self._one("SELECT ids FROM cleared WHERE key = ? AND part = ?", key, part)
        return mark.lineage if mark else json.loads(cleared or "[]")

    def set_cleared(self, key: str, part: str, ids: list[str]) -> None:
        self._db.execute("REPLACE INTO cleared VALUES (?, ?, ?)", [key, part, json.dumps(ids)])

    def all_cleared(self) -> list[tuple[str, str, list[str]]]:
        rows = self._db.execute("SELECT key, part, ids FROM cleared WHERE ids != '[]'")
        return [(key, part, json.loads(ids)) for key, part, ids in rows]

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
        rows = self._db.execute(
            """SELECT label, part, is_graded, mark FROM hand_marks JOIN students USING (key)
               LEFT JOIN results USING (key) ORDER BY label, part"""
        )
        unowned = (
            (label, HandMark.model_validate_json(mark))
            for label, part, is_graded, mark in rows
            if not (is_graded and part in parts)
        )
        return [
            UnownedMark(student=s, part=m.part, score=m.score, comment=m.comment)
            for s, m in unowned
        ]
