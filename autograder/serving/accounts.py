"""The people of a course, each with one role."""

import dataclasses
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..core.errors import UsageError
from ..identity.index import is_same_person
from ..rosters.dialects import folded
from ..rosters.roster import Person, Roster
from .database import ServerDatabase

STUDENT, MARKER, INSTRUCTOR = "student", "marker", "instructor"
STAFF = (MARKER, INSTRUCTOR)
_SECTION = r"(lab |course )?section|tutorial( group)?|lab( group)?"


@dataclass(frozen=True)
class Account:
    number: int
    id: str  # A student's is their label in the results, and a marker's signs their marks.
    role: str
    name: str = ""
    section: str = ""
    person: Person = Person()  # a student's row of the roster
    is_active: bool = True

    @property
    def ids(self) -> list[str]:
        """The ids by which a student's variant may be chosen."""
        return [name for name in (*self.person.ids, self.person.counter, self.id) if name]


def id_of(person: Person) -> str:
    return next(iter(person.ids), person.lms_id or person.counter)


class Accounts:
    def __init__(self, database: ServerDatabase) -> None:
        self._database = database

    def all(self, *roles: str) -> list[Account]:
        """The active accounts with these roles; with no role named, all that there have been."""
        found = map(_account, self._database.rows("SELECT * FROM accounts ORDER BY number"))
        return [a for a in found if not roles or (a.role in roles and a.is_active)]

    def census(self) -> tuple[int, int]:
        """A cheap summary of the accounts, which changes when someone joins or leaves."""
        return tuple(
            self._database.rows("SELECT COUNT(*), SUM(number * is_active) FROM accounts")[0]
        )

    def numbered(self, number: int) -> Account | None:
        rows = self._database.rows("SELECT * FROM accounts WHERE number = ?", number)
        return _account(rows[0]) if rows else None

    def save(self, account: Account) -> Account:
        """Store an account and return it. One with the number 0 is new, and is given a number."""
        row = [account.number or None, account.id, account.role, account.name, account.section]
        row += [json.dumps(dataclasses.asdict(account.person)), account.is_active]
        with self._database.writing() as db:
            number = db.execute("REPLACE INTO accounts VALUES (?, ?, ?, ?, ?, ?, ?)", row).lastrowid
        return dataclasses.replace(account, number=number or 0)

    def staff(self, id: str, role: str, is_back: bool = False) -> Account:
        """Find or add a member of staff. One who was removed is restored only if `is_back`."""
        with self._database.writing():
            known = (a for a in self.all() if a.role in STAFF and folded(a.id) == folded(id))
            if not (account := next(known, None)):
                return self.save(Account(0, id, role, id))
            if account.role != role:
                raise UsageError(
                    f"'{id}' is already the name of the {account.role}. Choose another."
                )
            return self.save(dataclasses.replace(account, is_active=True)) if is_back else account

    def enrol(self, roster: Roster) -> list[Account]:
        """Make the students those of the roster, and return them. Who has left cannot sign in.

        Students who came from an LMS, and never from a roster, stay as they are.
        """
        _check_ids(roster)
        with self._database.writing():
            known = {folded(a.id): a for a in self.all() if a.role == STUDENT}
            listed = {folded(id_of(person)) for person in roster.people}
            others = [account for id, account in known.items() if id not in listed]
            enrolled = []
            for person in _without_shared_ids(roster.people):
                account = known.get(folded(id_of(person))) or _take_renamed(others, person)
                if account and not is_same_person(account.person, person):
                    raise UsageError(
                        f"{roster.path}: the id {account.id} was {account.name}'s, and is now "
                        f"{person.name}'s. Give each student an id that does not change."
                    )
                section = roster.value(person.row, _SECTION) or person.group
                # With a group, `grade` would give one member's file to all the others.
                alone = dataclasses.replace(person.without_time(), group="", placed_groups="")
                number, id = (account.number, account.id) if account else (0, id_of(person))
                enrolled.append(
                    self.save(Account(number, id, STUDENT, person.name, section, alone))
                )
            numbers = [account.number for account in enrolled]
            for number in set(self._database.fact("enrolled") or []) - set(numbers):
                self._database.write("UPDATE accounts SET is_active = 0 WHERE number = ?", number)
            self._database.keep_fact("enrolled", numbers)
        return enrolled


def _take_renamed(accounts: list[Account], person: Person) -> Account | None:
    """Remove and return the one account that is under another of this person's ids, if any."""
    same = [account for account in accounts if folded(account.id) in map(folded, person.ids)]
    return accounts.pop(accounts.index(same[0])) if len(same) == 1 else None


def _without_shared_ids(people: list[Person]) -> list[Person]:
    """The people without any further id that several rows have, such as `N/A`."""
    times = Counter(id for person in people for id in set(map(folded, person.ids)))
    own = ((*p.ids[:1], *(id for id in p.ids[1:] if times[folded(id)] == 1)) for p in people)
    return [dataclasses.replace(p, ids=ids) for p, ids in zip(people, own, strict=True)]


def _check_ids(roster: Roster) -> None:
    times = Counter(folded(id_of(person)) for person in roster.people)
    for person in roster.people:
        place = f"{roster.path}, row {person.row + 1}"
        if not id_of(person):
            raise UsageError(f"{place}: {person.name} has no id. Give one, in a column 'id'.")
        if times[folded(id_of(person))] > 1:
            raise UsageError(f"{place}: the id {id_of(person)} is in several rows. Keep one.")


def _account(row: Sequence[Any]) -> Account:
    number, id, role, name, section, text, is_active = row
    fields = json.loads(text)
    person = Person(**fields | {"ids": tuple(fields["ids"])})
    return Account(number, id, role, name, section, person, bool(is_active))
