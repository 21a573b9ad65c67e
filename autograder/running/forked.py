"""On Linux: each student's process is a confined copy of the fork server."""

import contextlib
import json
import os
import select
import socket
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ..core.errors import log
from .launcher import CHUNK, Launcher, Process, RunnerFault, kill_group, unenforced

GUARDS = ("landlock", "seccomp", "limits")
# Each makes every fork slower, so it is loaded only once a notebook's code names it.
_ON_DEMAND = ("scipy.linalg", "scipy.optimize", "scipy.integrate", "pandas")
_GATHER_MILLISECONDS = 25
_SEND_SECONDS = 30
_STARTUP_SECONDS = 600  # The first start builds matplotlib's font cache.


class ForkLauncher(Launcher):
    def __init__(self, protected: Sequence[Path], guards: Sequence[str] = GUARDS) -> None:
        """Returns at once; the server loads its libraries while the grader loads the course."""
        super().__init__()
        self._settings = {
            "protected": [str(path.resolve()) for path in protected],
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
                "fork_server", pass_fds=[theirs.fileno()], stdout=self._log, stderr=self._log
            )
            assert self.server.stdin
            with contextlib.suppress(OSError), self.server.stdin as stdin:
                stdin.write(json.dumps(self._settings | {"control": theirs.fileno()}).encode())

    def _stop(self) -> None:
        self._control.close()
        self._log.close()
        self.server.kill()  # Its children die with it.
        self.server.wait()

    def _ask(self, descriptors: list[int], libraries: Sequence[str]) -> int:
        """The server's answer. Raises OSError or ValueError if it is dead."""
        if self._guards is None:
            self._guards, self.exposed = json.loads(self._control.recv(16 * CHUNK))
        released, self._released = self._released, []
        socket.send_fds(self._control, [json.dumps([released, libraries]).encode()], descriptors)
        return int(self._control.recv(CHUNK))

    def _ask_or_replace(self, descriptors: list[int], libraries: Sequence[str] = ()) -> int:
        if self.closed:
            raise RunnerFault("the run was stopped")
        with contextlib.suppress(OSError, ValueError):
            return self._ask(descriptors, libraries)
        self._stop()
        self._start()
        try:
            return self._ask(descriptors, libraries)
        except (OSError, ValueError):
            self._log.seek(0)
            printed = self._log.read().decode(errors="replace").strip()
            log.error("The fork server did not start.\n%s", printed)
            last = printed.rpartition("\n")[2]
            raise RunnerFault(f"the fork server did not start: {last}") from None

    def not_enforced(self) -> list[str]:
        while (guards := self._guards) is None:
            with self._lock:
                self._ask_or_replace([])
        return unenforced(guards)

    def launch(self, code: str) -> Process:
        libraries = [name for name in _ON_DEMAND if all(word in code for word in name.split("."))]
        ours, theirs = socket.socketpair()
        with theirs, self._lock:
            return _Forked(
                self._ask_or_replace([theirs.fileno()], libraries), ours, self, self.server
            )

    def is_serving(self, server: "subprocess.Popen[bytes]") -> bool:
        with self._lock:
            self._ask_or_replace([])
            return server is self.server

    def release(self, pid: int, server: "subprocess.Popen[bytes]") -> None:
        with self._lock:
            if server is self.server and server.poll() is None:
                kill_group(pid)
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
    behind: bool = False

    def send(self, data: bytes) -> None:
        self.channel.settimeout(_SEND_SECONDS)
        try:
            self.channel.sendall(data)
        except (ConnectionError, TimeoutError):
            with contextlib.suppress(OSError):
                self.channel.shutdown(socket.SHUT_WR)  # Later sends then fail without waiting.
        self.channel.settimeout(None)

    def receive(self, timeout: float, at_once: bool = False) -> bytes | None:
        # Waking for each of a notebook's messages costs more than its cells do. So unless the
        # last read left data behind, this sleeps until the process hangs up, or for a moment.
        if not self.behind:
            waiting = select.poll()
            waiting.register(self.channel, select.POLLIN if at_once else select.POLLRDHUP)
            waiting.poll(min(_GATHER_MILLISECONDS, 1000 * timeout))
        self.behind = False
        try:
            data = self.channel.recv(CHUNK, socket.MSG_DONTWAIT)
            self.behind = len(data) > CHUNK // 2
            return data
        except BlockingIOError:
            return None
        except ConnectionError:
            return b""

    def was_abandoned(self) -> bool:
        return not self.launcher.is_serving(self.server)

    def close(self) -> None:
        self.launcher.release(self.pid, self.server)
        self.channel.close()
