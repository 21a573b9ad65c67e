"""Notebooks run side by side, while one thread reads and marks them."""

import errno
import sqlite3
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

from ..core.errors import Unreadable, UsageError, log
from ..core.text import code, one_line
from ..results.record import SubmissionResult
from ..running.runner import Runner
from ..submissions.discovery import Submission

# What the machine lacks stops the whole run, to be resumed; it is no one submission's fault.
_OUT_OF_ROOM = (errno.ENOSPC, errno.EDQUOT)
# The grading of one submission. It yields each slow call, and is sent what the call returned.
Steps = Generator[Callable[[], Any], Any, SubmissionResult]


class Conveyor:
    """Its length is the number of submissions that were started, and not yet handed back."""

    def __init__(self, runner: Runner, jobs: int) -> None:
        self._runner, self._pool = runner, ThreadPoolExecutor(jobs)
        self._running: dict[Future[Any], tuple[Submission, Steps]] = {}
        self._done: list[SubmissionResult] = []

    def __len__(self) -> int:
        return len(self._running) + len(self._done)

    def __enter__(self) -> "Conveyor":
        return self

    def __exit__(self, *raised: object) -> None:
        if self._running:
            self._runner.stop()
        self._pool.shutdown(cancel_futures=True)

    def start(self, submission: Submission, steps: Steps) -> None:
        self._advance(submission, steps, None)

    def finished(self, timeout: float | None = None) -> list[SubmissionResult]:
        """Wait for a slow call to end, and mark what it gave. There may be no result yet."""
        for future in wait(self._running, 0 if self._done else timeout, FIRST_COMPLETED).done:
            self._advance(*self._running.pop(future), future)
        done, self._done = self._done, []
        return done

    def _advance(self, submission: Submission, steps: Steps, done: Future[Any] | None) -> None:
        try:
            self._running[self._pool.submit(steps.send(done and done.result()))] = submission, steps
        except StopIteration as finished:
            self._done.append(finished.value)
        except UsageError:
            raise
        except Exception as error:
            self._done.append(ungraded(submission, error))


def ungraded(submission: Submission, error: Exception) -> SubmissionResult:
    if isinstance(error, sqlite3.Error) or getattr(error, "errno", None) in _OUT_OF_ROOM:
        raise error
    unreadable = isinstance(error, Unreadable)
    if not unreadable:
        log.error("Grading %s failed.", submission.student, exc_info=error)
    result = SubmissionResult(
        student=submission.student,
        file=one_line(submission.label, 500),
        status="unreadable" if unreadable else "error",
        sender=submission.sender,
    )
    result.key, result.attempt = submission.place
    fault = code(f"{type(error).__name__}: {error}", 400)
    result.note(
        str(error)
        if unreadable
        else f"The grader failed, through no fault of this submission: {fault}"
    )
    return result
