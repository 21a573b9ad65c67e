"""Give a record the server's class as its roster."""

import contextlib
import dataclasses
from pathlib import Path

from ..grading.settings import stored_settings
from ..identity.index import RosterIndex
from ..identity.matching import match
from ..results.store import Store
from ..rosters.roster import Person
from .accounts import Account


def share_roster(folder: Path, students: list[Account]) -> None:
    """Store the students as the record's roster. One that `grade` was given only gains rows."""
    people = [account.person for account in students]
    with contextlib.closing(Store(folder)) as store, store.transaction(writes=True):
        stored = stored_settings(store).roster
        if stored and store.fact("roster") != store.fact("served_roster"):
            index = RosterIndex(stored)
            people = [*stored, *(p for p in people if not _is_listed(index, p))]
        else:
            store.keep_facts({"served_roster": list(map(dataclasses.asdict, people))})
        store.keep_facts({"roster": list(map(dataclasses.asdict, people))})
        _match_unmatched(store, people)


def _match_unmatched(store: Store, roster: list[Person]) -> None:
    """Give their rows to students who were graded with no roster, where the match is sure."""
    students = list(store.present())
    if all(student.people for student in students):
        return
    matches = match(students, roster, is_new_roster=True)
    for student in students:
        if not student.people and student.label not in matches.warnings:
            student.people = matches.people.get(student.label, [])
            if student.people:
                store.keep_students([student])


def _is_listed(index: RosterIndex, person: Person) -> bool:
    return not index.same_as(person, shares_ids=False).is_empty
