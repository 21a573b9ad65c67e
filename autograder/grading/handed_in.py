"""Grade single hand-ins into a record that others are reading and marking.

`grade` revises the whole record at once. This adds one attempt, and touches no other student.
"""

import dataclasses
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core.limits import Limits
from ..identity.register import new_key
from ..identity.student import Student, digest
from ..results.attempts import Attempt
from ..results.deriving import is_empty_hand_in
from ..results.owners import Owners
from ..results.record import SubmissionResult
from ..results.store import Store
from ..rosters.roster import Person
from ..running.runner import Runner
from ..submissions.discovery import Submission, student_name
from ..submissions.entries import Entry
from ..submissions.sender import SERVER, Sender
from .conveyor import Steps
from .grouping import Grouping
from .lateness import judge_lateness
from .pipeline import Grading
from .receiving import as_submission, receive
from .settings import stored_settings


@dataclass(frozen=True)
class HandIn:
    """One that is being graded."""

    person: Person
    sender: Sender
    attempt: Attempt
    submission: Submission
    grading: Grading


class Taking:
    """For one results folder. It marks with the record's own specs, so a corrected key holds."""

    def __init__(self, folder: Path, runner: Runner, limits: Limits) -> None:
        self.store = Store(folder)
        self.owners = Owners(self.store)
        self._runner, self._limits = runner, limits
        self._revision, self._version = -1, ""

    def catch_up(self) -> None:
        with self.store.transaction():
            if self.store.revision() == self._revision:
                return
            self._revision, version = self.store.revision(), self.store.specs_version()
            self._policy = stored_settings(self.store).policy()
            if version != self._version:
                assignment, self._version = self.store.graded_assignment(), version
                self.key_version = self.store.key_version()
                self.grading = Grading(
                    assignment, self._runner, self._limits, require_isolation=True
                )
            self._grouping = Grouping(self.store, self.grading.assignment, self._limits)

    def begin(self, person: Person, sender: Sender, file: Entry) -> tuple[HandIn, Steps]:
        self.catch_up()
        sent = Submission(student_name(sender.id), [file], sender=sender)
        with self.store.transaction(writes=True):
            attempt = receive(self.store, sent, SERVER, self._limits)
            submission = as_submission(self.store, self._student(person, sender), attempt)
        hand_in = HandIn(person, sender, attempt, submission, self.grading)
        return hand_in, self.grading.steps(submission, self.store)

    def finish(self, hand_in: HandIn, result: SubmissionResult) -> bool:
        """Put it into the record. False if the specs have changed, so it must be graded again.

        Raises Busy while a command is changing the record.
        """
        store = self.store
        with store.sole_writer(waits=False):
            self.catch_up()
            if hand_in.grading is not self.grading:
                return False
            student = self._student(hand_in.person, hand_in.sender)
            attempts = _with(store.attempts(student.key), hand_in.attempt, store.last_arrival())
            judge_lateness(student, attempts, self._policy)
            result.key = student.key
            if result.parts and not is_empty_hand_in(result):
                student.traces, student.typed_id = result.traces, result.student_id or ""
            store.stage(result)
            self._grouping.assign_all()
            with store.transaction(writes=True):
                store.take_attempts([student], {student.key: attempts})
        return True

    def _student(self, person: Person, sender: Sender) -> Student:
        stem = student_name(sender.id)
        if known := self.owners.own(sender.id, person):
            student = known.model_copy(deep=True)
            student.see_also(stem, SERVER, sender)
        else:
            key = new_key(f"{SERVER} {digest(sender.id)}", self.store.student_keys())
            account = dataclasses.replace(sender, time="")
            student = Student(key=key, label=stem, stem=stem, sender=account, origin=SERVER)
        student.people, student.is_matched_by_hand = student.people or [person], True
        labels = itertools.chain([student.label], (f"{stem}~{n}" for n in itertools.count(2)))
        student.label = next(name for name in labels if self.store.is_free(name, student.key))
        return student


def _with(attempts: Sequence[Attempt], new: Attempt, last_arrival: int) -> list[Attempt]:
    """It is there already if the server was killed just after recording it."""
    if any(attempt.id == new.id for attempt in attempts):
        return list(attempts)
    return [*attempts, new.model_copy(update={"arrival": last_arrival + 1})]
