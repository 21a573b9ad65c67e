"""Locks between the processes that share a results folder. The system frees a killed one's."""

import contextlib
import sqlite3
import warnings
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import InputWarning, UsageError

_LONGEST_WAIT = 3600  # seconds; a class of many thousands is graded in less


class Busy(UsageError):
    """Another process has the lock."""


@contextlib.contextmanager
def locked(path: Path, notice: str = "", waits: bool = True) -> Iterator[None]:
    """Hold a lock, warning with `notice` if it must wait. Raises Busy if it cannot be had.

    It is an SQLite file, since their locks work on every system.
    """
    with contextlib.closing(sqlite3.connect(path, timeout=0.5 if waits else 0)) as lock:
        # In short waits, so that Ctrl-C is heard.
        for waited in range(2 * _LONGEST_WAIT if waits else 1):
            try:
                lock.execute("BEGIN EXCLUSIVE")
                break
            except sqlite3.OperationalError as error:
                if "locked" not in str(error):
                    raise
                if notice and not waited:
                    warnings.warn(notice, InputWarning, stacklevel=1)
        else:
            raise Busy(f"Another command still has {path.parent}. Try again when it ends.")
        yield
