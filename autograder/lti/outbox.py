"""What has been sent to each cell of the LMS's gradebook, and what came of it."""

import dataclasses
import json
import math
import threading
import time
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import Any

from ..serving.database import ServerDatabase
from .calls import LmsFault
from .tally import Score

_SCHEMA = """
    TABLE lti_scores (line_item, account, delivery, PRIMARY KEY (line_item, account))
"""
_CANVAS = "https://canvas.instructure.com/lti/submission"
MOST_TRIES, _LONGEST_WAIT = 20, 3600  # So it gives up after about eight hours.

SENT, TRYING, FAILED = "sent", "trying", "failed"


def backoff(failures: int, longest: float = _LONGEST_WAIT) -> float:
    """Seconds to wait: 1, 2, 4 and so on."""
    return float(min(2 ** min(failures - 1, 20), longest))


@dataclass(frozen=True)
class Delivery:
    """The latest try. It is stored before it is made, since a reply can be lost."""

    score: Score
    stamp: int  # its timestamp, in whole seconds
    state: str = TRYING
    tries: int = 1
    not_before: float = 0
    cause: str = ""
    accepted: Score | None = None  # the last that the LMS is known to have taken
    is_correction: bool = False  # The LMS may hold another score of ours.

    def failed(self, fault: LmsFault) -> "Delivery":
        state = TRYING if fault.is_transient and self.tries < MOST_TRIES else FAILED
        wait = max(backoff(self.tries), min(fault.wait, _LONGEST_WAIT))
        return dataclasses.replace(
            self, state=state, not_before=time.time() + wait, cause=str(fault)
        )

    def succeeded(self) -> "Delivery":
        return dataclasses.replace(self, state=SENT, cause="", accepted=self.score)

    def message(self, sub: str) -> dict[str, Any]:
        score, stamp = self.score, datetime.fromtimestamp(self.stamp, timezone.utc)
        is_known = self.accepted and self.accepted.submitted == score.submitted
        return {
            "userId": sub,
            "scoreGiven": score.given,
            "scoreMaximum": score.maximum,
            "activityProgress": "Completed",
            "gradingProgress": "FullyGraded",
            "timestamp": stamp.isoformat(timespec="milliseconds"),
            **({"submission": {"submittedAt": score.submitted}} if score.submitted else {}),
            _CANVAS: {
                "new_submission": bool(score.submitted and not is_known),
                # With this, Canvas keeps whatever mark it has, even ours, and still says OK.
                "prioritize_non_tool_grade": not self.is_correction,
            },
        }


def is_due(score: Score, last: Delivery | None) -> bool:
    if not last or last.score != score:
        return True
    return last.state == TRYING and last.not_before <= time.time()


def next_try(score: Score, last: Delivery | None) -> Delivery:
    """The delivery to make now. Its timestamp is after the last, even if the clock went back."""
    stamp = max(math.floor(time.time()), last.stamp + 1 if last else 0)
    if not last:
        return Delivery(score, stamp)
    if last.score == score:
        return dataclasses.replace(last, stamp=stamp, state=TRYING, tries=last.tries + 1)
    return Delivery(score, stamp, accepted=last.accepted, is_correction=True)


class Outbox:
    def __init__(self, database: ServerDatabase) -> None:
        database.create(_SCHEMA)
        self._database = database
        self._columns: dict[str, dict[int, Delivery]] = {}  # They are looked at every second.
        self._lock = threading.RLock()

    def of(self, line_item: str) -> dict[int, Delivery]:
        """The latest delivery to each cell of a column, by account."""
        with self._lock:
            return self._column(line_item).copy()

    def _column(self, line_item: str) -> dict[int, Delivery]:
        query = "SELECT account, delivery FROM lti_scores WHERE line_item = ?"
        if line_item not in self._columns:
            rows = self._database.rows(query, line_item)
            self._columns[line_item] = {account: _read(text) for account, text in rows}
        return self._columns[line_item]

    def keep(self, line_item: str, account: int, delivery: Delivery) -> None:
        text = json.dumps(dataclasses.asdict(delivery))
        with self._lock:
            statement = "REPLACE INTO lti_scores VALUES (?, ?, ?)"
            self._database.write(statement, line_item, account, text)
            self._column(line_item)[account] = delivery

    def try_again(self, line_item: str, is_all: bool = False) -> None:
        """Make all that is not sent due at once; with `is_all`, what is sent too."""
        with self._lock:
            for account, last in self.of(line_item).items():
                if is_all or last.state != SENT:
                    again = dataclasses.replace(last, state=TRYING, tries=0, not_before=0, cause="")
                    self.keep(line_item, account, again)


def _read(text: str) -> Delivery:
    fields = json.loads(text)
    scores = {name: fields[name] and Score(**fields[name]) for name in ("score", "accepted")}
    return Delivery(**fields | scores)
