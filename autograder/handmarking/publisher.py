"""Keep a results folder's files up with its marks, without making the marker wait."""

import contextlib
import sqlite3
import threading
from collections.abc import Iterable
from pathlib import Path

from ..reports.publish import publish
from ..results.store import Store

_IDLE_SECONDS = 1.5


class Publisher:
    """It writes when the marker pauses, and once more when it is closed."""

    def __init__(self, folder: Path) -> None:
        self.unwritten: list[str] = []  # why the files lag behind the marks
        self._folder = folder
        self._changed: set[str] = set()
        self._is_closing = False
        self._news = threading.Condition()
        self._thread = threading.Thread(target=self._run)
        self._thread.start()

    def note(self, students: Iterable[str]) -> None:
        with self._news:
            self._changed.update(students)
            self._news.notify()

    def close(self) -> None:
        with self._news:
            self._is_closing = True
            self._news.notify()
        self._thread.join()

    def _next(self) -> set[str]:
        with self._news:
            self._news.wait_for(lambda: self._changed or self._is_closing)
            while not self._is_closing and self._news.wait(_IDLE_SECONDS):
                pass
            changed, self._changed = self._changed, set()
            return changed

    def _run(self) -> None:
        with contextlib.closing(Store(self._folder)) as store:
            while students := self._next():
                try:
                    self.unwritten = publish(store, students).unwritten
                except (OSError, sqlite3.Error) as error:
                    self.unwritten = [f"The results' files cannot be written: {error}."]
