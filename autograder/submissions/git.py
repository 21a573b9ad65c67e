"""Read facts from a student's repository without letting git see its config or its hooks."""

import os
import re
import shutil
import subprocess
import tempfile
from datetime import datetime, timedelta, timezone
from pathlib import Path

from ..core.errors import UsageError
from ..core.limits import MB

_HASH = r"[0-9a-f]{40}(?:[0-9a-f]{24})?"
_COMMITTED = re.compile(rb"^committer .*> (\d{1,11}) ([-+])(\d\d)(\d\d)$", re.MULTILINE)
_SECONDS = 20
_SHA256 = "[core]\nrepositoryformatversion = 1\n[extensions]\nobjectformat = sha256\n"


def remote_of(clone: Path) -> str:
    """The last two parts of its first remote's address, which hold no host or password."""
    url = re.search(r"(?m)^\s*url *= *(\S+)", _read(clone, "config"))
    return "/".join(re.split(r"[/:@]", url[1].rstrip("/").removesuffix(".git"))[-2:]) if url else ""


def commit_time(clone: Path) -> str:
    """When the commit that is checked out was made, in ISO 8601; empty if it cannot be read."""
    if not (commit := _head(clone)):
        return ""
    header = _show(clone / ".git/objects", commit).partition(b"\n\n")[0]
    if not (match := _COMMITTED.search(header)):
        return ""
    offset = timedelta(hours=int(match[3]), minutes=int(match[4]))
    try:
        zone = timezone(offset if match[2] == b"+" else -offset)
        return datetime.fromtimestamp(int(match[1]), zone).isoformat()
    except (ValueError, OverflowError, OSError):
        return ""


def _read(clone: Path, name: str) -> str:
    """A plain file in `.git`. Links are not followed: one could lead to a classmate's clone."""
    try:
        path = clone.resolve() / ".git" / name
        if path.resolve() != path or not path.is_file():
            return ""
        with path.open("rb") as file:
            return file.read(int(MB)).decode(errors="replace")
    except (OSError, ValueError, RuntimeError):
        return ""


def _head(clone: Path) -> str:
    head = _read(clone, "HEAD").strip()
    if branch := re.fullmatch(r"ref: (refs/\S+)", head):
        lines = (line.partition(" ") for line in _read(clone, "packed-refs").splitlines())
        packed = next((commit for commit, _, name in lines if name == branch[1]), "")
        head = _read(clone, branch[1]).strip() or packed
    return head if re.fullmatch(_HASH, head) else ""


def _show(objects: Path, commit: str) -> bytes:
    """A commit's raw text. Git runs in an empty repository, with only the student's objects."""
    if not (git := shutil.which("git")):
        raise UsageError("--commit-times needs git. Install it, or leave the option out.")
    with tempfile.TemporaryDirectory() as empty:
        Path(empty, "refs").mkdir()
        Path(empty, "HEAD").write_text("ref: refs/heads/main\n", encoding="ascii")
        Path(empty, "config").write_text(_SHA256 if len(commit) > 40 else "", encoding="ascii")
        environment = {name: os.environ[name] for name in ("SYSTEMROOT",) if name in os.environ}
        environment |= {
            "HOME": empty,
            "GIT_DIR": empty,
            "GIT_OBJECT_DIRECTORY": str(objects.absolute()),
            "GIT_CONFIG_NOSYSTEM": "1",
            "GIT_ALLOC_LIMIT": "64m",
        }
        try:
            return subprocess.run(
                [os.path.abspath(git), "cat-file", "commit", commit],
                cwd=empty,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                timeout=_SECONDS,
                check=True,
            ).stdout
        except (OSError, subprocess.SubprocessError):
            return b""
