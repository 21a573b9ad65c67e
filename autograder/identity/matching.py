"""Give each student their rows of a roster or a gradebook: exactly, or not at all."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..core.errors import UsageError, suggest
from ..core.text import code, listed
from ..rosters.dialects import folded
from ..rosters.roster import Person
from .index import Candidates, RosterIndex
from .student import Student


@dataclass
class Matches:
    """By the students' labels. No row is given to two of them."""

    people: dict[str, list[Person]] = field(default_factory=dict)
    warnings: dict[str, str] = field(default_factory=dict)
    absent: list[Person] = field(default_factory=list)


def check_labels(named_owners: Mapping[str, str], students: Sequence[Student]) -> None:
    labels = [student.label for student in students]
    for label in named_owners.keys() - set(labels):
        remedy = suggest(label, labels[:2000])[:200]
        raise UsageError(f"--match names '{label}', which is no submission. {remedy}")


def apply_named_owners(
    students: Sequence[Student], roster: Sequence[Person], named_owners: Mapping[str, str]
) -> None:
    """Give the students whom `--match` names their rows. Raises UsageError for a wrong name."""
    check_labels(named_owners, students)
    index = RosterIndex(roster)
    for student in students:
        if student.label not in named_owners:
            continue
        if not (people := index.by_named_owner(named_owners[student.label])):
            raise UsageError(
                f"--match names '{named_owners[student.label]}', which is not one student's id "
                "in the roster. " + ("Correct it." if roster else "Add --roster FILE.")
            )
        student.people = [person.without_time() for person in people]
        student.is_matched_by_hand, student.warnings = True, []


def match(students: Sequence[Student], roster: Sequence[Person], is_new_roster: bool) -> Matches:
    """Give each row to the one student with the best claim to it, and warn of the rest.

    A new roster may correct earlier matches. A gradebook that contradicts them is a conflict.
    """
    index, matches = RosterIndex(roster), Matches()
    shares_ids = index.knows_ids_of(person for student in students for person in student.people)
    claimants: dict[Person, list[str]] = defaultdict(list)
    # A student's own file outranks their group's, and --match outranks a file's name.
    ranks: dict[str, tuple[bool, ...]] = {}
    for student in students:
        found = _find(student, index, shares_ids, is_new_roster)
        if found.doubt or not found.people:
            matches.warnings[student.label] = found.doubt or "It fits nobody in the roster."
        is_own = len(found.people) == 1, student.is_matched_by_hand
        ranks[student.label] = not student.has_sent_no_work, not found.is_weak, *is_own
        for person in found.people:
            claimants[person].append(student.label)
    for person, labels in claimants.items():
        best = max(ranks[label] for label in labels)
        rivals = [label for label in labels if ranks[label] == best]
        lost = f"{code(person.label)} gets the mark of {code(rivals[0])}."
        matches.warnings |= {label: lost for label in labels if label not in rivals}
        if len(rivals) == 1:
            matches.people.setdefault(rivals[0], []).append(person)
        else:
            names = listed([code(name) for name in rivals[:5]])
            doubt = f"{names} each fit {code(person.label)}, so none is matched."
            matches.warnings |= dict.fromkeys(rivals, doubt)
    _share_within_groups(index, claimants, matches, {s.label: s for s in students})
    matched = {person for people in matches.people.values() for person in people}
    matches.absent = [person for person in roster if person not in matched]
    return matches


def _by_file(student: Student, index: RosterIndex) -> Candidates:
    if student.is_matched_by_hand:
        return Candidates([])
    found = index.by_file(student.stem, student.sender)
    return index.by_typed_id(student.sender) if found.is_empty else found


def _find(
    student: Student, index: RosterIndex, shares_ids: bool, is_new_roster: bool
) -> Candidates:
    """A student's rows: by their file, or else by the rows that they had in an earlier list."""
    own = _by_file(student, index)
    if not student.people or (is_new_roster and not own.is_weak and not own.is_empty):
        return own
    rows = [index.same_as(person, shares_ids) for person in student.people]
    people = list(dict.fromkeys(person for row in rows for person in row.people))
    doubt = " ".join(row.doubt for row in rows if row.doubt)
    if is_new_roster and own.is_weak and set(people) <= set(own.people):
        return own
    if not (people or doubt):
        # Only an LMS's own number can still tell: the name has just been tried.
        has_number = student.sender and any(p.lms_id == student.sender.id for p in own.people)
        return own if has_number or not shares_ids else Candidates([])
    if people and own.people and set(people).isdisjoint(own.people) and student.sender:
        return Candidates(
            [],
            f"It was graded as {code(people[0].label)}, but its file points to "
            f"{code(own.people[0].label)} here. Say which with `--match`.",
        )
    lost = [code(p.label) for p, row in zip(student.people, rows, strict=True) if not row.people]
    return Candidates(people, doubt or (f"No row fits {listed(lost)}." if lost else ""))


def _share_within_groups(
    index: RosterIndex,
    claimants: Mapping[Person, list[str]],
    matches: Matches,
    students: Mapping[str, Student],
) -> None:
    """A group's only submission is every member's.

    If most groups have several, they are tutorial groups or are graded singly, and none is shared.
    Nor is work from the course server, where each student hands in their own.
    """
    sent: dict[str, set[str]] = defaultdict(set)
    for person, labels in claimants.items():
        groups = (_group_of(person, students[label]) for label in labels)
        group = next(filter(None, groups), person.group)
        if len(index.team(group)) > 1:
            sent[group].update(labels)
    single = {group: min(labels) for group, labels in sent.items() if len(labels) == 1}
    if 2 * len(single) < len(sent):
        return
    for group, label in single.items():
        owners = [] if students[label].account else matches.people.get(label, [])
        others = [person for person in index.team(group) if person not in claimants]
        if any(_group_of(person, students[label]) for person in owners):
            owners += others
        elif owners and others:
            matches.warnings.setdefault(
                label,
                f"Its mark is not shared with {code(group)}, which may be Moodle's words for "
                "having no team. If it is a team, name it with `--match`.",
            )


def _group_of(person: Person, student: Student) -> str:
    """A cell that only its place marks as a team's name counts if the file bears that name."""
    if not person.placed_groups:
        return person.group
    stem = folded(student.stem)
    named = (g for g in person.placed_groups.split("\n") if stem.startswith(f"{folded(g)}-"))
    return next(named, "")
