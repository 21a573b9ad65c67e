"""A time limit on work that a student's values can make slow."""

import contextlib
import signal
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from ..errors import Undecided

OUT_OF_TIME = "The comparison ran out of time."


class _Expired(BaseException):
    """Not an Exception, so that no library's `except` swallows it."""


def _expire(*_: Any) -> None:
    raise _Expired


class _Clock(threading.local):
    """`set` starts the limit anew, or stops it with 0, and returns the seconds that were left."""

    set: Callable[[float], float] | None = None


_clock = _Clock()


class _Watchdog:
    """For Windows, and for any thread but the main one: another thread raises the exception."""

    def __init__(self) -> None:
        self._thread, self._lock = threading.get_ident(), threading.Lock()
        self._timer: threading.Timer | None = None
        self._end = 0.0

    def set(self, seconds: float) -> float:
        with self._lock:
            left = max(self._end - time.monotonic(), 1e-3) if self._timer else 0
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(seconds, self._interrupt) if seconds else None
            self._end = time.monotonic() + seconds
            if self._timer:
                with contextlib.suppress(RuntimeError):  # Python in a browser has no threads.
                    self._timer.start()
        return left

    def _interrupt(self) -> None:
        import ctypes

        with self._lock:
            if self._timer is threading.current_thread():
                thread = ctypes.c_ulong(self._thread)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Expired))


@contextlib.contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raise Undecided after this much time: the processor's, where the system can count that."""
    has_timer = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    if has_timer:
        previous = signal.signal(signal.SIGVTALRM, _expire)
    _clock.set = start = _set_timer if has_timer else _Watchdog().set
    try:
        try:
            start(seconds)
            yield
        finally:
            start(0)
    except _Expired:
        raise Undecided(OUT_OF_TIME) from None
    finally:
        _clock.set = None
        if has_timer:
            signal.signal(signal.SIGVTALRM, previous)


def _set_timer(seconds: float) -> float:
    return signal.setitimer(signal.ITIMER_VIRTUAL, seconds)[0]


@contextlib.contextmanager
def off_the_clock() -> Iterator[None]:
    """For the course's own work, which is done once and must not count against one student."""
    left = _clock.set(0) if _clock.set else 0
    try:
        yield
    finally:
        if left and _clock.set:
            _clock.set(left)
