"""A running course server: its database, its assignments and its processes."""

import contextlib
import dataclasses
import functools
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError, suggest
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.text import count, one_line
from ..grading.options import cores
from ..results.locks import Busy, locked
from ..rosters.dialects import folded
from ..rosters.roster import Roster
from ..running.runner import Runner
from . import judging, triage
from .accounts import INSTRUCTOR, MARKER, STAFF, STUDENT, Account, Accounts
from .class_list import share_roster
from .credentials import Credentials
from .database import ServerDatabase
from .grader import GraderSettings
from .inbox import Inbox
from .link_lists import list_links
from .records import Record, find_releases, prepare_record
from .refusals import Rate
from .supervisor import Supervisor
from .workers import Workers


@dataclass(frozen=True, kw_only=True)
class ServeOptions:
    """Each is the command's option of the same name."""

    releases: Sequence[str]
    out: Path
    roster: Path | None = None
    encoding: str | None = None
    markers: Sequence[str] = ()
    new_links: Sequence[str] = ()
    upload_mb: float = 20
    jobs: int = field(default_factory=cores)
    limits: Limits = DEFAULT_LIMITS


class Site:
    """`url` is the address that people use, with no slash at its end."""

    def __init__(self, options: ServeOptions, url: str, stack: contextlib.ExitStack) -> None:
        """A wrong call raises UsageError before a link is made. Closing `stack` stops it all."""
        self.options, self.url = options, url
        self.news: list[str] = []  # for the terminal
        releases = find_releases(list(options.releases))
        roster = Roster(options.roster, options.encoding) if options.roster else None
        options.out.mkdir(parents=True, exist_ok=True, mode=0o700)
        stack.enter_context(_only_server(options.out))
        self.database = ServerDatabase(options.out)
        stack.callback(self.database.close)
        self.accounts, self.credentials = Accounts(self.database), Credentials(self.database)
        self.inbox = Inbox(self.database)
        self.rates = {  # for each person: well above honest use, and too low to burden the server
            "sign-ins": Rate(30, "sign-ins"),
            "pages": Rate(600, "requests"),
            "hand-ins": Rate(10, "hand-ins"),
            "checks": Rate(60, "checks"),
        }
        self.checking: set[int] = set()  # the accounts whose check is being judged
        self.used_forms: deque[str] = deque(maxlen=1000)  # those that have made a link
        self.records: dict[str, Record] = {}
        protected = [options.out, Path.cwd(), *(path.parent.parent for path in releases.values())]
        protected += filter(None, [options.roster])
        with contextlib.closing(Runner(protected)) as runner:
            for name, release in releases.items():
                self.news += prepare_record(self.database, name, release, runner, options.limits)
                self.records[name] = Record(options.out / name, release)
                stack.callback(self.records[name].close)
                self.inbox.try_again(name, self.records[name].store.attempt_ids("error"))
        served = [record.specs for record in self.records.values()]
        self.judges = Workers(2, functools.partial(judging.warm, served))
        # Apart from the judges, so that slow checks delay no receipt.
        self.readers = Workers(2, functools.partial(triage.warm, served))
        stack.callback(self.judges.close)
        stack.callback(self.readers.close)
        settings = GraderSettings(
            options.out, list(releases), protected, options.limits, options.jobs
        )
        grader = stack.enter_context(contextlib.closing(Supervisor(settings)))
        self.judges.wait_until_warm()
        self.readers.wait_until_warm()
        self._admit(roster)
        grader.begin()

    def _admit(self, roster: Roster | None) -> None:
        """Make the accounts, and links for those who lack one.

        The lists are written before the links are committed, so a kill leaves no link unlisted.
        """
        before = {account.id for account in self.accounts.all(STUDENT)}
        with self.database.writing():
            people = [self.accounts.staff(INSTRUCTOR, INSTRUCTOR)]
            people += [self.accounts.staff(name, MARKER) for name in self.options.markers]
            people += self.accounts.enrol(roster) if roster else []
            linked = self.credentials.have_links()
            wanted = [a for a in people if a.is_active and a.number not in linked]
            wanted += map(self._named, self.options.new_links)
            links = {account: self.credentials.replace_link(account) for account in wanted}
            gone = [account for account in self.accounts.all() if not account.is_active]
            for path in list_links(self.options.out, self.url, links, gone):
                self.news.append(f"New links are in {path}. Send each to its owner, and delete it.")
        now = {account.id for account in self.accounts.all(STUDENT)}
        for what, ids in (("Joined", now - before), ("Left", before - now)):
            if before and ids:
                self.news.append(one_line(f"{what}: {', '.join(sorted(ids))}.", 400))
        self.news.append(f"{count(len(now), 'student')} can sign in.")
        self.share_roster()

    def _named(self, id: str) -> Account:
        known = self.accounts.all(*STAFF) + self.accounts.all(STUDENT)
        if not (found := [account for account in known if folded(account.id) == folded(id)]):
            remedy = suggest(id, [account.id for account in known])[:200]
            raise UsageError(f"--new-link names '{id}', who has no account. {remedy}")
        return found[0]

    def share_roster(self) -> None:
        """Give every record today's students. Call it after some have joined or left."""
        students = self.accounts.all(STUDENT)
        for record in self.records.values():
            share_roster(record.folder, students)

    def replace_link(self, account: Account, keeping: str = "") -> str:
        """The new link's secret. The old one leaves the lists."""
        with self.database.writing():
            list_links(self.options.out, self.url, {}, [account])
            return self.credentials.replace_link(account, keeping)

    def remove(self, account: Account) -> None:
        self.replace_link(account)
        self.accounts.save(dataclasses.replace(account, is_active=False))


@contextlib.contextmanager
def _only_server(folder: Path) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(locked(folder / ".serving", waits=False))
        except Busy:
            raise UsageError(f"Another 'autograder serve' has {folder}. Stop it first.") from None
        yield
