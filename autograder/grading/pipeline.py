"""The steps that grade a submission: its runs, each kept for a regrade, and its marking."""

import contextlib
import dataclasses
import functools
import hashlib
import json
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import __version__
from ..core.answers import Plain, why_lost
from ..core.errors import Undecided, Unreadable, UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.assignment import Assignment
from ..core.marking.deadline import deadline
from ..results.facts import Isolation
from ..results.kept_notebook import keep
from ..results.record import SubmissionResult
from ..results.store import Store
from ..running.job import Work
from ..running.libraries import libraries_digest
from ..running.replay import Replay
from ..running.run import Run
from ..running.runner import Runner
from ..similarity.fingerprints import Fingerprinter
from ..submissions.attempts import choose_attempt
from ..submissions.discovery import Submission
from .assess import Assessment
from .common_numbers import plan_common_run, telling, with_common_numbers, worth_running
from .conveyor import Conveyor, Steps
from .examination import Examination
from .placing import place
from .replays import plan_replay, replay_digest
from .variant_choice import check_release


@dataclass
class Grading:
    """A fault in one submission gives it the status `error`, and touches no other."""

    assignment: Assignment
    runner: Runner
    limits: Limits = DEFAULT_LIMITS
    jobs: int = 1
    show_answers: bool = False
    require_isolation: bool = False
    rerun: bool = False
    reused: int = field(default=0, init=False)
    not_enforced: set[str] = field(default_factory=set, init=False)

    def __post_init__(self) -> None:
        self._store: Store | None = None
        self._requests = self.assignment.requests()
        self._fingerprinter = Fingerprinter(self.assignment)
        self._answer_names = {part.name for _, part in self.assignment.parts()}
        setting = [
            __version__,
            sys.version,
            libraries_digest(),
            self._requests,
            self.limits,
            self.runner.portable,
        ]
        self._setting = json.dumps(setting, default=vars)

    def results(
        self, submissions: Iterable[Submission], store: Store | None = None
    ) -> Iterator[SubmissionResult]:
        """One result for each submission, as they finish. Few are in memory at a time.

        Each run is kept in `store` at once, and one that is already there is not repeated.
        """
        with Conveyor(self.runner, self.jobs) as conveyor:
            for submission in submissions:
                conveyor.start(submission, self.steps(submission, store))
                while len(conveyor) > 2 * self.jobs:
                    yield from conveyor.finished()
            while len(conveyor):
                yield from conveyor.finished()

    def isolation(self) -> Isolation:
        return {
            "runner": "portable" if self.runner.portable else "fork",
            "not_enforced": sorted(self.not_enforced),
        }

    def steps(self, submission: Submission, store: Store | None) -> Steps:
        """The grading of one submission, for a conveyor."""
        self._store = store
        with in_time(self.limits):
            attempt = choose_attempt(submission, self._answer_names, self.limits)
            placed = place(self.assignment, attempt.notebook)
        check_release(self.assignment, attempt.notebook)
        is_script = any(cell.line is not None for cell in attempt.notebook.code)
        files = attempt.with_course_files(self.assignment.solutions.files)
        work = Work(placed.sources, files, attempt.folder, is_script)
        order = placed.notebook.run_order()
        inputs, student = self._inputs(work, order), " ".join(submission.place)
        if run := self._stored_run(student, inputs):
            self.reused += 1
        else:
            self._prepare(work)
            run = yield functools.partial(self.runner.run, work, self._requests, self.limits)
            if self._store:
                self._store.keep_run(student, inputs, run.to_json())
        self.not_enforced.update(run.not_enforced)
        examination = Examination(self.assignment, placed, work, run)
        tested = examination.evidence((yield from self._examined(student, examination)))
        assessment = Assessment(
            self.assignment, submission, attempt, placed, run, tested, self.limits
        )

        if order and any(mark.is_at_fault and not mark.part.tests for mark in assessment.marks):
            if run.in_run_order is None:
                reordered = dataclasses.replace(work, cells=[work.cells[index] for index in order])
                self._prepare(reordered)
                run.in_run_order = yield functools.partial(self._differing, reordered, run)
                if self._store:
                    self._store.keep_run(student, inputs, run.to_json())
            assessment.add(in_run_order=run.in_run_order or {})

        replayed: dict[str, Plain] = {}
        if replay := plan_replay(assessment.keys, assessment.marks, run, self._requests):
            digest = inputs + replay_digest(replay, assessment.keys)
            replayed = yield from self._replayed(student, digest, work, replay)
        if solved := examination.to_be_solved(assessment.marks):
            outcomes = yield from self._examined(student, examination, solved)
            replayed |= examination.replayed(outcomes, solved)
        assessment.add_replay(replayed)
        if self.assignment.release:
            yield from self._on_common_numbers(assessment, student, work)
        result = assessment.result(self.show_answers)
        if self._store:
            evidence = self._fingerprinter.fingerprint(attempt.notebook, result.parts)
            result.to_keep = keep(placed.notebook, run), evidence.to_json()
        return result

    def _on_common_numbers(
        self, assessment: Assessment, student: str, work: Work
    ) -> Generator[Callable[[], Any], Any, None]:
        """Without a store there are no groups, so only kept decisions need this."""
        if not (wanted := worth_running(assessment, only_decided=not self._store)):
            return
        moved = with_common_numbers(work, self.assignment)
        if moved and (
            replay := plan_common_run(assessment, wanted, assessment.run, self._requests)
        ):
            digest = self._inputs(moved, None) + replay_digest(replay, self.assignment.keys())
            found = yield from self._replayed(f"{student} common", digest, moved, replay)
            with contextlib.suppress(Undecided), deadline(self.limits.answer_seconds):
                assessment.common = telling(found, wanted, self.assignment)
            if any(mark.part.decisions for mark in wanted):
                assessment.add(common=assessment.common)

    def _examined(
        self, student: str, examination: Examination, solved: Sequence[str] = ()
    ) -> Generator[Callable[[], Any], Any, dict[str, Any]]:
        if not (exam := examination.exam(solved)):
            return {}
        tests = json.dumps(exam.sittings, default=vars).encode() + b"".join(exam.files.values())
        inputs = self._inputs(examination.work, None) + hashlib.sha256(tests).hexdigest()
        call = functools.partial(self.runner.examine, examination.work, exam, self.limits)
        return (
            yield from self._once(f"{student} exam {bool(solved)}", inputs, examination.work, call)
        )

    def _replayed(
        self, student: str, inputs: str, work: Work, replay: Replay
    ) -> Generator[Callable[[], Any], Any, dict[str, Any]]:
        call = functools.partial(self.runner.replay, work, replay, self.limits)
        return self._once(student, inputs, work, call)

    def _once(
        self, student: str, inputs: str, work: Work, call: Callable[[], Any]
    ) -> Generator[Callable[[], Any], Any, dict[str, Any]]:
        """What a further run gives. It is stored, unless some of it was lost."""
        if stored := self._store and not self.rerun and self._store.replay(student, inputs):
            return dict(json.loads(stored))
        self._prepare(work)
        found = yield call
        if self._store and not any(map(why_lost, found.values())):
            self._store.keep_replay(student, inputs, json.dumps(found))
        return dict(found)

    def _differing(self, reordered: Work, first: Run) -> dict[str, Plain]:
        """The answers that differ when the cells run in another order."""
        answers = self.runner.run(reordered, self._requests, self.limits).answers
        return {name: plain for name, plain in answers.items() if plain != first.answers.get(name)}

    def _prepare(self, work: Work) -> None:
        """Done only when a notebook must run, so that a regrade starts no fork server."""
        _ = work.compiled
        if self.require_isolation and (absent := self.runner.start().not_enforced()):
            raise UsageError(
                f"These protections are not enforced here: {', '.join(absent)}. Grade on "
                "Linux 5.13 or newer with Landlock and seccomp, or leave out --require-isolation."
            )

    def _inputs(self, work: Work, order: list[int] | None) -> str:
        """A digest of all that a run depends on. Tolerances, points and solutions are not in it."""
        files = {name: hashlib.sha256(data).hexdigest() for name, data in work.files.items()}
        text = json.dumps([self._setting, work.cells, work.folder, files, order], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def _stored_run(self, student: str, inputs: str) -> Run | None:
        text = self._store.run(student, inputs) if self._store and not self.rerun else None
        run = Run.from_json(text) if text else None
        if run and run.not_enforced and self.require_isolation:
            return None
        # It may have been the machine that was slow, or the package may be there by now.
        is_doubtful = run and (
            run.timed_out or any(e.type == "ModuleNotFoundError" for e in run.errors)
        )
        return None if is_doubtful else run


@contextlib.contextmanager
def in_time(limits: Limits) -> Iterator[None]:
    """One thread reads every submission, so none may keep it for long."""
    seconds = max(limits.cell_seconds, limits.answer_seconds)
    try:
        with deadline(seconds):
            yield
    except Undecided:
        raise Unreadable(f"Reading it took over {seconds:g} s. Raise --timeout.") from None
