"""Give each student of a roster a variant of their own, and keep it theirs."""

import dataclasses
import hashlib
import json
import re
from collections import Counter
from collections.abc import Sequence

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import hashed_student_id, typed_id
from ..core.text import count
from ..rosters.roster import Person, Roster
from .notices import some, warn

_NO_ID = re.compile(r"\W*|#?n/?a|none|null|nan|tb[ad]")


@dataclasses.dataclass(frozen=True)
class Enrolled:
    """One student. No id of theirs is also another's."""

    label: str
    ids: tuple[str, ...]  # by which they are known again in a later roster
    aliases: tuple[str, ...]  # an LMS's own number or a row's, which may be another's next time


def enrolled(roster: Roster) -> list[Enrolled]:
    """Those who have an id to type. Raises UsageError if nobody has."""
    rows: list[tuple[Person, set[str], set[str]]] = []
    for person in roster.people:
        aliases = _typed([person.lms_id, person.counter])
        ids = _typed(person.ids) or aliases
        # One student may have a row in each of two sections.
        if same := [row for row in rows if row[1] & ids and _is_same(row[0], person)]:
            same[0][1].update(ids)
            same[0][2].update(aliases)
        else:
            rows.append((person, ids, aliases))
    as_id = Counter(name for _, ids, _ in rows for name in ids)
    as_any = Counter(name for _, ids, aliases in rows for name in ids | aliases)
    students = [
        Enrolled(
            person.label,
            tuple(sorted(name for name in ids if as_id[name] == 1)),
            tuple(sorted(name for name in aliases - ids if as_any[name] == 1)),
        )
        for person, ids, aliases in rows
    ]
    if not any(student.ids for student in students):
        raise UsageError(
            f"{roster.path} gives no student an id to type. Add a column such as 'id', "
            "'username' or 'email'."
        )
    if shared := sorted(name for name, users in as_id.items() if users > 1):
        warn(
            f"{roster.path} gives one id to several students: {some(shared)}. Such an id counts "
            "as not in the roster. Correct the roster."
        )
    if without := [student.label for student in students if not student.ids]:
        warn(
            f"{roster.path} has no id of their own for {some(without)}, so no variant is kept "
            "for them. Add their ids."
        )
    return [student for student in students if student.ids]


def variants_needed(assignment: Assignment, students: Sequence[Enrolled]) -> int:
    """How many a release must have, for each who is new to it to get an unused one."""
    if not assignment.rosters:
        return len(assignment.variants)
    new = [student for student in students if _seat(assignment, student) is None]
    return max(len(assignment.variants), len(set(assignment.seats().values())) + len(new))


def with_first_roster(drawn: Assignment, students: Sequence[Enrolled]) -> Assignment:
    """For variants that nobody has yet. The order of the roster's rows does not matter."""
    # Another roster gives other numbers to the same id, so it must name another release.
    release = _digest([drawn.release, sorted([*s.ids, *s.aliases] for s in students)])
    drawn = dataclasses.replace(drawn, release=release)
    return _with_seats(drawn, students, _chosen(drawn, students))


def with_later_roster(released: Assignment, students: Sequence[Enrolled]) -> Assignment:
    """For variants that are given out. No id that the release knows gets another."""
    if not released.rosters:
        # Every student may have begun with the variant that their id happened to pick.
        kept = {
            _hashed(released, name): released.variant_for(name) or 0
            for student in students
            for name in (*student.ids, *student.aliases)
        }
        return _with_seats(dataclasses.replace(released, rosters={"": {}}), students, kept)
    seats = _chosen(released, students)
    seated = _with_seats(released, students, seats)
    if moved := [
        student.label
        for student in students
        if any(released.variant_for(name) != seated.variant_for(name) for name in student.ids)
    ]:
        warn(
            f"New in the roster, or with a new id there: {some(moved)}. For a new id, this "
            "handout has other numbers than an earlier one. Each notebook is marked with the "
            "numbers that it shows, so tell any who have begun to keep their notebook."
        )
    return seated


def _chosen(assignment: Assignment, students: Sequence[Enrolled]) -> dict[str, int]:
    """A variant for each id that has none: its student's, or else one of the least used."""
    known = assignment.seats()
    seats = {student: _seat(assignment, student) for student in students}
    users = Counter(set(known.values())) | Counter(s for s in seats.values() if s is not None)
    # In the order of the hashes, a variant's number tells nothing of a place in the roster.
    new = sorted(
        (s for s in students if seats[s] is None), key=lambda s: _hashed(assignment, s.ids[0])
    )
    for student in new:  # What an id had without the roster is kept, where that is free.
        if not users[had := assignment.variant_for(student.ids[0]) or 0]:
            seats[student], users[had] = had, 1
    for student in (student for student in new if seats[student] is None):
        seats[student] = least = min(range(len(assignment.variants)), key=users.__getitem__)
        users[least] += 1
    return {
        hashed: seat or 0
        for student, seat in seats.items()
        for name in (*student.ids, *student.aliases)
        if (hashed := _hashed(assignment, name)) not in known
    }


def _with_seats(
    assignment: Assignment, students: Sequence[Enrolled], seats: dict[str, int]
) -> Assignment:
    if added := dict(sorted(seats.items())):
        rosters = assignment.rosters | {_digest([assignment.rosters, added]): added}
        assignment = dataclasses.replace(assignment, rosters=rosters)
    users = Counter(_seat(assignment, student) for student in students)
    if sharing := sum(number for number in users.values() if number > 1):
        cause = (
            "The release was first made without a roster, and they keep the numbers that they had."
            if "" in assignment.rosters
            else f"The release has {count(len(assignment.variants), 'variant')}. With no "
            "--variants, one is drawn for each student who has none yet."
        )
        warn(f"{sharing} of {len(students)} students share a variant with another. {cause}")
    return assignment


def _seat(assignment: Assignment, student: Enrolled) -> int | None:
    hashes = [_hashed(assignment, name) for name in student.ids]
    rosters = assignment.rosters.values()
    return next((seats[hashed] for seats in rosters for hashed in hashes if hashed in seats), None)


def _hashed(assignment: Assignment, name: str) -> str:
    return hashed_student_id(name, assignment.release or "")


def _typed(names: Sequence[str]) -> set[str]:
    return {name for name in map(typed_id, names) if not _NO_ID.fullmatch(name)}


def _is_same(one: Person, other: Person) -> bool:
    return one.name == other.name and (bool(one.name) or one.ids == other.ids)


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:10]
