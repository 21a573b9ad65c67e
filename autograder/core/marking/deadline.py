"""A time limit on work that a student's values can make slow."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import Any

from ..errors import Undecided


class _Expired(BaseException):
    """Not an Exception, so that no library's `except` swallows it."""


def _expire(*_: Any) -> None:
    raise _Expired


@contextlib.contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raise Undecided after this much processor time, where the system has such a timer."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return
    previous = signal.signal(signal.SIGVTALRM, _expire)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    except _Expired:
        raise Undecided("The comparison ran out of time.") from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


@contextlib.contextmanager
def off_the_clock() -> Iterator[None]:
    """For the course's own work, which is done once and must not count against one student."""
    left = signal.setitimer(signal.ITIMER_VIRTUAL, 0)[0] if hasattr(signal, "setitimer") else 0
    try:
        yield
    finally:
        if left:
            signal.setitimer(signal.ITIMER_VIRTUAL, left)
