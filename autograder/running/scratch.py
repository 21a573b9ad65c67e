"""A submission's scratch folder: its size, and its removal whatever was done in it."""

import contextlib
import os
import secrets
import stat

from ..core.limits import MB, Limits

_DEEPEST = 40


def is_overfull(scratch: str, limits: Limits, hidden_bytes: int = 0) -> bool:
    """Past the limit on bytes, files or depth. `hidden_bytes` are in deleted, open files."""
    room = limits.scratch_mb * MB - hidden_bytes
    entries = 0
    folders = [(scratch, 0)]
    while folders:
        folder, depth = folders.pop()
        try:
            with os.scandir(folder) as listing:
                for entry in listing:
                    entries += 1
                    with contextlib.suppress(FileNotFoundError):
                        room -= entry.stat(follow_symlinks=False).st_size
                    if room <= 0 or entries > 2 * limits.submission_files or depth > _DEEPEST:
                        return True
                    if entry.is_dir(follow_symlinks=False):
                        folders.append((entry.path, depth + 1))
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            return True  # A folder that cannot be measured could hold anything.
    return room <= 0


def remove(top: str) -> None:
    """Subfolders are moved up before they are emptied, so that no depth is too great."""
    folders = [top]
    while folders:
        folder = folders.pop()
        with contextlib.suppress(OSError):
            # A dying process can still finish swapping a folder for a link.
            if os.path.islink(folder):
                os.unlink(folder)
                continue
            for entry in list(os.scandir(folder)):
                if entry.is_dir(follow_symlinks=False):
                    if not os.access(entry.path, os.R_OK | os.W_OK | os.X_OK):
                        os.chmod(entry.path, stat.S_IRWXU)
                    folders.append(os.path.join(top, secrets.token_hex(8)))
                    os.rename(entry.path, folders[-1])
                else:
                    os.unlink(entry.path)
            if folder != top:
                os.rmdir(folder)
    with contextlib.suppress(OSError):
        os.rmdir(top)
