"""The files of an attempt, for a person to look at."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import Unreadable
from ..core.limits import DEFAULT_LIMITS
from ..files import write_file
from ..submissions.entries import Entry
from .attempts import Attempt
from .store import Store


def entries_of(store: Store, attempt: Attempt) -> list[Entry]:
    return [
        Entry(file.parts, file.label, file.size, store.kept_bytes(file.pieces), file.refusal)
        for file in attempt.files
    ]


def unpacked(store: Store, attempt: Attempt) -> Iterator[Entry]:
    """An attempt's files, with each zip that can be read replaced by what it holds."""
    for entry in entries_of(store, attempt):
        inner = []
        if entry.is_zip:
            with contextlib.suppress(Unreadable):
                inner = entry.unzipped(DEFAULT_LIMITS)
        yield from inner or [entry]


def save_files(store: Store, key: str, folder: Path) -> int:
    """Into a folder for each attempt. Returns how many were written."""
    written = 0
    for number, attempt in enumerate(store.attempts(key), 1):
        own = (folder / f"attempt-{number}").resolve()
        for file in attempt.files:
            if file.refusal:
                continue
            if (path := own.joinpath(*file.parts).resolve()).is_relative_to(own):
                write_file(path, store.kept_bytes(file.pieces))
                written += 1
    return written
