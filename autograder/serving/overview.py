"""What the instructor sees of one assignment, and the dates that they set for it."""

import contextlib
import dataclasses
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ..core.errors import UsageError
from ..grading.lateness import change_settings
from ..grading.options import GradeOptions
from ..identity.student import Student
from ..results.record import PartResult, SubmissionResult
from ..results.store import Store
from ..rosters.dialects import folded
from .accounts import STUDENT, Account
from .ledger import latest_verdicts
from .records import Record
from .site import Site
from .standing import Due, due_for

_MOST_GROUPS = 12  # in a table of wrong answers, which should fit on a screen
_UNKNOWN = "The cause is not known."


@dataclass(frozen=True)
class ClassRow:
    account: Account
    due: Due | None
    has_extension: bool  # even one that a later due time has overtaken
    last: datetime | None  # their latest receipt
    is_waiting: bool  # to be graded
    result: SubmissionResult | None

    @property
    def has_handed_in(self) -> bool:
        return bool(self.last or self.result)


@dataclass(frozen=True)
class WrongGroup:
    part: str
    students: int
    answer: str
    why: str  # Markdown


def class_rows(site: Site, record: Record) -> list[ClassRow]:
    latest = {receipt.account: receipt for receipt in site.inbox.all(record.name)}
    results, rows = {result.key: result for result in results_of(record)}, []
    extended = set(map(folded, record.settings.late.extension))
    for account in site.accounts.all(STUDENT):
        with record.current():
            student = record.owners.marked_as(account.id, account.person)
            due = due_for(record, account, student)
        has_extension = not extended.isdisjoint(map(folded, _own_names(account, student)))
        receipt = latest.get(account.number)
        last = receipt.instant if receipt else None
        result = results.get(student.key) if student else None
        is_waiting = bool(receipt and not receipt.attempt)
        rows.append(ClassRow(account, due, has_extension, last, is_waiting, result))
    return rows


def _own_names(account: Account, student: Student | None) -> list[str]:
    """The ids that are this student's alone. An extension under a name may be others' too."""
    label = [student.label] if student and not student.is_group else []
    return list(filter(None, [*account.ids, account.person.lms_id, *label]))


def results_of(record: Record) -> list[SubmissionResult]:
    with (session := record.session()).current():
        return list(session.results.values())


def sections_by_key(site: Site, record: Record) -> dict[str, str]:
    found = {}
    for account in site.accounts.all(STUDENT):
        with record.current():
            if account.section and (student := record.owners.marked_as(account.id, account.person)):
                found[student.key] = account.section
    return found


def wrong_in_hand_ins(record: Record) -> list[WrongGroup]:
    """The commonest wrong answers, without blanks and errors that are only carried forward."""
    members: dict[str, list[PartResult]] = defaultdict(list)
    for mark in (mark for result in results_of(record) for mark in result.parts):
        if mark.group and not mark.group.endswith(("-blank", "-follows")):
            members[mark.group].append(mark)
    commonest = sorted(members.values(), key=len, reverse=True)[:_MOST_GROUPS]
    return [
        WrongGroup(first.name, 1 + len(rest), first.answer or first.raw, _why(first))
        for first, *rest in commonest
    ]


def _why(mark: PartResult) -> str:
    automatic = mark.automatic or mark
    return _UNKNOWN if automatic.unexplained else automatic.feedback


def wrong_in_checks(site: Site, record: Record) -> list[WrongGroup]:
    """The commonest causes in each student's last checks, known before anyone hands in."""
    times, hints = Counter[tuple[str, str]](), {}
    for part, verdict, number in latest_verdicts(site.database, record.name, record.key_version):
        if verdict.state not in ("correct", "follow_through"):
            times[part, verdict.cause] += number
            hints[part, verdict.cause] = verdict.hint if verdict.cause else _UNKNOWN
    return [WrongGroup(way[0], n, "", hints[way]) for way, n in times.most_common(_MOST_GROUPS)]


def set_dates(record: Record, **options: Any) -> None:
    """`options` are those of `grade` about late work. Raises UsageError."""
    with contextlib.closing(Store(record.folder, durable=True)) as store:
        change_settings(store, GradeOptions(target="", paths=[], out=record.folder, **options))


def extend(record: Record, account: Account, until: str) -> None:
    """Give a student until a time, or some days. Empty text takes their extension back."""
    with record.current():
        if not record.policy:
            raise UsageError("An extension is measured from the due time. Set that first.")
        if until:
            own = dataclasses.replace(record.policy, extensions={account.id: until})
            if own.due_for([account.id], []) <= own.due:
                raise UsageError(f"'{until}' is no later than the due time. Give a later one.")
        names = _own_names(account, record.owners.own(account.id, account.person))
    set_dates(record, extension=dict.fromkeys(names, "none") | {account.id: until or "none"})
