"""Where one student stands in one assignment, as far as they may know."""

import contextlib
from dataclasses import dataclass
from datetime import datetime, timezone
from itertools import zip_longest

from ..core.text import printable
from ..gradebook.late import as_counted
from ..identity.student import Student
from ..results.attempts import Attempt
from ..results.record import SubmissionResult
from ..results.store import Store
from .accounts import Account
from .inbox import Receipt
from .ledger import Ledger, Told
from .records import Record
from .refusals import Refusal
from .rules import Rules, is_judged_on_handing_in, rules_of
from .site import Site

LONGEST_QUESTION, _MOST_QUESTIONS = 2000, 3  # characters, and for each part


@dataclass(frozen=True)
class Due:
    time: datetime
    is_extended: bool

    @property
    def has_passed(self) -> bool:
        return self.is_before(datetime.now(timezone.utc))

    @property
    def is_running_extension(self) -> bool:
        return self.is_extended and not self.has_passed

    def is_before(self, time: datetime) -> bool:
        return as_counted(time, self.time) > self.time


@dataclass(frozen=True)
class AttemptRow:
    time: datetime | None
    file: str
    receipt: Receipt | None  # None for work that came by another way
    status: str  # a result's, or "waiting"
    counts: bool | None = None  # None if that is not told
    late_days: int = 0
    late_percent: float = 0
    failed_cell: int = 0  # the first, among the code cells


@dataclass(frozen=True)
class Standing:
    due: Due | None
    rules: Rules
    attempts: list[AttemptRow]
    result: SubmissionResult | None  # only once they may see it
    questions: dict[str, list[tuple[str, str]]]  # by part, each with its reply
    counting: str  # which attempt: "latest", "best" or "picked"


@dataclass(frozen=True)
class CheckRow:
    name: str
    label: str
    left: int
    is_hidden: bool
    told: Told | None  # of the latest hand-in, if that was judged


def due_for(record: Record, account: Account, student: Student | None) -> Due | None:
    if not record.policy:
        return None
    people = student.people if student else [account.person]
    own = Student(label=account.id, stem=account.id, people=[account.person])
    time = record.policy.due_for([*own.names, *(student or own).names], people)
    return Due(time.astimezone(record.policy.due.tzinfo), time > record.policy.due)


def own_due(record: Record, account: Account) -> Due | None:
    with record.current():
        return due_for(record, account, record.owners.marked_as(account.id, account.person))


def may_see_feedback(site: Site, record: Record, account: Account) -> bool:
    is_released = rules_of(site.database, record.name).is_released
    return is_released and standing_of(site, record, account).result is not None


def standing_of(site: Site, record: Record, account: Account) -> Standing:
    """What a student's page shows. Feedback closes hand-ins, so it waits for their extension."""
    rules, receipts = rules_of(site.database, record.name), site.inbox.of(record.name, account)
    with record.current():
        student = record.owners.marked_as(account.id, account.person)
        due = due_for(record, account, student)
        result = record.store.result(student.key) if student else None
        attempts = record.store.attempts(student.key) if student else []
        is_shown = bool(rules.is_released and result and result.status == "graded")
        is_shown &= not (due and due.is_running_extension)
        # After a blank or a wrong file they were told to hand in again, so that stays open.
        if result and not result.raw_score:
            notices = [r.notice for r in receipts if r.attempt == result.attempt]
            is_shown &= not any(notice.no_work for notice in notices)
        counting = "picked" if student and student.picked else record.settings.count
        # Which attempt is the best would tell more than the checks do.
        rows = _rows(record, result, attempts, receipts, is_shown or counting != "best")
        questions = _with_replies(record, student) if student and is_shown else {}
    return Standing(due, rules, rows, result if is_shown else None, questions, counting)


def _with_replies(record: Record, student: Student) -> dict[str, list[tuple[str, str]]]:
    replies = {mark.part: mark.replies for mark in record.store.hand_marks(student.key)}
    return {
        part: list(zip_longest(texts, replies.get(part, [])[: len(texts)], fillvalue=""))
        for part, texts in record.store.questions(student.key).items()
    }


def _rows(
    record: Record,
    result: SubmissionResult | None,
    attempts: list[Attempt],
    receipts: list[Receipt],
    tells_which: bool,
) -> list[AttemptRow]:
    # The record has an attempt a moment before its receipt has the verdicts.
    waiting = {receipt.time for receipt in receipts if not receipt.attempt}
    by_time, rows = {receipt.time: receipt for receipt in receipts}, []
    for attempt, entry in zip(attempts, result.attempts if result else [], strict=True):
        if not result or attempt.time in waiting:
            continue
        receipt, late = by_time.pop(attempt.time, None), attempt.late
        time = receipt.time if receipt else late and late.submitted
        row = AttemptRow(
            datetime.fromisoformat(time) if time else None,
            receipt.file if receipt else entry.file,
            receipt,
            entry.status,
            counts=entry.counts if tells_which and entry.status == "graded" else None,
            late_days=late.days if late else 0,
            late_percent=late.percent if late else 0,
            failed_cell=_failed_cell(record, result, attempt) if attempt is attempts[-1] else 0,
        )
        rows.append(row)
    for receipt in by_time.values():
        status = "set aside" if receipt.attempt else "waiting"
        rows.append(AttemptRow(receipt.instant, receipt.file, receipt, status))
    return rows


def _failed_cell(record: Record, result: SubmissionResult, attempt: Attempt) -> int:
    """The first failed code cell's number, or 0. Its message could reveal hidden inputs."""
    automatic = record.store.automatic_result(result.key, attempt.id)
    cells = record.store.notebook(automatic.notebook) if automatic else []
    code = (cell for cell in cells if cell.is_code)
    return next((number for number, cell in enumerate(code, 1) if cell.failure), 0)


def checks_of(site: Site, record: Record, account: Account, now: Standing) -> list[CheckRow]:
    """A row for each part on which the server gives verdicts."""
    ledger = Ledger(site.database, record.name, account, record.key_version, now.rules)
    graded = [row.receipt for row in now.attempts if row.receipt and row.status == "graded"]
    answers, rows = graded[-1].judged if graded else {}, []
    for _, part in record.assignment.parts():
        name, is_hidden = part.name, is_judged_on_handing_in(part)
        if now.rules.why_untold(part) or (record.assignment.source and not is_hidden):
            continue
        is_judged = name in answers and not ledger.needs_judging(name, answers[name])
        told = ledger.told(name, answers[name]) if is_judged else None
        label = record.assignment.labels[name]
        rows.append(CheckRow(name, label, ledger.left(name), is_hidden, told))
    return rows


def ask(site: Site, record: Record, account: Account, part: str, text: str) -> None:
    """Put a question about a mark into the markers' queue. Raises Refusal."""
    text = printable(text.replace("\r", "")).strip()
    if not (result := standing_of(site, record, account).result):
        raise Refusal(409, "You can ask about a mark once your feedback is out.")
    if not 0 < len(text) <= LONGEST_QUESTION:
        raise Refusal(400, f"Write a question, of at most {LONGEST_QUESTION} characters.")
    # By a connection of its own, so that no other student waits while a command has the record.
    with (
        contextlib.closing(Store(record.folder, durable=True)) as store,
        store.transaction(writes=True),
    ):
        mark = next((m for m in store.result(result.key).parts if m.name == part), None)
        if not mark or mark.is_overruled:
            raise Refusal(400, "Choose one of the parts in the list.")
        if mark.asked:
            raise Refusal(409, f"Your question about {mark.label} is still waiting for a marker.")
        if len(store.questions(result.key).get(part, [])) >= _MOST_QUESTIONS:
            raise Refusal(429, f"You have asked {_MOST_QUESTIONS} times. Speak to your instructor.")
        store.add_question(result.key, part, text)
