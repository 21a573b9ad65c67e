"""Follow one attempt at a notebook to its end, or to the step that has to be left out."""

import contextlib
import os
import stat
import time
from dataclasses import dataclass

from ..core.errors import log
from .job import Job
from .launcher import Launcher, Process, RunnerFault
from .replies import Flooded, Partner, Replies
from .scratch import is_overfull

_POLL_SECONDS = 0.1
_STARTUP_SECONDS = 120
# A busy machine may stretch a time limit, but a process must not stretch its own for ever.
_MOST_STRETCH = 10
CRASHED = "crashed Python"
OUT_OF_TIME = "was not reached within the notebook's time limit"


@dataclass(frozen=True)
class Stop:
    step: int | str  # a cell's index, or the name of an answer
    reason: str
    is_timeout: bool = False


class Clock:
    """Seconds that pass for a process, less those it spent queueing for a busy processor.

    This is why a time limit means the same under any `--jobs`.
    """

    def __init__(self, pid: int) -> None:
        self._path = f"/proc/{pid}/schedstat"
        self._last = time.monotonic()
        self._queued = self._seconds = 0.0

    def now(self) -> float:
        return self._seconds + (time.monotonic() - self._last) / _MOST_STRETCH

    def update(self) -> None:
        queued, moment = self._queued, time.monotonic()
        with contextlib.suppress(OSError, IndexError), open(self._path, "rb") as file:
            queued = int(file.read().split()[1]) / 1e9
        passed = moment - self._last
        self._seconds += max(passed - (queued - self._queued), passed / _MOST_STRETCH)
        self._queued, self._last = queued, moment


class Watch:
    """Enforces the limits from outside, so that nothing in the process can lift them."""

    def __init__(
        self,
        launcher: Launcher,
        process: Process,
        job: Job,
        seconds: float,
        exchange: Partner | None = None,
    ) -> None:
        self._exchange = exchange
        self._launcher, self._process, self._job, self._seconds = launcher, process, job, seconds
        self._clock = Clock(process.pid)
        self.replies = Replies(job, exchange)
        self.cell: int | None = None
        self._answer: str | None = None
        self._began = self._cell_began = self._answer_began = 0.0
        self._read: set[str] = set()

    @property
    def spent(self) -> float:
        return self._clock.now() - self._began

    def follow(self) -> Stop | None:
        """None if the notebook ran to its end."""
        next_look = time.monotonic() + _POLL_SECONDS
        while True:
            data = self._process.receive(_POLL_SECONDS, at_once=bool(self._exchange))
            if self._launcher.closed or (data == b"" and self._process.was_abandoned()):
                raise RunnerFault("the worker process was stopped from outside")
            if data == b"":
                return self._stop(CRASHED)
            try:
                for event, detail in self.replies.feed(data or b""):
                    if event == "done":
                        return None
                    if event == "exhausted":
                        return self._stop(self._used_up(detail))
                    if event == "ask" and self._exchange:
                        self._process.send(self._exchange.tell(*detail))
                    else:
                        self._advance(event, detail)
            except Flooded:
                return self._stop("sent too much data to the grader")
            if time.monotonic() >= next_look:
                self._clock.update()
                if stop := self._past_a_limit():
                    return stop
                next_look = time.monotonic() + _POLL_SECONDS

    def _advance(self, event: str, detail: int | str | None) -> None:
        now = self._clock.now()
        if not self._has_begun():
            if event == "fault":
                log.error("A student's process could not be set up.\n%s", detail)
                raise RunnerFault(str(detail).strip().rpartition("\n")[2])
            self._began = now
        if self._answer is not None and self._answer not in self._read:
            self._read.add(self._answer)
            self._cell_began += now - self._answer_began  # Reading is not the cell's time.
        if isinstance(detail, int) and (self.cell is None or detail > self.cell):
            self.cell, self._cell_began, self._answer = detail, now, None
        elif event == "reading" and not isinstance(detail, int):
            self._answer, self._answer_began = detail, now

    def _has_begun(self) -> bool:
        return self.cell is not None or self._answer is not None or bool(self._read)

    def _stop(self, reason: str, is_timeout: bool = False) -> Stop:
        step = self.cell if self._answer is None else self._answer
        if step is None:
            raise RunnerFault(f"the student's process {reason} before its first cell")
        return Stop(step, reason, is_timeout)

    def _past_a_limit(self) -> Stop | None:
        limits, now = self._job.limits, self._clock.now()
        began, allowed = self._cell_began, limits.cell_seconds
        if not self._has_begun():
            allowed = _STARTUP_SECONDS
        elif self._answer is not None:
            request = next(r for r in self._job.requests if r.name == self._answer)
            began = self._answer_began
            if request.form != "figure" and not request.trials:
                allowed = limits.answer_seconds
        if now - began > allowed:
            return self._stop(f"ran for more than {allowed:g} s", is_timeout=True)
        if self._has_begun() and self.spent > self._seconds:
            return self._stop(OUT_OF_TIME, is_timeout=True)
        if is_overfull(self._job.scratch, limits, _deleted_bytes(self._process.pid)):
            return self._stop(self._used_up("disk"))
        if len(_listing(f"/proc/{self._process.pid}/task")) > limits.threads:
            return self._stop(f"started more than {limits.threads:g} threads")
        return None

    def _used_up(self, what: str) -> str:
        limits = self._job.limits
        if what == "memory":
            return f"used more than {limits.memory_mb:g} MB of memory"
        return f"wrote too many files, or more than {limits.scratch_mb:g} MB"


def _listing(folder: str) -> list[str]:
    try:
        return [os.path.join(folder, name) for name in os.listdir(folder)]
    except OSError:
        return []


def _deleted_bytes(pid: int) -> int:
    """A file that is deleted but still open takes up the disk unseen."""
    total = 0
    for path in _listing(f"/proc/{pid}/fd"):
        with contextlib.suppress(OSError):
            status = os.stat(path)
            total += status.st_size if stat.S_ISREG(status.st_mode) and not status.st_nlink else 0
    return total
