"""Send one assignment's scores, one at a time, and say how that stands."""

import dataclasses
import threading
import time
from dataclasses import dataclass, field

from ..core.text import count
from ..serving.accounts import Account
from ..serving.records import Record
from .calls import LmsFault
from .links import Link, Links
from .outbox import FAILED, SENT, Delivery, Outbox, backoff, is_due, next_try
from .services import Services
from .tally import ScoreRow, Tally

_LONGEST_PAUSE = 300  # seconds


@dataclass
class Progress:
    is_released: bool
    link: Link | None
    obstacle: str  # to all of them
    sent: int = 0
    waiting: int = 0
    failed: list[tuple[Account, str]] = field(default_factory=list)
    retrying: list[tuple[Account, str]] = field(default_factory=list)
    held: list[tuple[Account, str]] = field(default_factory=list)
    unowned: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        if not self.is_released:
            left = (
                f" The LMS keeps the {count(self.sent, 'score')} sent before." if self.sent else ""
            )
            return f"Scores go to the LMS once the marks are released.{left}"
        numbers = {
            "waiting": self.waiting + len(self.retrying),
            "held back": len(self.held) + len(self.unowned),
            "failed": len(self.failed),
        }
        others = "".join(f", {number} {what}" for what, number in numbers.items() if number)
        return f"{count(self.sent, 'score')} sent to the LMS{others}."


class ScoreSender:
    """Only one thread may `send`."""

    def __init__(
        self, record: Record, tally: Tally, links: Links, outbox: Outbox, services: Services
    ) -> None:
        self._record, self._tally, self._links = record, tally, links
        self._outbox, self._services = outbox, services
        self._failures, self._paused_until = 0, 0.0  # A busy LMS is left alone for a while.
        self._column_fault = ""

    def send(self, stop: threading.Event) -> None:
        """Send each score that is due. After a transient fault it stops, and pauses for a while."""
        link = self._link()
        if not link or time.monotonic() < self._paused_until:
            return
        if not (ready := [entry for entry in self._tally.entries() if entry.score]):
            return
        try:
            if not link.line_item:
                self._find_column(link, ready[0])
                return
            last = self._outbox.of(link.line_item)
            due = [(entry, last.get(entry.account.number)) for entry in ready]
            due = [(e, delivery) for e, delivery in due if e.score and is_due(e.score, delivery)]
            # The least tried first, so that one that always fails keeps no other waiting.
            for entry, delivery in sorted(due, key=lambda pair: pair[1].tries if pair[1] else 0):
                if stop.is_set() or self._link() != link:
                    return
                self._send_one(link.line_item, entry.account, delivery)
        except LmsFault as fault:
            self._failures += 1
            pause = (
                max(backoff(self._failures), fault.wait) if fault.is_transient else _LONGEST_PAUSE
            )
            self._paused_until = time.monotonic() + min(pause, _LONGEST_PAUSE)

    def _link(self) -> Link | None:
        return self._links.for_scores(self._record.name)[0]

    def _find_column(self, link: Link, example: ScoreRow) -> None:
        assert example.score
        about = self._record.name, self._record.assignment.title, example.score.maximum
        try:
            found = self._services.line_item(link.line_items, link.id, *about)
        except LmsFault as fault:
            self._column_fault = f"No column could be found or made. {fault}"
            raise
        self._column_fault = ""
        self._links.give_column(link, found)

    def _send_one(self, line_item: str, account: Account, last: Delivery | None) -> None:
        # A large class takes minutes, in which a mark may change or be hidden again.
        if not (entry := self._tally.entry(account)).score or not is_due(entry.score, last):
            return
        delivery = next_try(entry.score, last)
        self._outbox.keep(line_item, account.number, delivery)
        try:
            self._services.send_score(line_item, delivery.message(entry.sub))
        except LmsFault as fault:
            self._outbox.keep(line_item, account.number, delivery.failed(fault))
            if fault.is_transient:
                raise
        else:
            self._outbox.keep(line_item, account.number, delivery.succeeded())
            self._failures = 0

    def try_again(self, is_all: bool) -> None:
        if link := self._link():
            self._outbox.try_again(link.line_item, is_all)
        self._failures, self._paused_until = 0, 0

    def progress(self) -> Progress:
        link, obstacle = self._links.for_scores(self._record.name)
        obstacle = obstacle or ("" if link and link.line_item else self._column_fault)
        now = Progress(self._tally.is_released, link, obstacle)
        last = self._outbox.of(link.line_item) if link else {}
        if not now.is_released:
            return dataclasses.replace(now, sent=sum(bool(d.accepted) for d in last.values()))
        entries = self._tally.entries()
        for entry in entries:
            _count(now, entry, last.get(entry.account.number))
        return dataclasses.replace(now, unowned=self._tally.unowned(entries))


def _count(now: Progress, entry: ScoreRow, last: Delivery | None) -> None:
    old = last and last.accepted
    kept = f" The last that was sent is {old.given:g} / {old.maximum:g}." if old else ""
    if not entry.score:
        if entry.held_for or old:
            now.held.append((entry.account, (entry.held_for or "They have no result now.") + kept))
    elif not last or last.score != entry.score:
        now.waiting += 1
    elif last.state == SENT:
        now.sent += 1
    elif last.cause:
        cause = f"{last.cause} An earlier score was sent." if old else last.cause
        (now.failed if last.state == FAILED else now.retrying).append((entry.account, cause))
    else:
        now.waiting += 1
