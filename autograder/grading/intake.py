"""Whose each file of a run is, and which of their attempts it is."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..core.marking.assignment import Assignment
from ..identity.register import Register, Settlement
from ..identity.settling import settle
from ..identity.student import Student, Traces, digest
from ..results.attempts import Attempt
from ..results.store import Store
from ..rosters.roster import Person
from ..submissions.discovery import Submission, student_name
from ..submissions.entries import file_entry
from ..submissions.lms import return_address
from .lateness import take_time_from_roster
from .options import GradeOptions
from .receiving import gathered, join, receive
from .regrading import relative_path
from .traces import read_traces


@dataclass
class Intake:
    settled: Settlement
    attempts: dict[str, list[Attempt]]  # all those of each student who is present, by key
    named: set[tuple[str, str]]  # the key and id of those whose files this run names
    roster_knows: int = 0  # the last arrival when the roster was given


def settle_owners(
    found: list[Submission],
    options: GradeOptions,
    assignment: Assignment,
    register: Register,
    roster: list[Person],
) -> tuple[Settlement, list[Submission]]:
    """With the submission of each student who arrived. Nothing is stored."""
    origins = {path: _origin(options, path) for path in {s.origin for s in found}}
    submissions = gathered(found, list(_known_owners(found, origins, register)))

    def traces(place: int) -> Traces:
        return read_traces(submissions[place], assignment, options.limits)

    arrived = [
        Student(
            label=s.student,
            stem=s.student,
            file=s.label,
            sender=s.sender,
            origin=origins[s.origin],
            address=return_address(s.sender, s.label),
        )
        for s in submissions
    ]
    searched = {} if options.add else _searched(options, found)
    return settle(arrived, traces, register, roster, options.match, searched), submissions


def _searched(options: GradeOptions, found: list[Submission]) -> dict[str, set[str]]:
    """Each folder or zip that this run takes files from, with the names of those that it leaves."""
    named = {path.resolve() for path in options.paths}
    searched = {_origin(options, path): set[str]() for path in named}
    for folder in {submission.origin for submission in found} - named:
        left = (file_entry(p) for p in folder.iterdir() if p.exists() and p.resolve() not in named)
        names = (name for entry in left for name in (entry.stem, entry.name))
        searched[_origin(options, folder)] = set(map(student_name, names))
    return searched


def _origin(options: GradeOptions, path: Path) -> str:
    return digest(relative_path(path, options.out))


def _known_owners(
    found: list[Submission], origins: Mapping[Path, str], register: Register
) -> Iterator[object]:
    """What shows that two files of one run are one student's: their account, or the record."""
    keys: dict[tuple[str, str], set[str]] = defaultdict(set)
    for student in (student for student in register.students if student.others):
        for sighting in student.sightings:
            keys[sighting.stem, sighting.origin].add(student.key)
    for submission in found:
        sender, known = submission.sender, keys[submission.student, origins[submission.origin]]
        yield min(known) if len(known) == 1 else sender and (*sender.account, sender.name)


def take_in(
    store: Store,
    settled: Settlement,
    submissions: list[Submission],
    options: GradeOptions,
    assignment: Assignment,
    is_afresh: bool,
) -> Intake:
    """Store the files. `is_afresh` sets aside the attempts that the record holds."""
    attempts = {s.key: [] if is_afresh else store.attempts(s.key) for s in settled.students}
    for old, kept in settled.merged.items():
        ids = {attempt.id for attempt in attempts[kept]}
        attempts[kept] += [attempt for attempt in store.attempts(old) if attempt.id not in ids]
    intake, arrival = Intake(settled, attempts, set()), store.last_arrival()
    latest_named = {}
    for student, latest in zip(settled.arrived, submissions, strict=True):
        own = attempts[student.key]
        for submission in (*latest.others, latest):
            with store.transaction(writes=True):
                new = receive(
                    store, submission, _origin(options, submission.origin), options.limits
                )
            unfiled = _stored_without_files(store, student, own, submission, options, assignment)
            attempt = join(own, new, unfiled, arrival := arrival + 1)
            intake.named.add((student.key, attempt.id))
            student.see_also(attempt.stem, attempt.origin, attempt.sender)
        latest_named[student.key] = attempt
    known_up_to = None if options.roster else store.fact("roster_knows") or 0
    intake.roster_knows = arrival if known_up_to is None else known_up_to
    for student in settled.students:
        people, named = settled.matches.people.get(student.label, []), latest_named.get(student.key)
        if warning := take_time_from_roster(attempts[student.key], named, people, known_up_to):
            student.warnings.append(warning)
    return intake


def _stored_without_files(
    store: Store,
    student: Student,
    attempts: list[Attempt],
    submission: Submission,
    options: GradeOptions,
    assignment: Assignment,
) -> Attempt | None:
    """The attempt that an earlier format kept of this same work, if there is one."""
    for attempt in (attempt for attempt in attempts if not attempt.content):
        if result := store.automatic_result(student.key, attempt.id):
            then, now = result.traces, read_traces(submission, assignment, options.limits)
            # The first format kept no digest of the cells.
            if then.cells == now.cells or not then.cells and result.file == submission.label:
                return attempt
    return None
