"""Whether the libraries that a notebook can import have changed."""

import contextlib
import hashlib
import os
import sys


def libraries_digest() -> str:
    """It changes when a package is installed, upgraded or removed, or a loose module is edited."""
    seen = []
    for folder in (path for path in sys.path if path.endswith("-packages")):
        with contextlib.suppress(OSError):
            names = sorted(set(os.listdir(folder)) - {"__pycache__"})
            for name in names:
                path = os.path.join(folder, name)
                seen.append((name, [_state(file) for file in _telling_files(path, names)]))
    return hashlib.sha256(repr(seen).encode(errors="replace")).hexdigest()


def _telling_files(path: str, neighbours: list[str]) -> list[str]:
    if not os.path.isdir(path):
        return [path]
    if any(name.endswith(".dist-info") for name in neighbours):
        return [os.path.join(path, name) for name in ("RECORD", "__init__.py")]
    # Nothing here was installed by pip, so no version tells of a change.
    walk = os.walk(path)
    return sorted(os.path.join(top, n) for top, _, names in walk for n in names if n[-4:] != ".pyc")


def _state(file: str) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns
