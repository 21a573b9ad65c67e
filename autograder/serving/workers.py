"""Processes that read and mark what students send. None of that is safe in a thread."""

import contextlib
import multiprocessing
import queue
import resource
import signal
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

from ..core.errors import log

Returned = TypeVar("Returned")
_MOST_BYTES = 2 << 30  # of address space, most of which the libraries only reserve
# A copy of a process that has the libraries loaded starts at once, and shares their memory.
CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload([f"{__package__}.{job}" for job in ("judging", "triage", "grader")])


class Unavailable(Exception):
    """No worker was free in time, or the call failed or took too long."""


class Workers:
    """A worker that overruns its time is killed and replaced. Each ends when this process does."""

    def __init__(self, number: int, warm: Callable[[], object]) -> None:
        """Each worker calls `warm` as it starts."""
        self._warm = warm
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for _ in range(number):
            self._idle.put(_Worker(warm))

    def call(self, function: Callable[[], Returned], wait: float, seconds: float) -> Returned:
        """Wait `wait` seconds for a worker, and `seconds` for its answer. Raises Unavailable."""
        try:
            worker = self._idle.get(timeout=wait)
        except queue.Empty:
            raise Unavailable from None
        try:
            reply = worker.call(function, seconds)
        except (OSError, EOFError):
            worker.kill()
            worker = _Worker(self._warm)
            raise Unavailable from None
        finally:
            self._idle.put(worker)
        if not reply:
            raise Unavailable
        return reply[0]

    def wait_until_warm(self) -> None:
        for worker in list(self._idle.queue):
            worker.wait_until_warm(None)

    def close(self) -> None:
        with contextlib.suppress(queue.Empty):
            while True:
                self._idle.get_nowait().kill()


class _Worker:
    def __init__(self, warm: Callable[[], object]) -> None:
        self._pipe, theirs = CONTEXT.Pipe()
        self._process = CONTEXT.Process(target=_serve, args=(theirs, warm, log.level), daemon=True)
        self._process.start()
        self._is_warm = False
        theirs.close()

    def wait_until_warm(self, seconds: float | None) -> bool:
        if not self._is_warm and self._pipe.poll(seconds):
            self._is_warm = self._pipe.recv()
        return self._is_warm

    def call(self, function: Callable[[], Returned], seconds: float) -> list[Returned]:
        """What it returned, or nothing if it failed. Raises OSError if the worker is lost."""
        if not self.wait_until_warm(seconds):
            return []
        self._pipe.send(function)
        if not self._pipe.poll(seconds):
            raise TimeoutError
        return list(self._pipe.recv())

    def kill(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def begin_quietly(log_level: int) -> None:
    """Silence a new process. It ignores Ctrl-C, since the server ends its processes itself."""
    import logging

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore")
    if log_level:
        logging.basicConfig(level=logging.ERROR)


def _serve(pipe: Connection, warm: Callable[[], object], log_level: int) -> None:
    begin_quietly(log_level)
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))
    _attempt(warm)
    with contextlib.suppress(EOFError, OSError):
        pipe.send(True)
        while True:
            pipe.send(_attempt(pipe.recv()))


def _attempt(function: Callable[[], Returned]) -> list[Returned]:
    try:
        return [function()]
    except Exception:
        log.exception("A worker's call failed.")
        return []
