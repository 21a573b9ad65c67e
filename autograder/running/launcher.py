"""The grader's end of a student's process, whichever way it is started."""

import abc
import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..files import cache_folder
from .scratch import remove

CHUNK = 1 << 16
_PASSED_ON = ("SYSTEMROOT", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "OPENBLAS_CORETYPE")


class RunnerFault(Exception):
    """The grader's own machinery failed. It is never the student's doing."""


def unenforced(guards: Sequence[str]) -> list[str]:
    """The protections that these guards do not give."""
    needs = {
        "file reads": {"landlock"},
        "file writes": {"landlock", "seccomp"},
        "network": {"seccomp"},
        "signals": {"seccomp"},
        "processes": {"seccomp"},
        "memory": {"limits"},
    }
    return [protection for protection, needed in needs.items() if not needed <= set(guards)]


class Process(abc.ABC):
    """One student's process, which runs one job and is then thrown away."""

    pid: int

    @abc.abstractmethod
    def send(self, data: bytes) -> None:
        """It never waits long, even for a process that does not read."""

    @abc.abstractmethod
    def receive(self, timeout: float, at_once: bool = False) -> bytes | None:
        """Some bytes; none of them once the process has ended; None if nothing came in time.

        Unless `at_once` is set, it may let the bytes gather for a moment.
        """

    @abc.abstractmethod
    def close(self) -> None:
        """Kill the process and whatever it started."""

    def was_abandoned(self) -> bool:
        """Whether it ended because the grader's own machinery did."""
        return False


class Launcher(abc.ABC):
    """Starts a fresh process for each job. Any thread may call it."""

    def __init__(self) -> None:
        self.scratch_root = os.path.realpath(tempfile.mkdtemp(prefix="autograder-"))
        self.closed = False
        self.exposed: list[str] = []  # private paths that students' unprivileged users can read

    @abc.abstractmethod
    def not_enforced(self) -> list[str]: ...

    @abc.abstractmethod
    def launch(self, code: str) -> Process:
        """A process for a notebook with this code, less its comments. The job is sent later."""

    def close(self) -> None:
        self.closed = True
        remove(self.scratch_root)

    def _python(self, module: str, **options: Any) -> "subprocess.Popen[bytes]":
        """A new interpreter that shares nothing with the grader but its libraries."""
        paths = [os.path.abspath(path) for path in sys.path if path]
        paths.append(str(Path(__file__).resolve().parents[2]))
        program = (
            f"import gc, sys; gc.set_threshold(20_000); sys.path[:] = {paths!r}; "
            f"from {__package__}.inside.{module} import main; main()"
        )
        return subprocess.Popen(
            [sys.executable, "-c", program],
            cwd=self.scratch_root,
            env=environment(self.scratch_root),
            stdin=subprocess.PIPE,
            start_new_session=True,
            **options,
        )


def environment(home: str) -> dict[str, str]:
    """Built from nothing, because the grader's own may hold tokens."""
    single = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "MALLOC_ARENA_MAX")
    return {
        **{name: os.environ[name] for name in _PASSED_ON if name in os.environ},
        **dict.fromkeys(single, "1"),
        **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "IPYTHONDIR"), home),
        **dict.fromkeys(("USER", "LOGNAME", "USERNAME"), "student"),
        # Arrow's own allocator reserves 1 GB at first use, which the memory limit would count.
        "ARROW_DEFAULT_MEMORY_POOL": "system",
        "PATH": os.defpath,
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONBREAKPOINT": "0",
        "MPLBACKEND": f"module://{__package__}.inside.backend",
        "MPLCONFIGDIR": str(cache_folder() / "matplotlib"),
    }


def kill_group(pid: int) -> None:
    for kill in (os.kill, os.killpg):  # It has no group of its own for its first moments.
        with contextlib.suppress(OSError):
            kill(pid, signal.SIGKILL)
