"""Settle whose each file of a run is: its key, its label and its rows of the roster."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

from ..core.text import code
from ..rosters.roster import Person
from .index import RosterIndex
from .links import Linker, are_the_same
from .matching import apply_named_owners, check_labels, match
from .register import Register, Settlement
from .student import Sighting, Student, Traces


def settle(
    arrived: list[Student],
    read_traces: Callable[[int], Traces],
    register: Register,
    roster: Sequence[Person],
    named_owners: Mapping[str, str],
    searched: Mapping[str, Collection[str]],
) -> Settlement:
    """Give each of `arrived` its key, label and people. `read_traces` opens one by its place.

    `searched` has the origins that this run takes files from, each with the names that it leaves
    there. Any other file of such an origin is gone.
    """
    linker = Linker(arrived, read_traces, register, roster, named_owners, searched)
    linker.find_all()
    left = [student for student in linker.unclaimed() if student.key in register.present]
    kept = [student.model_copy() for student in left if not _is_gone(student, searched)]
    settled = Settlement(arrived, kept, [s for s in left if _is_gone(s, searched)])
    for student in settled.students:  # A name that has been given up may come to be another's.
        student.others = [seen for seen in student.others if not _has_left(seen, searched)]
    _label_apart(settled, register)
    earlier = [*kept, *(student for student in linker.unclaimed() if student not in kept)]
    _apply_matches(settled, earlier, roster, named_owners)
    for student in settled.students:
        student.warnings = []
    _warn_of_namesakes(settled.students)
    if roster:
        _match_roster(settled, roster)
    return settled


def _apply_matches(
    settled: Settlement, earlier: list[Student], roster: Sequence[Person], typed: Mapping[str, str]
) -> None:
    """Apply each `--match`, which names a row of the roster or one of the `earlier` students."""
    owners = {_meant(label, typed, settled): given for label, given in typed.items()}
    check_labels(owners, settled.students)
    index, labels = RosterIndex(roster), {other.label for other in earlier}
    by_roster = {k: v for k, v in owners.items() if index.by_named_owner(v) or v not in labels}
    apply_named_owners(settled.students, roster, by_roster)
    for student in [student for student in settled.arrived if student.label in owners]:
        for other in earlier:
            is_named = student.label not in by_roster and other.label == owners[student.label]
            if is_named or are_the_same(student.people, other.people):
                _merge(settled, other, student)


def _match_roster(settled: Settlement, roster: Sequence[Person]) -> None:
    counted = [student for student in settled.students if not student.is_removed]
    settled.matches = match(counted, roster, is_new_roster=True)
    for student in settled.students:
        by_hand = student.people if student.is_matched_by_hand else []
        people = settled.matches.people.get(student.label, by_hand)
        student.people = [person.without_time() for person in people]
        if warning := settled.matches.warnings.get(student.label):
            student.warnings.append(warning)


def _is_gone(student: Student, searched: Mapping[str, Collection[str]]) -> bool:
    return all(_has_left(seen, searched) for seen in student.sightings)


def _has_left(seen: Sighting, searched: Mapping[str, Collection[str]]) -> bool:
    """Whether a searched folder has lost this file. Never for an LMS, whose zip may be partial."""
    return not seen.sender and seen.stem not in searched.get(seen.origin, [seen.stem])


def _meant(label: str, named_owners: Mapping[str, str], settled: Settlement) -> str:
    """The label that `--match` means. If a new file and a kept student share it, the file's."""
    files = [s.label for s in settled.arrived if s.stem == label and s.label not in named_owners]
    return files[0] if len(files) == 1 and any(s.label == label for s in settled.kept) else label


def _merge(settled: Settlement, earlier: Student, student: Student) -> None:
    settled.merged[earlier.key] = student.key
    for seen in earlier.sightings:
        student.see_also(seen.stem, seen.origin, seen.sender)
    settled.kept = [other for other in settled.kept if other.key != earlier.key]
    settled.dropped = [other for other in settled.dropped if other.key != earlier.key]
    if not student.is_matched_by_hand:
        student.people, student.is_matched_by_hand = earlier.people, earlier.is_matched_by_hand


def _label_apart(settled: Settlement, register: Register) -> None:
    """Make the labels unique, even ignoring letter case. A student who had one keeps it."""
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
        if not others:
            continue
        for student in (first, *others):
            other = others[0] if student is first else first
            student.warnings.append(
                f"Another submission has this name; it is {code(other.label)}. If one replaces "
                "the other, add it with `--match NEW=OLD`."
            )
