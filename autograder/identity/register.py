"""Recognise the students of an earlier run in a new set of files, so that they keep their keys.

A new file takes an earlier student's key on the first of these that singles out both:

1. the same account of an LMS;
2. the same cells, under a name or in a folder that is new;
3. the same name in the same folder;
4. the same row of the roster;
5. the same name, with a written answer in common or in a folder to which classmates have moved;
6. the same written answers;
7. the same name, if nothing could be lost by it.

Any other file is a new student's. So a namesake never inherits a mark.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..core.text import code
from ..rosters.dialects import folded
from ..rosters.roster import Person
from .index import RosterIndex, is_same_person
from .matching import Matches, apply_named_owners, check_labels, match
from .student import Student, Traces, digest

Evidence = Callable[[Student], Iterable[Hashable]]


@dataclass(frozen=True)
class Register:
    """Everyone whom a results folder has ever held."""

    students: Sequence[Student] = ()
    present: Collection[str] = ()  # the keys that have a result
    hand_marked: Collection[str] = ()


@dataclass
class Settlement:
    arrived: list[Student]  # in the order of the files
    kept: list[Student]  # the earlier students who stay without a file, under --add
    dropped: list[Student]
    # Keys that --match has shown to be one student's, and the key that they become.
    merged: dict[str, str] = field(default_factory=dict)
    matches: Matches = field(default_factory=Matches)

    @property
    def students(self) -> list[Student]:
        return [*self.arrived, *self.kept]


def settle(
    arrived: list[Student],
    read_traces: Callable[[int], Traces],
    register: Register,
    roster: Sequence[Person],
    named_owners: Mapping[str, str],
    is_adding: bool,
) -> Settlement:
    """Give each of `arrived` its key, label and people. `read_traces` opens one by its place."""
    links = _Links(arrived, read_traces, register, roster, named_owners, is_adding)
    links.find_all()
    left = [student for student in links.unclaimed() if student.key in register.present]
    kept = [student.model_copy() for student in left] if is_adding else []
    settled = Settlement(arrived, kept, [] if is_adding else left)
    _label_apart(settled, register)
    named_owners = {
        _meant(label, named_owners, settled): given for label, given in named_owners.items()
    }
    check_labels(named_owners, settled.students)
    index, others = RosterIndex(roster), [*kept, *(o for o in links.unclaimed() if o not in kept)]
    # `--match NEW=OLD` may name an earlier submission instead of a row of the roster.
    by_roster = {
        label: given for label, given in named_owners.items() if index.by_named_owner(given)
    }
    by_roster |= {
        k: given for k, given in named_owners.items() if all(o.label != given for o in others)
    }
    apply_named_owners(settled.students, roster, by_roster)
    for student in [student for student in arrived if student.label in named_owners]:
        for other in others:
            is_named = student.label not in by_roster and other.label == named_owners[student.label]
            if is_named or _are_the_same(student.people, other.people):
                _merge(settled, other, student)
    for student in settled.students:
        student.warnings = []
    _warn_of_namesakes(settled.students)
    if roster:
        settled.matches = match(settled.students, roster, is_new_roster=True)
        for student in settled.students:
            people = settled.matches.people.get(
                student.label, student.people * student.is_matched_by_hand
            )
            student.people = [person.without_time() for person in people]
            student.warnings += filter(None, [settled.matches.warnings.get(student.label)])
    return settled


def _meant(label: str, named_owners: Mapping[str, str], settled: Settlement) -> str:
    """A name that both a file of this run and a kept student bear means the file."""
    files = [s.label for s in settled.arrived if s.stem == label and s.label not in named_owners]
    return files[0] if len(files) == 1 and any(s.label == label for s in settled.kept) else label


def _merge(settled: Settlement, earlier: Student, student: Student) -> None:
    settled.merged[earlier.key] = student.key
    settled.kept = [other for other in settled.kept if other.key != earlier.key]
    settled.dropped = [other for other in settled.dropped if other.key != earlier.key]
    if not student.is_matched_by_hand:
        student.people, student.is_matched_by_hand = earlier.people, earlier.is_matched_by_hand


def _have_one_owner(one: Student, other: Student) -> bool:
    return any(is_same_person(a, b) for a in one.people for b in other.people)


def _are_the_same(ones: list[Person], others: list[Person]) -> bool:
    """A group is not any one of its members."""
    is_among = all(any(is_same_person(a, b) for b in others) for a in ones)
    return is_among and len(ones) == len(others) > 0


class _Links:
    def __init__(
        self,
        arrived: list[Student],
        read_traces: Callable[[int], Traces],
        register: Register,
        roster: Sequence[Person],
        named_owners: Mapping[str, str],
        is_adding: bool,
    ) -> None:
        self._arrived, self._register, self._is_adding = arrived, register, is_adding
        self._unclaimed = {student.key: student for student in register.students}
        self._places = {id(student): place for place, student in enumerate(arrived)}
        self._read = functools.cache(read_traces)
        self._moves: set[tuple[str, str]] = set()
        self._index = index = RosterIndex(roster)
        self._named_owners = {
            stem: index.by_named_owner(given) for stem, given in named_owners.items()
        }
        for student in arrived if register.students else []:
            student.people = index.by_file(student.stem, student.sender).people

    def unclaimed(self) -> list[Student]:
        return list(self._unclaimed.values())

    def _traces(self, student: Student) -> Traces:
        place = self._places.get(id(student))
        return student.traces if place is None else self._read(place)

    def find_all(self) -> None:
        def name(student: Student) -> str:
            return folded(student.stem)

        def spot(student: Student) -> tuple[str, str]:
            return student.stem, student.origin

        def cells(student: Student) -> list[str]:
            return list(filter(None, [self._traces(student).cells]))

        self._link(lambda s: [s.sender.account] if s.sender else [])
        known = {spot(student) for student in self._register.students}
        strangers = [student for student in self._arrived if spot(student) not in known]
        stayed = {spot(student): student for student in self._arrived}

        def has_left(new: Student, old: Student) -> bool:
            """Or else the new file is a copy of one that is still there."""
            there = stayed.get(spot(old))
            return self._may_be(new, old) and not (there and cells(there) == cells(old))

        self._link(lambda s: [(name(s), c) for c in cells(s)], has_left, strangers)
        if not self._is_adding:
            self._link(cells, has_left, strangers)
        self._link(lambda s: [(s.file, *spot(s))])
        self._link(lambda s: [spot(s)])
        self._link(_roster_marks, self._has_the_same_rows)
        self._link(lambda s: [(name(s), p) for p in self._traces(s).prose], self._may_be)
        self._link(
            lambda s: [name(s)],
            lambda a, b: (b.origin, a.origin) in self._moves and self._may_be(a, b),
        )
        if not self._is_adding:
            self._link(lambda s: filter(None, [self._traces(s).prose]), self._may_be)
        self._link(lambda s: [name(s)], lambda a, b: self._is_harmless(b) and self._may_be(a, b))
        self._give_new_keys()

    def _may_be(self, new: Student, old: Student) -> bool:
        """What the work or the name suggests never outranks an LMS or the roster."""
        if new.sender and old.sender and new.sender.lms == old.sender.lms:
            return new.sender.account == old.sender.account
        return (
            old.is_matched_by_hand or not (new.people and old.people) or _have_one_owner(new, old)
        )

    def _has_the_same_rows(self, new: Student, old: Student) -> bool:
        """Two accounts that fit one row are namesakes, unless the row is known by its id."""
        named = [] if old.is_matched_by_hand else self._index.by_file(old.stem, old.sender).people
        is_by_name = new.sender and new.sender.lms != "blackboard" and not new.people[1:]
        is_same = _are_the_same(new.people, named or old.people)
        return is_same and (not is_by_name or self._may_be(new, old))

    def _is_told_apart(self, new: Student, old: Student) -> bool:
        """Other work, matched by hand to another student, though it took the old file's place."""
        people = self._named_owners.get(new.stem)
        if not (people and old.people) or any(is_same_person(people[0], p) for p in old.people):
            return False
        ours, theirs = self._traces(new), old.traces
        return ours.cells != theirs.cells and set(ours.prose).isdisjoint(theirs.prose)

    def _is_harmless(self, old: Student) -> bool:
        if not old.origin:  # The first format kept no folder, and went by the name alone.
            return True
        has_work = self._is_adding and old.key in self._register.present and old.traces != Traces()
        return not (has_work or old.is_matched_by_hand or old.key in self._register.hand_marked)

    def _link(
        self,
        evidence: Evidence,
        allows: Callable[[Student, Student], bool] = lambda new, old: True,
        among: Sequence[Student] | None = None,
    ) -> None:
        """Pair those who share evidence with each other and with nobody else who is left."""
        holders: dict[Hashable, list[Student]] = defaultdict(list)
        for old in self._unclaimed.values():
            for piece in evidence(old):
                holders[piece].append(old)
        pairs: dict[str, list[Student]] = defaultdict(list)
        for new in (self._arrived if among is None else among) if holders else []:
            pieces = [] if new.key else evidence(new)
            olds = {old.key for piece in pieces for old in holders[piece] if allows(new, old)}
            olds = {key for key in olds if not self._is_told_apart(new, self._unclaimed[key])}
            # Of a student who is present and one who left under the same name, it is the first.
            olds = {key for key in olds if key in self._register.present} or olds
            if len(olds) == 1:
                pairs[olds.pop()].append(new)
        for key, (new, *rivals) in pairs.items():
            if not rivals:
                old = self._unclaimed.pop(key)
                new.key, new.traces, new.is_matched_by_hand = (
                    key,
                    old.traces,
                    old.is_matched_by_hand,
                )
                new.address = new.address or old.address
                new.people, new.submitted = old.people, old.submitted
                new.label = old.label if old.stem == new.stem else new.stem
                if old.stem == new.stem:
                    self._moves.add((old.origin, new.origin))

    def _give_new_keys(self) -> None:
        """Keys depend on nothing but the files, so the same class gives the same results."""
        taken = {student.key for student in self._register.students}
        for student in (student for student in self._arrived if not student.key):
            student.people, student.key = [], new_key(student.stem, taken)
            taken.add(student.key)


def new_key(stem: str, taken: Collection[str]) -> str:
    key = stem
    while (key := digest(key)) in taken:
        pass
    return key


def _roster_marks(student: Student) -> list[str]:
    marks = (mark for p in student.people for mark in (*p.ids, p.lms_id, p.name, p.counter))
    return [folded(mark) for mark in marks if mark]


def _label_apart(settled: Settlement, register: Register) -> None:
    """No two share a label, even on a disk that ignores letter case. Who had one keeps it."""
    had = {s.key: s.label for s in register.students if s.key in register.present}
    wanted = {student.label.casefold() for student in settled.students}
    taken: set[str] = set()
    for student in sorted(settled.students, key=lambda s: had.get(s.key) != s.label):
        number = 1
        while (label := student.label.casefold()) in taken or (number > 1 and label in wanted):
            number += 1
            student.label = f"{student.stem}~{number}"
        taken.add(label)


def _warn_of_namesakes(students: Sequence[Student]) -> None:
    namesakes: dict[str, list[Student]] = defaultdict(list)
    for student in students:
        namesakes[student.stem.casefold()].append(student)
    for first, *others in namesakes.values():
        for student in [first, *others] if others else []:
            other = others[0] if student is first else first
            student.warnings.append(
                f"Another submission has this name; it is {code(other.label)}. If one replaces "
                "the other, add it with `--match NEW=OLD`."
            )
