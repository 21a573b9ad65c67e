"""The data and helper files that are handed out beside an nbgrader source."""

import fnmatch
import re
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import UsageError

_MOST_MEGABYTES = 100
_NEVER = (
    ".* *.pyc __pycache__ feedback *.ipynb autotests.yml nbgrader_config.py gradebook.db".split()
)
_EXPORTS = (".html", ".pdf", ".md", ".tex", ".rmd")
_MARKUP = re.compile(rb"BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)|nbgrader.{0,200}grade_id", re.S)


def files_beside(source: Path, text: str) -> dict[str, bytes]:
    """The files to hand out, by their paths from the source.

    In a course's source/ASSIGNMENT these are all, as in nbgrader. Any other folder may hold
    anything, so there they are only those that `text` or its helper modules name.
    """
    folder = source.resolve().parent
    exports = {path.stem + ending for path in folder.glob("*.ipynb") for ending in _EXPORTS}
    waiting = [path for path in sorted(folder.iterdir()) if path.name not in exports]
    files: dict[str, bytes] = {}
    room = _MOST_MEGABYTES * 1_000_000
    while wanted := [p for p in waiting if folder.parent.name == "source" or _is_named(p, text)]:
        waiting = [path for path in waiting if path not in wanted]
        for path in (path for entry in wanted for path in _files_in(entry)):
            if (room := room - path.stat().st_size) < 0:
                raise UsageError(
                    f"With {path}, the files beside {source.name} pass {_MOST_MEGABYTES} MB. Move "
                    "those that students do not need to another folder."
                )
            try:
                content = path.read_bytes()
            except OSError as error:
                raise UsageError(f"{path}: {error.strerror}. Mend it or move it away.") from None
            if not _MARKUP.search(content):  # as in a script that is paired with a source
                files[path.relative_to(folder).as_posix()] = content
                text += content.decode(errors="replace") if path.suffix == ".py" else ""
    return files


def _is_named(path: Path, text: str) -> bool:
    name, stem = re.escape(path.name), re.escape(path.stem)
    is_module = path.suffix == ".py" or path.is_dir()
    if is_module and re.search(rf"(?m)^\s*(from|import( [\w., ]+,)?) +{stem}\b", text):
        return True
    return bool(re.search(rf"""["'(/]{name}["'/]""" if path.is_dir() else rf"\b{name}\b", text))


def _files_in(path: Path) -> Iterator[Path]:
    if any(fnmatch.fnmatch(path.name, pattern) for pattern in _NEVER):
        return
    if path.is_file():
        yield path
    # A folder with notebooks is a release, students' work or another assignment.
    elif path.is_dir() and not (any(path.rglob("*.ipynb")) or any(path.glob("results.sqlite"))):
        for inner in sorted(path.iterdir()):
            if not (inner.is_symlink() and inner.is_dir()):
                yield from _files_in(inner)
