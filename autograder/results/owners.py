"""Which student of a record each account of the course server is."""

from collections import defaultdict

from ..identity.index import is_surely_same_person
from ..identity.student import Student
from ..rosters.dialects import folded
from ..rosters.roster import Person
from .database import NOBODY
from .store import Store


class Owners:
    """It follows the store's changes. Call it inside a transaction, or as the sole writer."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._seen: int | None = None
        self._students: dict[str, Student] = {}
        self._keys: dict[str, set[str]] = defaultdict(set)  # by anything that may name them

    def own(self, account: str, person: Person) -> Student | None:
        """The student who is this person alone, whether their work came by the server or not."""
        alone = [student for student in self._fitting(account, person) if not student.is_group]
        return next((student for student in alone if student.account), next(iter(alone), None))

    def marked_as(self, account: str, person: Person) -> Student | None:
        """The one whose mark they get: their own, or else their group's."""
        fitting = self._fitting(account, person)
        return next((student for student in fitting if self._store.is_present(student.key)), None)

    def _fitting(self, account: str, person: Person) -> list[Student]:
        """The students who are this account or have this person as a member, the surest first."""
        self._catch_up()
        keys = {key for name in _names(account, [person]) for key in self._keys.get(name, ())}
        named = (self._students[key] for key in sorted(keys))
        return sorted((s for s in named if _is_theirs(s, account, person)), key=self._rank)

    def _rank(self, student: Student) -> tuple[bool, bool, bool, int]:
        is_absent = not self._store.is_present(student.key)
        return is_absent, student.has_sent_no_work, not student.account, len(student.people)

    def _catch_up(self) -> None:
        latest, keys = self._store.changes_since(self._seen or 0)
        if keys is None or self._seen is None:
            self._students, self._keys = {}, defaultdict(set)
            # One whom `--match` has merged into another is left with no attempt.
            changed = [s for s in self._store.register().students if self._store.has_work(s.key)]
        else:
            changed = list(map(self._store.student, keys - {NOBODY}))
        for student in changed:
            self._students[student.key] = student
            for name in _names(student.account, student.people):
                self._keys[name].add(student.key)
        self._seen = latest


def _is_theirs(student: Student, account: str, person: Person) -> bool:
    if student.account:
        return student.account == account
    return any(is_surely_same_person(person, other) for other in student.people)


def _names(account: str, people: list[Person]) -> set[str]:
    known = [account, *(name for p in people for name in (*p.ids, p.lms_id, p.counter, p.name))]
    return {folded(name) for name in known if name}
