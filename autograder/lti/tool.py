"""The server as an LTI tool: what a launch does, and the thread that talks to the LMS."""

import contextlib
import functools
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from ..core.errors import log
from ..core.text import count
from ..serving.accounts import INSTRUCTOR, STUDENT, Account
from ..serving.refusals import Refusal
from ..serving.site import Site
from .binding import Binding
from .calls import LmsFault
from .keys import LmsKeys, ToolKey
from .launches import LAUNCH_ROUTE, Launch, launch_from, verified
from .links import Links
from .logins import Logins
from .outbox import Outbox
from .people import People
from .registration import Registration
from .sending import ScoreSender
from .services import Services
from .tally import Tally

_PAUSE, _CLOSING_SECONDS = 1, 5
_READING = "lti roster"
_TEST_USER = (
    "The LMS's test student gets no account, so that it stays out of the class and the marks. "
    "To see a student's pages, add a made-up student to the roster, and use their link."
)


class Tool:
    def __init__(self, site: Site, lms: Registration, key: ToolKey) -> None:
        self.lms, self._site, self._keys = lms, site, LmsKeys(lms)
        self.logins = Logins(lms, site.url + LAUNCH_ROUTE)
        self.binding, self.people = Binding(site.database, lms), People(site.database, lms.issuer)
        self.links, self._services = Links(site.database, site.records), Services(lms, key)
        outbox = Outbox(site.database)
        self.senders: dict[str, ScoreSender] = {}
        for name, record in site.records.items():
            tally = Tally(site, record, self.people)
            self.senders[name] = ScoreSender(record, tally, self.links, outbox, self._services)
        self.faults: dict[str, str] = {}  # of the server's own, by the work that they have stopped
        self._askers: set[int] = set()  # the instructors whose launch asks for the roster
        self._census = site.accounts.census()  # when the roster was last shared
        self._reading, self._stop = threading.Lock(), threading.Event()
        if self.binding.is_outdated:
            self.disconnect()
        if lms.course_id and not self.binding.course:
            self.binding.bind(lms.course_id)

    def launch(self, token: str, state: str, browser: str) -> Launch:
        """Raises Refusal unless the LMS has just sent this browser here."""
        nonce = self.logins.end(state, browser)
        return launch_from(verified(self.lms, self._keys, token, nonce), self._site.url)

    def admit(self, launch: Launch) -> tuple[Account, str] | None:
        """Their account and the link's assignment; None if the course awaits approval.

        Raises Refusal.
        """
        with self._site.database.writing():
            if not self.binding.is_ours(launch):
                self._refuse_or_offer(launch)
                return None
            account = self.people.admit(launch.member)
        if launch.member.is_test_user:
            raise Refusal(403, _TEST_USER)
        if not account:
            raise Refusal(403, "The LMS says you are no student, assistant or instructor here.")
        if not account.is_active:
            raise Refusal(403, "Your account here has been closed. Ask your instructor.")
        self._site.rates["sign-ins"].admit(account.number)
        with self._site.database.writing():
            assignment = self.links.note(launch)
        if account.role == INSTRUCTOR and launch.roster_url:
            self._askers.add(account.number)
        return account, assignment

    def _refuse_or_offer(self, launch: Launch) -> None:
        if self.binding.course:
            raise Refusal(403, "This server belongs to another course. Tell your instructor.")
        if launch.member.role != INSTRUCTOR:
            raise Refusal(403, "Your instructor has not yet connected this course. Try later.")
        self.binding.offer(launch)

    def disconnect(self) -> None:
        """Close the accounts that only the LMS's course gave, and send it nothing more."""
        with self._site.database.writing():
            self.people.dismiss_all()
            self.links.forget()
            self.binding.forget()
            self._site.database.keep_fact(_READING, None)

    @property
    def last_reading(self) -> dict[str, Any]:
        """When the roster was last read, what came of it, and whether it failed."""
        return self._site.database.fact(_READING) or {}

    def read_roster(self, askers: set[int]) -> None:
        """Update the accounts from the LMS's roster. None changes unless all of it was read."""
        with self._reading:
            began = time.time()
            try:
                said, has_failed = self._follow_roster(began, askers), False
            except LmsFault as fault:
                said, has_failed = f"{fault} Nobody was added or removed.", True
            reading = {"time": began, "said": said, "has_failed": has_failed}
            self._site.database.keep_fact(_READING, reading)

    def _follow_roster(self, began: float, askers: set[int]) -> str:
        if not (course := self.binding.course).get("roster_url"):
            raise LmsFault("No launch has offered the roster. Allow that in the LMS, and launch.")
        members = self._services.members(course["roster_url"], course["id"])
        if not (students := {member.sub for member in members if member.role == STUDENT}):
            raise LmsFault("The LMS lists no student, as it may before a course is published.")
        with self._site.database.writing():
            if self.binding.course.get("id") != course["id"]:
                raise LmsFault("The course was disconnected meanwhile.")
            self.people.follow(members, began, askers)
        return f"The LMS lists {count(len(students), 'student')}."

    def _sync_roster(self) -> None:
        if self._askers:
            askers, self._askers = self._askers, set()
            self.read_roster(askers)
        # Here, and not in each launch, since a class may arrive all at once.
        if (census := self._site.accounts.census()) != self._census:
            self._site.share_roster()
            self._census = census

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._work, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stop.set()
            thread.join(_CLOSING_SECONDS)  # A score that is cut off is sent at the next start.

    def _work(self) -> None:
        while not self._stop.wait(_PAUSE):
            self._guarded("the roster", self._sync_roster)
            for name, sender in self.senders.items():
                self._guarded(f"the scores of {name}", functools.partial(sender.send, self._stop))

    def _guarded(self, what: str, work: Callable[[], None]) -> None:
        try:
            work()
            self.faults.pop(what, None)
        except Exception as error:  # The thread must go on, and the instructor must know.
            if what not in self.faults and not self._stop.is_set():
                print(f"LTI's work on {what} failed: {type(error).__name__}.", file=sys.stderr)
                log.error("Its traceback:", exc_info=error)
            self.faults[what] = type(error).__name__
