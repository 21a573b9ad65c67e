"""For a newcomer from the LMS: their row of the roster, or else an id that nobody has."""

import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Collection

from ..rosters.dialects import folded
from ..rosters.roster import Person
from ..serving.accounts import STUDENT, Account
from .members import Member


class AccountFinder:
    """Finds or makes the account of each newcomer, and never gives one to two of them."""

    def __init__(self, accounts: list[Account], tied: set[int], listed: Collection[Member]) -> None:
        """`tied` are the accounts that someone of the LMS has, and `listed` is its roster."""
        self._tied = tied
        self._students: dict[str, set[Account]] = defaultdict(set)  # by each of their ids
        self._used: set[str] = set()
        students = [member for member in listed if member.role == STUDENT]
        times = Counter(id for member in students for id in {id.lower() for id in member.ids})
        self._shared = {id for id, number in times.items() if number > 1}
        for account in accounts:
            self._note(account)
        self._claims = Counter(a.number for member in students for a in self._fitting(member))

    def _fitting(self, member: Member) -> set[Account]:
        return {account for id in member.ids for account in self._students.get(id.lower(), ())}

    def _note(self, account: Account) -> None:
        self._used.update(map(folded, [*account.ids, account.person.lms_id]))
        for id in account.person.ids:
            self._students[id.lower()].add(account)

    def take(self, account: Account) -> None:
        self._tied.add(account.number)
        self._note(account)

    def row_of(self, member: Member) -> tuple[Account | None, str]:
        """The one account that has an id of theirs, or else why there is none. Never by name."""
        fitting = self._fitting(member)
        names = ", ".join(sorted(account.id for account in fitting))
        if not member.ids:
            return None, "The LMS gave neither their id nor their email."
        if not fitting:
            return None, "No row has their id or their email."
        if len(fitting) > 1:
            return None, f"Their id and email fit several students: {names}."
        account = fitting.pop()
        if self._claims[account.number] > 1 or account.number in self._tied:
            return None, f"They fit {names}, but so does someone else in the LMS."
        return account, ""

    def new_account(self, member: Member) -> Account:
        """An account to be saved. It shares no id with another, since work is found by ids."""
        unnamed = f"lms-{hashlib.sha256(member.sub.encode()).hexdigest()[:8]}"
        if member.role != STUDENT:
            # With this ending, no --marker of the same name is taken for them.
            id = self._unused(f"{member.name} (LMS)" if member.name else unnamed)
            return Account(0, id, member.role, member.name)
        own = (id for id in member.ids if id.lower() not in self._shared)
        ids = tuple(id for id in own if folded(id) not in self._used) or (self._unused(unnamed),)
        return Account(0, ids[0], STUDENT, member.name, person=Person(member.name, ids))

    def _unused(self, id: str) -> str:
        numbered = (f"{id}-{number}" for number in itertools.count(2))
        return next(n for n in itertools.chain([id], numbered) if folded(n) not in self._used)
