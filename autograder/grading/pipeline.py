"""Grade many submissions: notebooks run side by side while this thread reads and marks."""

import errno
import hashlib
import json
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from .. import __version__
from ..errors import Unreadable, UsageError
from ..limits import DEFAULT_LIMITS, Limits
from ..marking.assignment import Assignment
from ..results.record import SubmissionResult
from ..results.store import Store
from ..running.job import Work
from ..running.record import Run
from ..running.runner import Runner
from ..submissions.attempts import Attempt, choose_attempt
from ..submissions.discovery import Submission
from ..text import code, one_line
from .assess import assess
from .variants import check_release

# What the machine lacks stops the whole run, to be resumed; it is no one submission's fault.
_OUT_OF_ROOM = (errno.ENOSPC, errno.EDQUOT)


@dataclass
class Grading:
    assignment: Assignment
    runner: Runner
    limits: Limits = DEFAULT_LIMITS
    jobs: int = 1
    show_answers: bool = False
    require_isolation: bool = False
    reused: int = field(default=0, init=False)
    not_enforced: set[str] = field(default_factory=set, init=False)

    def __post_init__(self) -> None:
        self._store: Store | None = None
        self._requests = self.assignment.requests()
        self._answer_names = {part.name for _, part in self.assignment.parts()}
        setting = [__version__, sys.version, self._requests, self.limits, self.runner.portable]
        self._setting = json.dumps(setting, default=vars)

    def results(
        self, submissions: Iterable[Submission], store: Store | None = None
    ) -> Iterator[SubmissionResult]:
        """One result for each submission, as they finish. Few are in memory at a time.

        Each run is kept in `store` at once, and one that is already there is not repeated.
        """
        self._store = store
        running: dict[Future[Run], tuple[Submission, Attempt, str]] = {}
        with ThreadPoolExecutor(self.jobs) as pool:
            try:
                for submission in submissions:
                    if result := self._start(submission, pool, running):
                        yield result
                    if len(running) > 2 * self.jobs:
                        yield from self._collect(running)
                while running:
                    yield from self._collect(running)
            except BaseException:
                self.runner.stop()
                pool.shutdown(cancel_futures=True)
                raise

    def isolation(self) -> dict[str, object]:
        return {
            "runner": "portable" if self.runner.portable else "fork",
            "not_enforced": sorted(self.not_enforced),
        }

    def _start(
        self,
        submission: Submission,
        pool: ThreadPoolExecutor,
        running: dict[Future[Run], tuple[Submission, Attempt, str]],
    ) -> SubmissionResult | None:
        try:
            attempt = choose_attempt(submission, self._answer_names, self.limits)
            check_release(self.assignment, attempt.notebook)
        except Exception as error:
            return _ungraded(submission, error)
        work = Work([cell.source for cell in attempt.notebook.code], attempt.files, attempt.folder)
        inputs = self._inputs(work)
        if run := self._stored_run(submission.student, inputs):
            self.reused += 1
            return self._assess(submission, attempt, run)
        self._check_isolation()
        running[pool.submit(self.runner.run, work, self._requests, self.limits)] = (
            submission,
            attempt,
            inputs,
        )
        return None

    def _check_isolation(self) -> None:
        """Asked only when a notebook must run, so that a regrade starts no fork server."""
        if self.require_isolation and (absent := self.runner.start().not_enforced()):
            raise UsageError(
                f"These protections are not enforced here: {', '.join(absent)}. Grade on "
                f"Linux 5.13 "
                "or newer with Landlock and seccomp, or leave out --require-isolation."
            )

    def _collect(
        self, running: dict[Future[Run], tuple[Submission, Attempt, str]]
    ) -> Iterator[SubmissionResult]:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            submission, attempt, inputs = running.pop(future)
            try:
                run = future.result()
            except Exception as error:
                yield _ungraded(submission, error)
                continue
            if self._store:
                self._store.keep_run(submission.student, inputs, run.to_json())
            yield self._assess(submission, attempt, run)

    def _assess(self, submission: Submission, attempt: Attempt, run: Run) -> SubmissionResult:
        self.not_enforced.update(run.not_enforced)
        try:
            return assess(self.assignment, submission, attempt, run, self.limits, self.show_answers)
        except Exception as error:
            return _ungraded(submission, error)

    def _inputs(self, work: Work) -> str:
        """A digest of all that a run depends on. Tolerances, points and solutions are not in it."""
        files = {name: hashlib.sha256(data).hexdigest() for name, data in work.files.items()}
        text = json.dumps([self._setting, work.cells, work.folder, files], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def _stored_run(self, student: str, inputs: str) -> Run | None:
        text = self._store.run(student, inputs) if self._store else None
        run = Run.from_json(text) if text else None
        if run and run.not_enforced and self.require_isolation:
            return None
        # The instructor may have installed the missing package since.
        if run and any(error.type == "ModuleNotFoundError" for error in run.errors):
            return None
        return run


def _ungraded(submission: Submission, error: Exception) -> SubmissionResult:
    if isinstance(error, OSError) and error.errno in _OUT_OF_ROOM:
        raise error
    unreadable = isinstance(error, Unreadable)
    result = SubmissionResult(
        student=submission.student,
        file=one_line(submission.label, 500),
        status="unreadable" if unreadable else "error",
        sender=submission.sender,
    )
    fault = code(f"{type(error).__name__}: {error}", 400)
    result.note(
        str(error)
        if unreadable
        else f"The grader failed, through no fault of this submission: {fault}"
    )
    result.warnings += submission.warnings
    return result
