"""The process that grades what is handed in, and keeps each results folder's files up to date."""

import contextlib
import json
import os
import signal
import sqlite3
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

from ..core.errors import log
from ..core.limits import Limits
from ..grading.conveyor import Conveyor, ungraded
from ..grading.handed_in import HandIn, Taking
from ..results.locks import Busy
from ..results.record import SubmissionResult
from ..running.launcher import RunnerFault
from ..running.runner import Runner
from ..submissions.sender import SERVER, Sender
from .accounts import Account, Accounts
from .database import ServerDatabase
from .hidden_parts import judge_hidden_parts
from .inbox import Inbox, Receipt
from .tidying import Tidier
from .triage import after_grading
from .workers import begin_quietly

_PAUSE = 0.05  # seconds between looks at the inbox
_USUAL_SECONDS = 3  # A notebook that takes longer gives up its place, and runs on beside the rest.
_SLOW_FOR_EACH_JOB = 3  # how many such notebooks may run on at once, for each of `jobs`
_MOST_TRIES = 5  # Then a file that keeps killing this process is recorded as an error.


@dataclass(frozen=True)
class GraderSettings:
    folder: Path
    assignments: Sequence[str]
    protected: Sequence[Path]  # what no notebook may read
    limits: Limits
    jobs: int


@dataclass(frozen=True)
class _Job:
    receipt: Receipt
    account: Account
    hand_in: HandIn
    began: float


def grade_until_closed(pipe: Connection, settings: GraderSettings, log_level: int) -> None:
    """Grade receipts until the pipe has news or is closed.

    It first sends the protections that are not enforced here, and ends if there are any.
    """
    begin_quietly(log_level)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    os.nice(10)  # A receipt and a check come first.
    with contextlib.closing(Runner(settings.protected)) as runner:
        pipe.send(absent := runner.start().not_enforced())
        slots = settings.jobs * (1 + _SLOW_FOR_EACH_JOB) + 1
        with contextlib.suppress(KeyboardInterrupt), Conveyor(runner, slots) as conveyor:
            grader = _Grader(settings, runner, conveyor, slots)
            while not absent and not pipe.poll(0 if len(conveyor) else _PAUSE):
                try:
                    grader.step()
                except (sqlite3.Error, OSError):  # such as a full disk, which is no file's fault
                    grader.forget_tries()
                    raise


class _Grader:
    def __init__(
        self, settings: GraderSettings, runner: Runner, conveyor: Conveyor, slots: int
    ) -> None:
        self._settings, self._conveyor, self._slots = settings, conveyor, slots
        self._database = ServerDatabase(settings.folder)
        self._inbox, self._accounts = Inbox(self._database), Accounts(self._database)
        self._takings = {
            name: Taking(settings.folder / name, runner, settings.limits)
            for name in settings.assignments
        }
        self._tidiers = [Tidier(taking, self._accounts) for taking in self._takings.values()]
        self._jobs: dict[int, _Job] = {}  # by account, since each has one at a time
        self._done: list[tuple[_Job, SubmissionResult]] = []  # while a command has their record
        for name, taking in self._takings.items():  # A power cut or a restore may have lost some.
            recorded = {"", *taking.store.attempt_ids()}
            for receipt in self._inbox.all(name):
                if receipt.attempt not in recorded:
                    self._inbox.update(receipt, attempt="", tries=0)

    def forget_tries(self) -> None:
        for name in self._takings:
            self._inbox.try_again(name)

    def step(self) -> None:
        """Begin the receipts that there is room for, record those that are done, and tidy."""
        self._begin_waiting()
        for result in self._conveyor.finished(_PAUSE):
            place = result.key, result.attempt
            job = next(j for j in self._jobs.values() if j.hand_in.submission.place == place)
            self._done.append((job, result))
        for job, result in self._done[:]:
            with contextlib.suppress(Busy):
                self._finish(job, result)
                self._done.remove((job, result))
                del self._jobs[job.account.number]
        for tidier in self._tidiers:
            tidier.tidy_if_due(is_busy=self._quick_jobs() > 0)

    def _quick_jobs(self) -> int:
        return sum(time.monotonic() - job.began < _USUAL_SECONDS for job in self._jobs.values())

    def _begin_waiting(self) -> None:
        room = min(self._settings.jobs + 1 - self._quick_jobs(), self._slots - len(self._jobs))
        if room <= 0:
            return
        free = self._takings.keys() - {job.receipt.assignment for job, _ in self._done}
        waiting = self._inbox.ungraded(list(free), room + len(self._jobs))
        for receipt in [r for r in waiting if r.account not in self._jobs][:room]:
            # A receipt that was begun twice may be what killed this process, so such run singly.
            has_suspect = any(job.receipt.tries > 1 for job in self._jobs.values())
            if not (has_suspect and receipt.tries > 1):
                self._begin(receipt)

    def _begin(self, receipt: Receipt) -> None:
        self._inbox.update(receipt, tries=receipt.tries + 1)
        account = self._accounts.numbered(receipt.account)
        assert account
        sender = Sender(SERVER, account.id, account.name, receipt.time)
        taking = self._takings[receipt.assignment]
        try:
            hand_in, steps = taking.begin(account.person, sender, self._inbox.entry(receipt))
        except (sqlite3.Error, OSError):
            raise
        except Exception as error:  # One file must not stop the grading of all the others.
            cause = type(error).__name__
            print(f"Receipt {receipt.number} cannot be graded: {cause}.", file=sys.stderr)
            log.error("Its traceback:", exc_info=error)
            self._inbox.update(receipt, attempt="none")
            return
        self._jobs[account.number] = job = _Job(receipt, account, hand_in, time.monotonic())
        if receipt.tries < _MOST_TRIES:
            self._conveyor.start(hand_in.submission, steps)
        else:
            fault = RunnerFault("grading stopped each time that it was tried")
            self._done.append((job, ungraded(hand_in.submission, fault)))

    def _finish(self, job: _Job, result: SubmissionResult) -> None:
        """Record a result. If it is not recorded, its receipt is begun again later."""
        receipt, taking = job.receipt, self._takings[job.receipt.assignment]
        if result.status == "error" and not receipt.tries:  # The grader's fault may pass.
            return
        if not taking.finish(job.hand_in, result):
            return
        with self._database.writing():
            judged = judge_hidden_parts(self._database, taking, job.account, result)
            attempt, receipt = job.hand_in.attempt, self._inbox.refreshed(receipt)
            notice = after_grading(receipt.notice, result).to_stored()
            self._inbox.update(
                receipt, attempt=attempt.id, judged=json.dumps(judged), notice=notice
            )
