"""Keep a results folder's files up with its marks, without making the marker wait."""

import contextlib
import sqlite3
import threading
from pathlib import Path

from ..core.errors import UsageError
from ..reports.publish import catch_up
from ..results.store import Store

_IDLE_SECONDS, _RETRY_SECONDS = 1.5, 5


class Publisher:
    """It writes when the marker pauses, and once more when it is closed.

    What an earlier process left unwritten it writes at once, and what fails it tries again.
    """

    def __init__(self, folder: Path) -> None:
        self.unwritten: list[str] = []  # why the files lag behind the marks
        self._folder = folder
        self._has_news, self._is_closing = True, False
        self._news = threading.Condition()
        self._thread = threading.Thread(target=self._run)
        self._thread.start()

    def note(self) -> None:
        with self._news:
            self._has_news = True
            self._news.notify()

    def close(self) -> None:
        with self._news:
            self._is_closing = True
            self._news.notify()
        self._thread.join()

    def _wait(self) -> bool:
        """Until it is time to write. True if that is the last time."""
        with self._news:
            retry = _RETRY_SECONDS if self.unwritten else None
            self._news.wait_for(lambda: self._has_news or self._is_closing, retry)
            while not self._is_closing and self._news.wait(_IDLE_SECONDS):
                pass
            self._has_news = False
            return self._is_closing

    def _run(self) -> None:
        is_last = False
        while not is_last:
            is_last = self._wait()
            try:
                with contextlib.closing(Store(self._folder)) as store:
                    self.unwritten = catch_up(store)
            except (OSError, sqlite3.Error, UsageError) as error:
                self.unwritten = [f"The results' files cannot be written: {error}."]
