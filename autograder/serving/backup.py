"""A copy of a server's folder, which may be made while it runs, and can be served as it is."""

import contextlib
import os
import shutil
import sqlite3
import tempfile
from pathlib import Path

from ..core.errors import UsageError
from ..results import database as results
from .database import FILE_NAME


def back_up(folder: Path, copy: Path) -> int:
    """Copy a server's folder to `copy`, whole or not at all. Returns the number of assignments."""
    if not (folder / FILE_NAME).is_file():
        raise UsageError(
            f"{folder} is not a server's. Name the --out folder of 'autograder serve'."
        )
    if copy.exists() or copy.resolve().is_relative_to(folder.resolve()):
        raise UsageError(f"--out must be a new folder outside {folder}, and {copy} is not.")
    copy.parent.mkdir(parents=True, exist_ok=True)
    records = sorted(path.parent for path in folder.glob(f"*/{results.FILE_NAME}"))
    with tempfile.TemporaryDirectory(dir=copy.parent, prefix=".partial-") as scratch:
        (partial := Path(scratch, "copy")).mkdir(0o700)
        for record in records:
            with contextlib.closing(results.Database(record)) as store:
                store.copy_to(partial / record.name)
        # Last, so that it has a receipt for every attempt. One with no attempt is graded again.
        with (
            contextlib.closing(sqlite3.connect(folder / FILE_NAME, timeout=60)) as source,
            contextlib.closing(sqlite3.connect(partial / FILE_NAME)) as target,
        ):
            source.backup(target)
        for key in folder.glob("*.pem"):
            shutil.copy2(key, partial)
        os.replace(partial, copy)
    return len(records)
