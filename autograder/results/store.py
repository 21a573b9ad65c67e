"""The SQLite file in a results folder. Every other file there is written from it."""

import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import UsageError
from .record import SubmissionResult

STORE_FORMAT = 1
FILE_NAME = "results.sqlite"

_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS runs (student TEXT PRIMARY KEY, inputs TEXT NOT NULL, run TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS results (student TEXT PRIMARY KEY, result TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS staged (student TEXT PRIMARY KEY, result TEXT NOT NULL);
PRAGMA user_version = {STORE_FORMAT};
"""


class Store:
    """New results are staged, and replace the old ones only when the whole class is done."""

    def __init__(self, folder: Path, create: bool = False) -> None:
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
            self._db.executescript(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;" + _SCHEMA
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

    def begin(self) -> None:
        self._write("DELETE FROM staged")

    def stage(self, result: SubmissionResult) -> None:
        self._write("REPLACE INTO staged VALUES (?, ?)", result.student, result.model_dump_json())

    def staged(self, student: str) -> SubmissionResult:
        return SubmissionResult.model_validate_json(
            self._one("SELECT result FROM staged WHERE student = ?", student)
        )

    def finish(self, facts: dict[str, Any]) -> None:
        with self._db:
            self._db.execute("DELETE FROM results")
            self._db.execute("INSERT INTO results SELECT * FROM staged")
            self._db.execute("DELETE FROM staged")
            rows = [(name, json.dumps(value)) for name, value in facts.items()]
            self._db.executemany("REPLACE INTO facts VALUES (?, ?)", rows)

    def results(self) -> Iterator[SubmissionResult]:
        for (text,) in self._db.execute("SELECT result FROM results ORDER BY student"):
            yield SubmissionResult.model_validate_json(text)
