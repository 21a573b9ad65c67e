"""server.sqlite: who may sign in, and what they have sent. Marks are in the results folders."""

import contextlib
import json
import sqlite3
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..core.errors import UsageError

FILE_NAME = "server.sqlite"
SERVER_FORMAT = 1

_SCHEMA = """
    TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)
    TABLE accounts (number INTEGER PRIMARY KEY, id, role, name, section, person, is_active)
    TABLE secrets (hash TEXT PRIMARY KEY, kind, account, expires, detail)
    INDEX secrets_of ON secrets (account)
    TABLE blobs (digest TEXT PRIMARY KEY, data BLOB NOT NULL)
    TABLE receipts (number INTEGER PRIMARY KEY, assignment, account, time, file, size, pieces,
        notice, answered, attempt, tries, judged)
    INDEX receipts_of ON receipts (assignment, account)
    INDEX ungraded ON receipts (number) WHERE attempt = ''
    TABLE checks (assignment, account, part, key, answer, verdict,
        PRIMARY KEY (assignment, account, part, key, answer))
"""


class ServerDatabase:
    """Any thread may use it. What `writing` has committed is on the disk."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._path = folder, folder / FILE_NAME
        self._of_thread = threading.local()
        self._write_lock = threading.RLock()  # Writers queue here; SQLite would have them poll.
        if self.rows("PRAGMA user_version")[0][0] > SERVER_FORMAT:
            raise UsageError(f"{self._path} is from a newer version. Upgrade leslie-autograder.")
        self.rows("PRAGMA journal_mode = WAL")
        self.create(_SCHEMA)
        self.rows(f"PRAGMA user_version = {SERVER_FORMAT}")

    def create(self, schema: str) -> None:
        """Each entry is `TABLE name (…)` or `INDEX name ON …`, and is made if it is missing."""
        entries = schema.replace("\n        ", " ").strip().splitlines()
        with self.writing() as db:
            for kind, _, rest in (entry.strip().partition(" ") for entry in entries):
                db.execute(f"CREATE {kind} IF NOT EXISTS {rest}")

    @property
    def connection(self) -> sqlite3.Connection:
        if not hasattr(self._of_thread, "connection"):
            self._of_thread.connection = sqlite3.connect(
                self._path, timeout=60, isolation_level=None
            )
            self._of_thread.connection.execute("PRAGMA synchronous = FULL")
        connection: sqlite3.Connection = self._of_thread.connection
        return connection

    @contextlib.contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """A transaction. One inside another is part of it."""
        with self._write_lock:
            if (db := self.connection).in_transaction:
                yield db
                return
            with db:
                db.execute("BEGIN IMMEDIATE")
                yield db

    def rows(self, query: str, *values: Any) -> list[Any]:
        return self.connection.execute(query, values).fetchall()

    def write(self, statement: str, *values: Any) -> None:
        with self.writing() as db:
            db.execute(statement, values)

    def fact(self, name: str) -> Any:
        rows = self.rows("SELECT value FROM facts WHERE name = ?", name)
        return json.loads(rows[0][0]) if rows else None

    def keep_fact(self, name: str, value: Any) -> None:
        self.write("REPLACE INTO facts VALUES (?, ?)", name, json.dumps(value))

    def close(self) -> None:
        """Close this thread's connection."""
        self.connection.close()
        del self._of_thread.connection
