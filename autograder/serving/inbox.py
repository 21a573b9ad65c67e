"""Each file that was handed in. It is on the disk before its receipt is given, and it stays."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from ..results import blobs
from ..submissions.entries import Entry
from .accounts import Account
from .database import ServerDatabase
from .notices import Notice
from .refusals import Refusal
from .triage import UNSEEN

MOST_ATTEMPTS = 50  # of one student at one assignment


@dataclass(frozen=True)
class Receipt:
    number: int
    assignment: str
    account: int
    time: str  # in UTC
    file: str
    size: int
    pieces: list[str]
    notice: Notice
    answered: int  # how many of its answers a first look found filled in
    attempt: str  # its id in the record; empty until it is graded
    tries: int  # how often its grading has begun
    judged: dict[str, str]  # the digest of each answer that was judged on handing in, by part

    @property
    def instant(self) -> datetime:
        return datetime.fromisoformat(self.time)


class Inbox:
    def __init__(self, database: ServerDatabase) -> None:
        self._database = database

    def _select(self, where: str, *values: Any) -> list[Receipt]:
        rows = self._database.rows(f"SELECT * FROM receipts WHERE {where}", *values)
        return list(map(_receipt, rows))

    def receive(
        self, assignment: str, account: Account, file: str, data: bytes, came: datetime
    ) -> tuple[Receipt, bool]:
        """Store a file. Returns its receipt, and whether that is new.

        A repeat of the latest work gets its old receipt, so that sending it again is never late.
        """
        time = came.isoformat(timespec="microseconds")
        with self._database.writing() as db:
            earlier, pieces = self.of(assignment, account), blobs.keep_bytes(db, data)
            for receipt in reversed(earlier):
                has_work = not receipt.notice.no_work
                if receipt.pieces == pieces and (has_work or receipt.file == file):
                    return receipt, False
                if has_work:
                    break
            if len(earlier) >= MOST_ATTEMPTS:
                raise Refusal(
                    429,
                    f"You have handed in {MOST_ATTEMPTS} times, which is the limit. Send this file "
                    "to your instructor.",
                )
            row = assignment, account.number, time, file, len(data), json.dumps(pieces)
            db.execute(
                "INSERT INTO receipts VALUES (NULL, ?, ?, ?, ?, ?, ?, '', 0, '', 0, '{}')", row
            )
            return self.of(assignment, account)[-1], True

    def of(self, assignment: str, account: Account) -> list[Receipt]:
        """One student's receipts, the oldest first."""
        where = "assignment = ? AND account = ? ORDER BY number"
        return self._select(where, assignment, account.number)

    def refreshed(self, receipt: Receipt) -> Receipt:
        return self._select("number = ?", receipt.number)[0]

    def note_first_look(self, receipt: Receipt, notice: Notice, answered: int) -> Receipt:
        """Store what a look without running found. If grading was quicker, its finding stays."""
        with self._database.writing():
            if (now := self.refreshed(receipt)).attempt:
                added = (text for text in notice.warnings if text != UNSEEN)
                notice = Notice(now.notice.no_work, (*now.notice.warnings, *added))
            self.update(receipt, notice=notice.to_stored(), answered=answered)
            return self.refreshed(receipt)

    def all(self, assignment: str) -> list[Receipt]:
        return self._select("assignment = ? ORDER BY number", assignment)

    def ungraded(self, assignments: list[str], most: int) -> list[Receipt]:
        """Each student's oldest ungraded receipt, so that nobody's many files delay another's."""
        marks = ", ".join("?" * len(assignments))
        where = f"""number IN (
            SELECT MIN(number) FROM receipts WHERE attempt = '' AND assignment IN ({marks})
            GROUP BY account) ORDER BY tries, number LIMIT ?"""
        return self._select(where, *assignments, most)

    def waiting(self, assignment: str) -> set[tuple[int, int]]:
        """The account and the number of every ungraded receipt."""
        query = "SELECT account, number FROM receipts WHERE attempt = '' AND assignment = ?"
        return set(self._database.rows(query, assignment))

    def entry(self, receipt: Receipt) -> Entry:
        return Entry((receipt.file,), receipt.file, receipt.size, self.data(receipt))

    def data(self, receipt: Receipt) -> bytes:
        return blobs.kept_bytes(self._database.connection, receipt.pieces)

    def try_again(self, assignment: str, failed: Collection[str] = ()) -> None:
        """Forget the tries of all that is ungraded, and of these attempts, and grade them anew."""
        with self._database.writing():
            for receipt in self.all(assignment):
                if receipt.tries and (not receipt.attempt or receipt.attempt in failed):
                    self.update(receipt, attempt="", tries=0)

    def update(self, receipt: Receipt, **columns: str | int) -> None:
        settings = ", ".join(f"{column} = ?" for column in columns)
        statement = f"UPDATE receipts SET {settings} WHERE number = ?"
        self._database.write(statement, *columns.values(), receipt.number)


def _receipt(row: Sequence[Any]) -> Receipt:
    columns = dict(zip((field.name for field in fields(Receipt)), row, strict=True))
    columns["notice"] = Notice.from_stored(columns["notice"])
    return Receipt(**columns | {name: json.loads(columns[name]) for name in ("pieces", "judged")})
