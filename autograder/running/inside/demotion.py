"""Where root has no Landlock: run each student as a user of their own, with no rights."""

import contextlib
import ctypes
import os
from pathlib import Path

# systemd keeps this range for users that exist only while a process runs.
_FIRST_USER, _USERS = 61184, 4000
_CLONE_NEWNS = 0x20000
_MS_RDONLY, _MS_BIND, _MS_REC, _MS_PRIVATE = 1, 0x1000, 0x4000, 0x40000


def become_nobody(scratch: str | None = None) -> None:
    """Students who run side by side are different users, so each has a folder of their own."""
    user = _FIRST_USER + os.getpid() % _USERS
    for folder, _, files in os.walk(scratch) if scratch else ():
        for name in (".", *files):
            os.chown(os.path.join(folder, name), user, user, follow_symlinks=False)
    os.setgroups([])
    os.setgid(user)
    os.setuid(user)


def check_readable(paths: list[str]) -> None:
    """As nobody. Raises PermissionError, as it does for a Python under /root."""
    become_nobody()
    if not all(os.access(path, os.R_OK) for path in paths):
        raise PermissionError


def check_unreadable(path: str) -> None:
    """As nobody. Raises if the file has content, or the folder a file, that anybody may read."""
    become_nobody()
    files = (os.path.join(top, name) for top, _, names in os.walk(path) for name in names)
    if (
        os.path.isfile(path)
        and os.access(path, os.R_OK)
        or any(os.access(f, os.R_OK) for f in files)
    ):
        raise PermissionError


def cover(paths: list[str], needed: list[str]) -> None:
    """Hide the paths from this process and its children, if a container allows mounts.

    A folder that holds one of `needed` stays as it is.
    """
    libc = ctypes.CDLL(None)
    if libc.unshare(_CLONE_NEWNS) or libc.mount(None, b"/", None, _MS_REC | _MS_PRIVATE, None):
        return
    for path in paths:
        if not any(Path(other).is_relative_to(path) for other in needed):
            with contextlib.suppress(OSError):
                if os.path.isdir(path):
                    libc.mount(b"none", os.fsencode(path), b"tmpfs", _MS_RDONLY, b"mode=000")
                else:
                    libc.mount(b"/dev/null", os.fsencode(path), None, _MS_BIND, None)
