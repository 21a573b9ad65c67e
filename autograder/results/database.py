"""The SQLite file of a results folder: its locks and transactions, its facts and stored runs."""

import contextlib
import json
import sqlite3
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from .locks import locked
from .schema import prepare

FILE_NAME = "results.sqlite"
# In place of a key: for a change that may reach any result, and for one of the class's facts.
EVERYONE, NOBODY = "", "-"


class Database:
    def __init__(self, folder: Path, create: bool = False, durable: bool = False) -> None:
        self.folder = folder
        path = folder / FILE_NAME
        if create:
            folder.mkdir(parents=True, exist_ok=True)
        elif not path.is_file():
            raise UsageError(
                f"{folder} holds no results. Name the --out folder of 'autograder grade'."
            )
        self._publishing_up_to = 0
        self._db = sqlite3.connect(path, timeout=120, check_same_thread=False)
        try:
            if self._one("PRAGMA journal_mode") != "wal":
                with locked(folder / ".publishing"):  # Two that change the mode at once both fail.
                    self._db.execute("PRAGMA journal_mode = WAL")
            prepare(self._db, path)
            # A run lost to a power cut is run again; a hand mark has to reach the disk.
            self._db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            self._db.execute("CREATE TEMP TABLE staged (key, id, result, PRIMARY KEY (key, id))")
            self._db.execute("CREATE TEMP TABLE before (key PRIMARY KEY, result)")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._db.close()

    def copy_to(self, folder: Path) -> None:
        """As a results folder whose other files are still to be written."""
        with contextlib.closing(Database(folder, create=True)) as copy:
            self._db.backup(copy._db)
            with copy.transaction(writes=True):
                copy.note_change(EVERYONE)

    @contextlib.contextmanager
    def transaction(self, writes: bool = False) -> Iterator[None]:
        """One view of the record, whatever others write. It commits whole, or not at all."""
        with self._db:
            self._db.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
            yield

    def sole_writer(self, waits: bool = True) -> contextlib.AbstractContextManager[None]:
        """The lock for changing students, attempts or settings. Hand marks do not need it."""
        notice = f"Another command is changing {self.folder}. Waiting for it to end."
        return locked(self.folder / ".writing", notice if waits else "", waits)

    @contextlib.contextmanager
    def publishing(self) -> Iterator[set[str] | None]:
        """The lock for writing the folder's files, so that the last to be written are the newest.

        It gives the keys whose pages are out of date, or None if all may be. They stay so until
        `published` is called.
        """
        with locked(self.folder / ".publishing"), self.transaction():
            self._publishing_up_to, keys = self.changes_since(self.fact("published") or 0)
            yield keys

    def published(self) -> None:
        if self._publishing_up_to != (self.fact("published") or 0):
            with self._db:
                self.keep_facts({"published": self._publishing_up_to})

    def is_published(self) -> bool:
        return self.changes_since(self.fact("published") or 0)[1] == set()

    def note_change(self, key: str) -> None:
        """Note, in the same transaction, that this student's result may have changed."""
        self._db.execute("REPLACE INTO changed (key) VALUES (?)", [key])

    def changes_since(self, number: int) -> tuple[int, set[str] | None]:
        """The latest change's number, and the keys changed after `number`; None if all may be."""
        rows = self._db.execute("SELECT number, key FROM changed WHERE number > ?", [number])
        changed = {key: later for later, key in rows}
        return max(changed.values(), default=number), None if EVERYONE in changed else set(changed)

    def _write(self, statement: str, *values: Any) -> None:
        with self._db:
            self._db.execute(statement, values)

    def _one(self, query: str, *values: Any) -> Any:
        row = self._db.execute(query, values).fetchone()
        return row[0] if row else None

    def _column(self, query: str) -> list[Any]:
        return [value for (value,) in self._db.execute(query)]

    def fact(self, name: str) -> Any:
        return json.loads(self._one("SELECT value FROM facts WHERE name = ?", name) or "null")

    def keep_facts(self, facts: Mapping[str, Any]) -> None:
        """Inside a transaction."""
        rows = [(name, json.dumps(value)) for name, value in facts.items()]
        self._db.executemany("REPLACE INTO facts VALUES (?, ?)", rows)

    def revision(self) -> int:
        """A number that rises whenever the class is graded or adjusted."""
        return int(self.fact("revision") or 0)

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
