"""The grader's end of a student's process: forked on Linux, a new interpreter elsewhere."""

import abc
import contextlib
import json
import os
import queue
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from .scratch import remove

GUARDS = ("landlock", "seccomp", "limits")
_CHUNK = 1 << 16
_STARTUP_SECONDS = 600  # The first start builds matplotlib's font cache.
_PASSED_ON = ("SYSTEMROOT", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "OPENBLAS_CORETYPE")


class RunnerFault(Exception):
    """The grader's own machinery failed. It is never the student's doing."""


@dataclass(frozen=True)
class Isolation:
    runner: str
    not_enforced: tuple[str, ...]

    @classmethod
    def of(cls, runner: str, guards: Sequence[str]) -> "Isolation":
        enforced = {
            "file reads": "landlock" in guards,
            "file writes": "landlock" in guards and "seccomp" in guards,
            "network": "seccomp" in guards,
            "signals": "seccomp" in guards,
            "processes": "seccomp" in guards,
            "memory": "limits" in guards,
        }
        return cls(runner, tuple(name for name, holds in enforced.items() if not holds))


class Process(abc.ABC):
    pid: int

    @abc.abstractmethod
    def send(self, data: bytes) -> None: ...

    @abc.abstractmethod
    def receive(self, timeout: float) -> bytes | None:
        """Some bytes; none of them once the process has ended; None if time ran out."""

    @abc.abstractmethod
    def close(self) -> None:
        """Kill the process and whatever it started."""

    def was_abandoned(self) -> bool:
        """Whether it ended because the grader's own machinery did."""
        return False


class Launcher(abc.ABC):
    def __init__(self) -> None:
        self.scratch_root = os.path.realpath(tempfile.mkdtemp(prefix="autograder-"))
        self.closed = False

    @abc.abstractmethod
    def isolation(self) -> Isolation: ...

    @abc.abstractmethod
    def launch(self) -> Process: ...

    def close(self) -> None:
        self.closed = True
        remove(self.scratch_root)

    def _python(self, module: str, **options: Any) -> "subprocess.Popen[bytes]":
        """A new interpreter that shares nothing with the grader but its libraries."""
        paths = [os.path.abspath(path) for path in sys.path if path]
        paths.append(str(Path(__file__).resolve().parents[2]))
        program = (
            f"import sys; sys.path[:] = {paths!r}; "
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
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    single = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "MALLOC_ARENA_MAX")
    return {
        **{name: os.environ[name] for name in _PASSED_ON if name in os.environ},
        **dict.fromkeys(single, "1"),
        **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "IPYTHONDIR"), home),
        "PATH": os.defpath,
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONBREAKPOINT": "0",
        "MPLBACKEND": f"module://{__package__}.inside.backend",
        "MPLCONFIGDIR": os.path.join(cache, "leslie-autograder", "matplotlib"),
    }


def _kill_group(pid: int) -> None:
    for kill in (os.kill, os.killpg):  # It has no group of its own for its first moments.
        with contextlib.suppress(OSError):
            kill(pid, signal.SIGKILL)


class ForkLauncher(Launcher):
    def __init__(
        self, protected: Sequence[Path], for_a_class: bool, guards: Sequence[str] = GUARDS
    ) -> None:
        """Returns at once; the server loads its libraries while the grader loads the course."""
        super().__init__()
        self._settings = {
            "protected": [str(path.resolve()) for path in protected],
            "for_a_class": for_a_class,
            "guards": list(guards),
        }
        self._lock = threading.Lock()
        self._start()

    def _start(self) -> None:
        os.makedirs(self.scratch_root, mode=0o700, exist_ok=True)
        self._control, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self._control.settimeout(_STARTUP_SECONDS)
        self._log: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115
        self._guards: list[str] | None = None
        self._released: list[int] = []
        with theirs:
            self.server = self._python(
                "server", pass_fds=[theirs.fileno()], stdout=self._log, stderr=self._log
            )
            assert self.server.stdin
            with contextlib.suppress(OSError), self.server.stdin as stdin:
                stdin.write(json.dumps(self._settings | {"control": theirs.fileno()}).encode())

    def _stop(self) -> None:
        self._control.close()
        self._log.close()
        self.server.kill()  # Its children die with it.
        self.server.wait()

    def _ask(self, descriptors: list[int]) -> int:
        """The server's answer. Raises OSError or ValueError if it is dead."""
        if self._guards is None:
            self._guards = json.loads(self._control.recv(_CHUNK))
        released, self._released = self._released, []
        socket.send_fds(self._control, [json.dumps(released).encode()], descriptors)
        return int(self._control.recv(_CHUNK))

    def _ask_or_replace(self, descriptors: list[int]) -> int:
        if self.closed:
            raise RunnerFault("the run was stopped")
        with contextlib.suppress(OSError, ValueError):
            return self._ask(descriptors)
        self._stop()
        self._start()
        try:
            return self._ask(descriptors)
        except (OSError, ValueError):
            self._log.seek(0)
            last = self._log.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise RunnerFault(f"the fork server did not start: {last}") from None

    def isolation(self) -> Isolation:
        with self._lock:
            if self._guards is None:
                self._ask_or_replace([])
            return Isolation.of("fork", self._guards or [])

    def launch(self) -> Process:
        ours, theirs = socket.socketpair()
        with theirs, self._lock:
            return _Forked(self._ask_or_replace([theirs.fileno()]), ours, self, self.server)

    def is_serving(self, server: "subprocess.Popen[bytes]") -> bool:
        with self._lock:
            self._ask_or_replace([])
            return server is self.server

    def release(self, pid: int, server: "subprocess.Popen[bytes]") -> None:
        with self._lock:
            if server is self.server and server.poll() is None:
                _kill_group(pid)
                self._released.append(pid)

    def close(self) -> None:
        self.closed = True
        self.server.kill()  # First, to wake a thread that holds the lock while it waits.
        with self._lock:
            self._stop()
        super().close()


@dataclass
class _Forked(Process):
    pid: int
    channel: socket.socket
    launcher: ForkLauncher
    server: "subprocess.Popen[bytes]"

    def send(self, data: bytes) -> None:
        with contextlib.suppress(ConnectionError):
            self.channel.sendall(data)

    def receive(self, timeout: float) -> bytes | None:
        if self.channel.gettimeout() != timeout:
            self.channel.settimeout(timeout)
        try:
            return self.channel.recv(_CHUNK)
        except TimeoutError:
            return None
        except ConnectionError:
            return b""

    def was_abandoned(self) -> bool:
        return not self.launcher.is_serving(self.server)

    def close(self) -> None:
        self.launcher.release(self.pid, self.server)
        self.channel.close()


class PortableLauncher(Launcher):
    def isolation(self) -> Isolation:
        return Isolation.of("portable", ["limits"] if sys.platform == "linux" else [])

    def launch(self) -> Process:
        if self.closed:
            raise RunnerFault("the run was stopped")
        return _Spawned(self._python("child", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))


class _Spawned(Process):
    """Windows cannot wait on a pipe with a timeout, so a thread reads it."""

    def __init__(self, child: "subprocess.Popen[bytes]") -> None:
        self.pid, self._child = child.pid, child
        self._chunks: queue.Queue[bytes] = queue.Queue(maxsize=64)
        self._closed = False
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        assert self._child.stdout
        with self._child.stdout as stdout:
            while not self._closed and (chunk := os.read(stdout.fileno(), _CHUNK)):
                self._chunks.put(chunk)
        if not self._closed:
            self._chunks.put(b"")

    def send(self, data: bytes) -> None:
        assert self._child.stdin
        with contextlib.suppress(OSError), self._child.stdin as stdin:
            stdin.write(data)

    def receive(self, timeout: float) -> bytes | None:
        try:
            return self._chunks.get(timeout=timeout)
        except queue.Empty:
            return None

    def close(self) -> None:
        self._closed = True
        if sys.platform != "win32":
            _kill_group(self.pid)
        self._child.kill()
        self._child.wait()
        while not self._chunks.empty():
            self._chunks.get()


def start_launcher(
    protected: Sequence[Path], for_a_class: bool, portable: bool = False
) -> Launcher:
    if portable or sys.platform != "linux":
        return PortableLauncher()
    return ForkLauncher(protected, for_a_class)
