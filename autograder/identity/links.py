"""Recognise the students of an earlier run in a new set of files, so that they keep their keys.

A new file takes an earlier student's key on the first of these that singles out both:

1. the same account of an LMS;
2. the same cells, under the same name in a new folder, or under a new name if the old file is gone;
3. a name that they have had in the same folder;
4. the same row of the roster;
5. the same name, with a written answer in common or in a folder to which classmates have moved;
6. the same written answers, if the old file is gone;
7. the same name, if nothing could be lost by it.

Any other file is a new student's. So neither a namesake nor a copy inherits a mark.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence

from ..rosters.dialects import folded
from ..rosters.roster import Person
from .index import RosterIndex, is_same_person
from .register import Register, new_key
from .student import Student, Traces

Evidence = Callable[[Student], Iterable[Hashable]]


def _have_one_owner(one: Student, other: Student) -> bool:
    return any(is_same_person(a, b) for a in one.people for b in other.people)


def are_the_same(ones: list[Person], others: list[Person]) -> bool:
    """A group is not any one of its members."""
    is_among = all(any(is_same_person(a, b) for b in others) for a in ones)
    return is_among and len(ones) == len(others) > 0


class Linker:
    """`find_all` gives each of `arrived` its key, and what is remembered under it."""

    def __init__(
        self,
        arrived: list[Student],
        read_traces: Callable[[int], Traces],
        register: Register,
        roster: Sequence[Person],
        named_owners: Mapping[str, str],
        searched: Mapping[str, Collection[str]],
    ) -> None:
        self._arrived, self._register, self._searched = arrived, register, searched
        self._unclaimed = {student.key: student for student in register.students}
        self._places = {id(student): place for place, student in enumerate(arrived)}
        self._read = functools.cache(read_traces)
        self._moves: set[tuple[str, str]] = set()
        self._index = index = RosterIndex(roster)
        self._named_owners = {
            stem: index.by_named_owner(given) for stem, given in named_owners.items()
        }
        if register.students:
            for student in arrived:
                student.people = index.by_file(student.stem, student.sender).people

    def unclaimed(self) -> list[Student]:
        return list(self._unclaimed.values())

    def _traces(self, student: Student) -> Traces:
        place = self._places.get(id(student))
        return student.traces if place is None else self._read(place)

    def find_all(self) -> None:
        def name(student: Student) -> str:
            return folded(student.stem)

        def spots(student: Student) -> list[tuple[str, str]]:
            return [(seen.stem, seen.origin) for seen in student.sightings]

        def cells(student: Student) -> list[str]:
            return list(filter(None, [self._traces(student).cells]))

        # Rule 1 of those at the top of this file: the account.
        self._link(lambda s: [seen.sender.account for seen in s.sightings if seen.sender])
        known = {spot for student in self._register.students for spot in spots(student)}
        strangers = [student for student in self._arrived if spots(student)[0] not in known]
        stayed = {spots(student)[0]: student for student in self._arrived}

        def has_moved(new: Student, old: Student) -> bool:
            """False if the old file is still there, so that the new one is a copy."""
            there = stayed.get(spots(old)[0])
            return self._may_be(new, old) and not (there and cells(there) == cells(old))

        # Rule 2: the cells.
        self._link(lambda s: [(name(s), c) for c in cells(s)], has_moved, strangers)
        emptied = self._emptied(strangers)

        def is_renamed(new: Student, old: Student) -> bool:
            is_gone = old.origin in emptied and stayed.keys().isdisjoint(spots(old))
            is_left = old.stem in self._searched.get(old.origin, ())
            return is_gone and not is_left and self._may_be(new, old)

        if emptied:
            self._link(cells, is_renamed, strangers)
        # Rule 3: the name in its folder, by the closest fit first.
        self._link(lambda s: [(s.file, *spots(s)[0])])
        self._link(lambda s: spots(s)[:1])
        self._link(spots)
        # Rule 4: the roster.
        self._link(_roster_names, self._has_the_same_rows)
        # Rule 5: the name, with more to bear it out.
        self._link(lambda s: [(name(s), p) for p in self._traces(s).prose], self._may_be)
        self._link(
            lambda s: [name(s)],
            lambda a, b: (b.origin, a.origin) in self._moves and self._may_be(a, b),
        )
        if emptied:  # Rule 6: the written answers.
            self._link(lambda s: filter(None, [self._traces(s).prose]), is_renamed)
        # Rule 7: the name alone.
        self._link(lambda s: [name(s)], lambda a, b: self._is_harmless(b) and self._may_be(a, b))
        self._give_new_keys()

    def _emptied(self, strangers: Sequence[Student]) -> set[str]:
        """The origins whose files are gone unless they are in this run.

        These are the ones that it has searched, and those of which most has come again elsewhere.
        """
        if not (self._searched and self._unclaimed):
            return set()
        arrived = {self._traces(student).cells for student in strangers} - {""}
        olds = [old for old in self._register.students if old.key in self._register.present]
        sizes = Counter(old.origin for old in olds)
        again = Counter(
            old.origin
            for old in olds
            if old.key not in self._unclaimed or old.traces.cells in arrived
        )
        moved = {origin for origin, n in again.items() if n > 1 and 2 * n > sizes[origin]}
        return {*self._searched, *moved, ""}  # The first format kept no origin.

    def _may_be(self, new: Student, old: Student) -> bool:
        """False if the LMS or the roster says that these are different students."""
        if new.sender and old.sender and new.sender.lms == old.sender.lms:
            return new.sender.account == old.sender.account
        return (
            old.is_matched_by_hand or not (new.people and old.people) or _have_one_owner(new, old)
        )

    def _has_the_same_rows(self, new: Student, old: Student) -> bool:
        """Whether both fit the same rows. Two accounts that fit one by name are namesakes."""
        named = [] if old.is_matched_by_hand else self._index.by_file(old.stem, old.sender).people
        is_by_name = new.sender and new.sender.lms != "blackboard" and not new.is_group
        is_same = are_the_same(new.people, named or old.people)
        return is_same and (not is_by_name or self._may_be(new, old))

    def _is_told_apart(self, new: Student, old: Student) -> bool:
        """Whether the new file is other work, which `--match` gives to another student."""
        people = self._named_owners.get(new.stem)
        if not (people and old.people) or any(is_same_person(people[0], p) for p in old.people):
            return False
        ours, theirs = self._traces(new), old.traces
        return ours.cells != theirs.cells and set(ours.prose).isdisjoint(theirs.prose)

    def _is_harmless(self, old: Student) -> bool:
        """Whether a namesake could take this student's key with no work or decision lost."""
        if not old.origin:  # The first format kept no folder, and went by the name alone.
            return True
        has_work = (
            old.key in self._register.present and old.traces != Traces() and not self._searched
        )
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
        if not holders:  # Evidence may have to be read from a file.
            return
        pairs: dict[str, list[Student]] = defaultdict(list)
        for new in self._arrived if among is None else among:
            pieces = [] if new.key else evidence(new)
            olds = {old.key for piece in pieces for old in holders[piece] if allows(new, old)}
            olds = {key for key in olds if not self._is_told_apart(new, self._unclaimed[key])}
            # Of a student who is present and one who left under the same name, it is the first.
            olds = {key for key in olds if key in self._register.present} or olds
            if len(olds) == 1:
                pairs[olds.pop()].append(new)
        for key, (new, *rivals) in pairs.items():
            if not rivals:
                self._inherit(new, self._unclaimed.pop(key))

    def _inherit(self, new: Student, old: Student) -> None:
        new.key, new.traces, new.typed_id = old.key, old.traces, old.typed_id
        new.people, new.is_matched_by_hand = old.people, old.is_matched_by_hand
        new.picked, new.is_removed = old.picked, old.is_removed
        new.address = new.address or old.address
        is_known_name = any(seen.stem == new.stem for seen in old.sightings)
        new.label = old.label if is_known_name else new.stem
        is_renamed = old.origin == new.origin and not is_known_name
        for seen in old.others if is_renamed else old.sightings:
            new.see_also(seen.stem, seen.origin, seen.sender)
        if old.stem == new.stem:
            self._moves.add((old.origin, new.origin))

    def _give_new_keys(self) -> None:
        """Keys depend on nothing but the files, so the same class gives the same results."""
        taken = {student.key for student in self._register.students}
        for student in self._arrived:
            if not student.key:
                student.people, student.key = [], new_key(student.stem, taken)
                taken.add(student.key)


def _roster_names(student: Student) -> list[str]:
    names = (name for p in student.people for name in (*p.ids, p.lms_id, p.name, p.counter))
    return [folded(name) for name in names if name]
