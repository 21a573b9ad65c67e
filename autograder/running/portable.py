"""On any system: each student's process is a new interpreter, with fewer guards."""

import contextlib
import os
import queue
import subprocess
import sys
import threading

from .launcher import CHUNK, Launcher, Process, RunnerFault, kill_group, unenforced


class PortableLauncher(Launcher):
    def not_enforced(self) -> list[str]:
        return unenforced(["limits"] if sys.platform == "linux" else [])

    def launch(self, code: str) -> Process:
        if self.closed:
            raise RunnerFault("the run was stopped")
        return _Spawned(self._python("child", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))


class _Spawned(Process):
    """Windows cannot wait on a pipe with a timeout, so threads read and write it."""

    def __init__(self, child: "subprocess.Popen[bytes]") -> None:
        self.pid, self._child = child.pid, child
        self._chunks: queue.Queue[bytes] = queue.Queue(maxsize=64)
        self._closed = False
        self._unsent: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        for job in (self._read, self._write):
            threading.Thread(target=job, daemon=True).start()

    def _read(self) -> None:
        assert self._child.stdout
        with self._child.stdout as stdout:
            while not self._closed and (chunk := os.read(stdout.fileno(), CHUNK)):
                self._chunks.put(chunk)
        if not self._closed:
            self._chunks.put(b"")

    def _write(self) -> None:
        assert self._child.stdin
        with contextlib.suppress(OSError), self._child.stdin as stdin:
            while data := self._unsent.get():
                stdin.write(data)
                stdin.flush()

    def send(self, data: bytes) -> None:
        self._unsent.put(data)

    def receive(self, timeout: float, at_once: bool = False) -> bytes | None:
        try:
            return self._chunks.get(timeout=timeout)
        except queue.Empty:
            return None

    def close(self) -> None:
        self._closed = True
        self._unsent.put(b"")
        if sys.platform != "win32":
            kill_group(self.pid)
        self._child.kill()
        self._child.wait()
        while not self._chunks.empty():
            self._chunks.get()
