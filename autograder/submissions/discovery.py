"""Decide whose each file is."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import Unreadable, UsageError
from ..limits import Limits
from ..text import code, one_line
from ..times import read_time
from .entries import Entry, file_entry, folder_entries, zip_entries
from .lms import Sender, sort_download

# Lying loose in a class's folder, these are not taken for someone's submission.
_NOT_SUBMISSIONS = re.compile(
    r"^(readme|license|makefile|index\.html$)|\.(csv|tsv|xlsx?|md|ya?ml|toml|log|txt)$", re.I
)
_COPY_SUFFIX = r"([ _-]*(\(\d+\)|copy ?\d*|v\d+|final|\d{4}_\d\d_\d\dT[\d_]+))*"


@dataclass(slots=True)
class Submission:
    student: str
    entries: list[Entry]
    problem: str = ""  # why it is unreadable, if that is already known
    warnings: list[str] = field(default_factory=list)

    notes: list[str] = field(default_factory=list)  # warnings that the student sees too
    sender: Sender | None = None
    ids: list[str] | None = None  # from a roster or an LMS; None if only the file's name tells

    @property
    def known_ids(self) -> list[str]:
        return [self.student] if self.ids is None else self.ids

    @property
    def label(self) -> str:
        return next((entry for entry in self.entries if entry.is_work), self.entries[0]).label


@dataclass
class Found:
    submissions: list[Submission] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)


def discover(
    paths: Sequence[Path], assignment: str, limits: Limits, skip: Path | None = None
) -> Found:
    """The submissions under these paths, by name. `skip` is the results folder."""
    found = Found()
    unique = {path.resolve(): path for path in paths}
    if skip and skip.resolve() in unique:
        raise UsageError(f"{skip} holds the submissions. Name another folder for --out.")
    for real, path in sorted(unique.items()):
        if path.exists() and not unique.keys().isdisjoint(real.parents):
            continue  # Its folder is named too.
        if path.is_dir():
            entries = folder_entries(path, skip)
            found.submissions += _collection(real.name, entries, assignment, found.ignored)
        elif not path.is_file():
            raise UsageError(f"{path} is not a file or a folder. Check its name.")
        elif (entry := file_entry(path)).is_zip:
            found.submissions += _zip(path, entry, assignment, limits, found.ignored)
        else:
            found.submissions.append(Submission(entry.stem, [entry]))
    if not found.submissions:
        raise UsageError(
            f"No submission is in {', '.join(map(str, paths))}. Name notebooks, or folders or "
            "zips that hold them."
        )
    _name_apart(found.submissions)
    return found


def _zip(
    path: Path, entry: Entry, assignment: str, limits: Limits, ignored: list[str]
) -> list[Submission]:
    try:
        entries = zip_entries(path, path.name, limits.archive_mb, limits.archive_entries)
    except Unreadable as error:
        return [Submission(entry.stem, [entry], str(error))]
    notebooks = [item for item in entries if item.is_notebook or item.is_zip]
    from_lms = any(sort_download(entries)[0])
    if not from_lms and len(notebooks or [item for item in entries if item.is_script]) <= 1:
        return [Submission(entry.stem, [entry])]
    return list(_collection(entry.stem, entries, assignment, ignored))


def _collection(
    name: str, entries: list[Entry], assignment: str, ignored: list[str]
) -> Iterator[Submission]:
    """A class: each loose file is a student's, and so is each folder."""
    attempts, entries = sort_download(entries)
    yield from _latest_attempts(attempts)
    loose = [entry for entry in entries if len(entry.parts) == 1]
    folders: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if len(entry.parts) > 1:
            folders[entry.parts[0]].append(entry.moved(*entry.parts[1:]))

    if (
        not attempts
        and any(entry.is_notebook for entry in loose)
        and _is_one_students(entries, assignment)
    ):
        yield Submission(name, entries)
        return
    if len(folders) == 1 and not any(entry.is_work for entry in loose):
        ((inner_name, inner),) = folders.items()
        several = sum(entry.is_notebook or entry.is_zip for entry in inner) > 1
        if (several and not _is_one_students(inner, assignment)) or sort_download(inner)[0]:
            ignored += [entry.label for entry in loose]
            yield from _collection(inner_name, inner, assignment, ignored)
            return

    students: dict[str, list[Entry]] = defaultdict(list)
    for entry in loose:
        if entry.is_work or not _NOT_SUBMISSIONS.search(entry.name):
            students[entry.stem].append(entry)
        else:
            ignored.append(entry.label)
    yield from (Submission(student, files) for student, files in students.items())
    yield from (Submission(student, files) for student, files in folders.items())


def _latest_attempts(attempts: dict[Sender, list[Entry]]) -> Iterator[Submission]:
    """Of a student's attempts, the last that holds a notebook, a script or a zip."""
    students: dict[tuple[str, str], list[Sender]] = defaultdict(list)
    for sender in attempts:
        students[sender.id, "" if sender.time else sender.name].append(sender)
    for senders in students.values():
        times = {sender: read_time(sender.time) for sender in senders}
        chosen = max(
            senders, key=lambda s: (any(e.is_work for e in attempts[s]), str(times[s]), s.time)
        )
        ids = [chosen.id] if chosen.lms == "blackboard" else []
        submission = Submission(chosen.student, attempts[chosen], sender=chosen, ids=ids)
        if senders[1:]:
            rule = (
                "the latest with a notebook" if all(times.values()) else "their order is not known"
            )
            submission.notes.append(
                f"Of {len(senders)} attempts, that of {code(chosen.time)} was graded: {rule}."
            )
        yield submission


def _is_one_students(entries: list[Entry], assignment: str) -> bool:
    """Notebooks in one folder that all still bear the handout's name."""
    work = [entry for entry in entries if entry.is_notebook or entry.is_zip]
    handout = re.compile(re.escape(assignment) + _COPY_SUFFIX, re.IGNORECASE)
    return len({entry.parts[:-1] for entry in work}) == 1 and all(
        handout.fullmatch(entry.stem) for entry in work
    )


def _name_apart(submissions: list[Submission]) -> None:
    """Two students never share a name, even on a disk that ignores letter case."""
    for submission in submissions:
        submission.student = unicodedata.normalize("NFC", one_line(submission.student, 150)) or "_"
    submissions.sort(key=lambda submission: (submission.student, submission.label))
    taken = {submission.student.casefold() for submission in submissions}
    first: dict[str, Submission] = {}
    for submission in submissions:
        name = submission.student
        if (twin := first.setdefault(name.casefold(), submission)) is not submission:
            number = 2
            while f"{name}~{number}".casefold() in taken:
                number += 1
            submission.student = f"{name}~{number}"
            taken.add(submission.student.casefold())
            for one, other in ((submission, twin), (twin, submission)):
                one.warnings.append(
                    f"Another submission has this name; it is {code(other.student)}."
                )
    submissions.sort(key=lambda submission: submission.student)
