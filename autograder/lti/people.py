"""Which account each person of the LMS has. A person is known by issuer and `sub` alone."""

import dataclasses
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..serving.accounts import STUDENT, Account, Accounts
from ..serving.database import ServerDatabase
from .members import Member
from .newcomers import AccountFinder

_SCHEMA = """
    TABLE lti_people (account INTEGER PRIMARY KEY, issuer, sub, is_student, is_member, was_closed,
        seen, doubt, returns, UNIQUE (issuer, sub, is_student))
"""


@dataclass(frozen=True)
class Tie:
    """Joins an account to a person of the LMS. One who was both student and staff has two."""

    account: int
    issuer: str
    sub: str
    is_student: bool
    is_member: bool = True  # of the LMS's course, in this capacity
    was_closed: bool = False  # for leaving it. What the instructor has closed stays closed.
    seen: float = 0
    doubt: str = ""  # why they were joined to no row of the roster
    returns: int = 0  # how often they have left the course and come back


class People:
    def __init__(self, database: ServerDatabase, issuer: str) -> None:
        database.create(_SCHEMA)
        self._database, self._accounts, self._issuer = database, Accounts(database), issuer

    def ties(self) -> list[Tie]:
        return [Tie(*row) for row in self._database.rows("SELECT * FROM lti_people")]

    def tie_of(self, account: int) -> Tie | None:
        rows = self._database.rows("SELECT * FROM lti_people WHERE account = ?", account)
        return Tie(*rows[0]) if rows else None

    def census(self) -> tuple[int, int]:
        """A cheap summary of the ties, which changes when someone joins or leaves the course."""
        query = "SELECT COUNT(*), SUM(account * is_member + returns) FROM lti_people"
        return tuple(self._database.rows(query)[0])

    def enrolled(self) -> set[int]:
        """The accounts that `--roster` lists. Only it closes them."""
        return set(self._database.fact("enrolled") or [])

    def admit(self, member: Member, finder: AccountFinder | None = None) -> Account | None:
        """Their account, with the role that they have now; None if they have none."""
        query = "SELECT * FROM lti_people WHERE issuer = ? AND sub = ?"
        with self._database.writing():
            own = None
            for tie in (Tie(*row) for row in self._database.rows(query, self._issuer, member.sub)):
                if member.role and tie.is_student == (member.role == STUDENT):
                    own = tie
                else:
                    self._leave(tie)
            if not member.role:
                return None
            return self._renew(own or self._new_tie(member, finder or self._finder()), member)

    def follow(self, members: Sequence[Member], began: float, sparing: Collection[int]) -> None:
        """Admit and dismiss people to match the LMS's whole roster, read from the time `began`.

        The accounts in `sparing` stay, since an administrator can launch without being listed.
        """
        listed = {member.sub: member for member in members}
        with self._database.writing():
            finder, ties = self._finder(listed.values()), self.ties()
            known = {tie.sub for tie in ties}
            newer = {tie.sub for tie in ties if tie.seen > began}  # They have launched since.
            for member in listed.values():
                is_wanted = member.role == STUDENT or member.sub in known  # Staff join by launch.
                if is_wanted and member.sub not in newer:
                    self.admit(member, finder)
            for tie in ties:
                if tie.sub not in listed and tie.sub not in newer and tie.account not in sparing:
                    self._leave(tie)

    def dismiss_all(self) -> None:
        with self._database.writing():
            for tie in self.ties():
                self._leave(tie)

    def _finder(self, listed: Collection[Member] = ()) -> AccountFinder:
        return AccountFinder(self._accounts.all(), {tie.account for tie in self.ties()}, listed)

    def _new_tie(self, member: Member, finder: AccountFinder) -> Tie:
        account, doubt = finder.row_of(member) if member.role == STUDENT else (None, "")
        account = account or self._accounts.save(finder.new_account(member))
        finder.take(account)
        return Tie(account.number, self._issuer, member.sub, member.role == STUDENT, doubt=doubt)

    def _renew(self, tie: Tie, member: Member) -> Account:
        account = self._account(tie)
        name = account.name if tie.is_student and account.name else member.name or account.name
        is_active = account.is_active or bool(tie.was_closed)
        renewed = dataclasses.replace(account, role=member.role, name=name, is_active=is_active)
        tie = dataclasses.replace(tie, returns=tie.returns + (not tie.is_member))
        self._keep(dataclasses.replace(tie, is_member=True, was_closed=False, seen=time.time()))
        return account if renewed == account else self._accounts.save(renewed)

    def _leave(self, tie: Tie) -> None:
        if tie.is_member:
            account = self._account(tie)
            if closes := account.is_active and account.number not in self.enrolled():
                self._accounts.save(dataclasses.replace(account, is_active=False))
            self._keep(dataclasses.replace(tie, is_member=False, was_closed=closes))

    def _account(self, tie: Tie) -> Account:
        account = self._accounts.numbered(tie.account)
        assert account
        return account

    def _keep(self, tie: Tie) -> None:
        statement = "REPLACE INTO lti_people VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"
        self._database.write(statement, *dataclasses.astuple(tie))
