"""The checks that each student has used: one for each different answer that was judged."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import TypedDict

from ..core.answers import Plain
from ..core.text import count
from ..identity.student import digest
from .accounts import Account
from .database import ServerDatabase
from .rules import Rules

_DIGITS = 10  # Another machine's arithmetic changes the later ones, and not the answer.
_NOISE = 1e-13  # what it leaves in place of a zero, as a share of the largest number


@dataclass(frozen=True)
class Verdict:
    state: str  # a mark's status
    hint: str = ""  # Markdown; it never holds the right value
    cause: str = ""  # the mistake or the slip, for the instructor


class Told(TypedDict):
    """What a student is shown of one part."""

    state: str  # empty if there is no verdict
    message: str
    left: int | None  # checks


def answer_digest(plain: Plain) -> str:
    """A digest that ignores rounding noise, so that running again costs no check."""
    sizes = [0.0]
    json.loads(text := json.dumps(plain), parse_float=lambda d: sizes.append(abs(float(d))))
    noise = _NOISE * max(sizes)

    def rounded(digits: str) -> float:
        return float(f"{float(digits):.{_DIGITS}g}") if abs(float(digits)) > noise else 0.0

    text = json.dumps(json.loads(text, parse_float=rounded))
    return digest(re.sub(r"(?<=\d)\.0\b", "", text))


class Ledger:
    """One student's checks of one assignment. A new version of the `key` gives them all back."""

    def __init__(
        self, database: ServerDatabase, assignment: str, account: Account, key: str, rules: Rules
    ) -> None:
        self._database, self._rules = database, rules
        self._own = assignment, account.number, key

    def _verdicts(self, part: str) -> dict[str, Verdict]:
        query = """SELECT answer, verdict FROM checks
                   WHERE assignment = ? AND account = ? AND key = ? AND part = ?"""
        rows = self._database.rows(query, *self._own, part)
        return {answer: Verdict(**json.loads(verdict)) for answer, verdict in rows}

    def left(self, part: str) -> int:
        return max(0, self._rules.checks - len(self._verdicts(part)))

    def needs_judging(self, part: str, answer: str) -> bool:
        return answer not in self._verdicts(part) and self.left(part) > 0

    def charge(self, part: str, answer: str, verdict: Verdict) -> None:
        """Store a verdict, using one check, unless the answer has one or no check is left."""
        with self._database.writing() as db:
            if self.needs_judging(part, answer):
                db.execute(
                    """INSERT INTO checks (assignment, account, key, part, answer, verdict)
                       VALUES (?, ?, ?, ?, ?, ?)""",
                    [*self._own, part, answer, json.dumps(asdict(verdict))],
                )

    def told(self, part: str, answer: str) -> Told:
        left = self.left(part)
        if not (verdict := self._verdicts(part).get(answer)):
            return untold("No checks are left for this part. You can still hand it in.", left)
        is_right, has_hints = verdict.state == "correct", self._rules.tells == "hint"
        remaining = "" if is_right else f"{count(left, 'check')} left."
        return {
            "state": verdict.state if has_hints or is_right else "incorrect",
            "message": f"{verdict.hint if has_hints else ''} {remaining}".strip(),
            "left": left,
        }


def untold(why: str, left: int | None = None) -> Told:
    return {"state": "", "message": why, "left": left}


def latest_verdicts(
    database: ServerDatabase, assignment: str, key: str
) -> Iterator[tuple[str, Verdict, int]]:
    """Each part with a verdict, and the number of students whose last check of it got that."""
    query = """SELECT part, verdict, MAX(rowid) FROM checks WHERE assignment = ? AND key = ?
               GROUP BY account, part"""
    times = Counter(row[:2] for row in database.rows(query, assignment, key))
    return ((part, Verdict(**json.loads(text)), number) for (part, text), number in times.items())
