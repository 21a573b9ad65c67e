"""The SQLite file in a results folder. Every other file there is written from it."""

import dataclasses
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import UsageError
from ..marking.assignment import Assignment
from .hand import HandMark, apply_hand_marks
from .record import SubmissionResult

STORE_FORMAT = 1
FILE_NAME = "results.sqlite"

_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS runs (student TEXT PRIMARY KEY, inputs TEXT NOT NULL, run TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS replays (
    student TEXT PRIMARY KEY, inputs TEXT NOT NULL, answers TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS results (student TEXT PRIMARY KEY, result TEXT NOT NULL);
CREATE TEMPORARY TABLE staged (student TEXT PRIMARY KEY, result TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS hand_marks (
    student TEXT, part TEXT, score REAL, max_score REAL, comment TEXT, digest TEXT,
    PRIMARY KEY (student, part)
);
PRAGMA user_version = {STORE_FORMAT};
"""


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
            if self._db.execute("PRAGMA user_version").fetchone()[0] > STORE_FORMAT:
                raise UsageError(f"{path} is from a newer version. Upgrade leslie-autograder.")
            # A run lost to a power cut is run again; a hand mark has to reach the disk.
            sync = "FULL" if durable else "NORMAL"
            self._db.executescript(
                f"PRAGMA journal_mode = WAL; PRAGMA synchronous = {sync};{_SCHEMA}"
            )
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._db.close()

    def _write(self, statement: str, *values: Any) -> None:
        with self._db:
            self._db.execute(statement, values)

    def _one(self, query: str, *values: Any) -> Any:
        row = self._db.execute(query, values).fetchone()
        return row[0] if row else None

    def fact(self, name: str) -> Any:
        return json.loads(self._one("SELECT value FROM facts WHERE name = ?", name) or "null")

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

    def stage(self, result: SubmissionResult) -> None:
        self._write("REPLACE INTO staged VALUES (?, ?)", result.student, result.model_dump_json())

    def staged(self, student: str) -> SubmissionResult:
        return SubmissionResult.model_validate_json(
            self._one("SELECT result FROM staged WHERE student = ?", student)
        )

    def differences(self) -> Iterator[tuple[str, SubmissionResult | None, SubmissionResult | None]]:
        """Each student whose staged result is not the published one, with both."""
        rows = self._db.execute(
            """SELECT student, old.result, new.result
               FROM results AS old LEFT JOIN staged AS new USING (student)
               WHERE old.result IS NOT new.result
               UNION ALL
               SELECT student, NULL, result FROM staged
               WHERE student NOT IN (SELECT student FROM results)
               ORDER BY student"""
        )
        for student, old, new in rows:
            yield student, old and self._with_hand_marks(old), new and self._with_hand_marks(new)

    def finish(self, assignment: Assignment, facts: dict[str, Any]) -> None:
        departed = self._db.execute("SELECT student FROM results EXCEPT SELECT student FROM staged")
        facts = facts | {"departed": [student for (student,) in departed]}
        rows = [
            ("assignment", assignment.to_json()),
            *((name, json.dumps(v)) for name, v in facts.items()),
        ]
        with self._db:
            self._db.execute("DELETE FROM results")
            self._db.execute("INSERT INTO results SELECT * FROM staged")
            self._db.executemany("REPLACE INTO facts VALUES (?, ?)", rows)

    def assignment(self) -> Assignment | None:
        """What the published results were graded against."""
        data = self.fact("assignment")
        return Assignment.from_json(data) if data else None

    def graded_assignment(self) -> Assignment:
        if assignment := self.assignment():
            return assignment
        raise UsageError(
            f"Grading into {self.folder} has not finished. Run 'autograder grade' again."
        )

    def check_same_assignment(self, assignment: Assignment) -> None:
        if (
            self._one("SELECT 1 FROM hand_marks")
            and (name := self.fact("assignment")["assignment"]) != assignment.name
        ):
            raise UsageError(
                f"{self.folder} holds hand marks for '{name}'. Name another --out folder."
            )

    def results(self) -> Iterator[SubmissionResult]:
        for (text,) in self._db.execute("SELECT result FROM results ORDER BY student"):
            yield self._with_hand_marks(text)

    def result(self, student: str) -> SubmissionResult | None:
        text = self._one("SELECT result FROM results WHERE student = ?", student)
        return self._with_hand_marks(text) if text else None

    def _with_hand_marks(self, text: str) -> SubmissionResult:
        result = SubmissionResult.model_validate_json(text)
        query = "SELECT part, score, max_score, comment, digest FROM hand_marks WHERE student = ?"
        return apply_hand_marks(
            result, [HandMark(*row) for row in self._db.execute(query, [result.student])]
        )

    def set_hand_marks(self, students: list[str], part: str, mark: HandMark | None) -> None:
        with self._db:
            for student in students:
                self._db.execute(
                    "DELETE FROM hand_marks WHERE student = ? AND part = ?", [student, part]
                )
                if mark:
                    self._db.execute(
                        "INSERT INTO hand_marks VALUES (?, ?, ?, ?, ?, ?)",
                        [student, *dataclasses.astuple(mark)],
                    )
