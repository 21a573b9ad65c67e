"""Sort files into submissions, each under the name that its file or its download gives it."""

import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import InputWarning, Unreadable, UsageError
from ..core.limits import Limits
from ..core.text import code, listed, one_line
from ..times import read_time
from . import gradescope_export, ilias
from .clones import clone_of, clone_senders, is_clone
from .entries import Entry, decoded_name, file_entry, folder_entries, zip_entries
from .git import commit_time
from .lms import sort_download, students_in
from .sender import Sender

# Lying loose in a class's folder, these are not taken for someone's submission.
_NOT_SUBMISSIONS = re.compile(
    r"^(readme|license|makefile|index\.html$)|\.(csv|tsv|xlsx?|md|ya?ml|toml|log|txt)$", re.I
)
_COPY_SUFFIX = r"([ _-]*(\(\d+\)|copy ?\d*|v\d+|final|\d{4}_\d\d_\d\dT[\d_]+))*"


@dataclass(slots=True)
class Submission:
    """All the files of one student or group, not yet read."""

    student: str  # `identity` then makes it unique
    entries: list[Entry]
    problem: str = ""  # why it is unreadable, if that is already known
    origin: Path = Path()  # the folder or the zip that it lies in
    notes: list[str] = field(default_factory=list)  # warnings that the student sees too
    sender: Sender | None = None
    ids: list[str] | None = None  # from a roster or an LMS; None if only the file's name tells
    time: str = ""  # of a clone's last commit, in ISO 8601 with its offset, if that was asked for
    others: list["Submission"] = field(default_factory=list)  # the same student's other attempts
    place: tuple[str, str] = ("", "")  # in a record: the student's key, and the attempt's id

    @property
    def known_ids(self) -> list[str]:
        return [self.student] if self.ids is None else self.ids

    @property
    def label(self) -> str:
        return next((entry for entry in self.entries if entry.is_work), self.entries[0]).label


def student_name(stem: str) -> str:
    return unicodedata.normalize("NFC", one_line(stem, 150)) or "_"


@dataclass
class Discovery:
    submissions: list[Submission] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)

    def add(self, submissions: Iterable[Submission], origin: Path) -> None:
        for submission in submissions:
            submission.student, submission.origin = student_name(submission.student), origin
            for other in submission.others:
                other.student, other.origin = submission.student, origin
            self.submissions.append(submission)


def discover(
    paths: Sequence[Path],
    assignment: str,
    limits: Limits,
    skip: Path | None = None,
    commit_times: bool = False,
) -> Discovery:
    """The submissions under these paths, by name. `skip` is the results folder."""
    found = Discovery()
    unique = {path.resolve(): path for path in paths}
    if skip and skip.resolve() in unique:
        raise UsageError(f"{skip} holds the submissions. Name another folder for --out.")
    files: dict[Path, list[Entry]] = defaultdict(list)
    are_clones = sum(map(is_clone, unique)) > 1
    for real, path in sorted(unique.items()):
        if path.exists() and not unique.keys().isdisjoint(real.parents):
            continue  # Its folder is named too.
        if path.is_dir():
            name = decoded_name(real.name)
            entries = folder_entries(path, skip)
            # One repository by itself may be the instructor's, with a whole class in it.
            is_small = sum(entry.is_notebook for entry in entries) == 1
            if entries and is_clone(real) and (are_clones or (commit_times and is_small)):
                new = [Submission(name, entries)]
            else:
                new = list(_collection(name, entries, assignment, found.ignored))
            found.add(new, real.parent if [s.student for s in new] == [name] else real)
        elif not path.is_file():
            raise UsageError(f"{path} is not a file or a folder. Check its name.")
        else:
            entry = file_entry(path)
            try:
                inner = _class_in(path, entry, limits) if entry.is_zip else []
            except Unreadable as error:
                found.add([Submission(entry.stem, [entry], str(error))], real.parent)
                continue
            found.add(_collection(entry.stem, inner, assignment, found.ignored), real)
            files[real.parent] += [] if inner else [entry]
    for folder, entries in files.items():
        # A late file that is named by itself is still known by the name that its LMS gave it.
        attempts, others = sort_download(entries)
        found.add(_latest_attempts(attempts), folder)
        found.add((Submission(entry.stem, [entry]) for entry in others), folder)
    if not found.submissions:
        raise UsageError(
            f"No submission is in {', '.join(map(str, paths))}. Name notebooks, or folders or "
            "zips that hold them."
        )
    found.submissions.sort(key=lambda submission: (submission.student, submission.label))
    _describe_clones(found.submissions, assignment, limits, commit_times)
    return found


def _describe_clones(
    submissions: list[Submission], assignment: str, limits: Limits, commit_times: bool
) -> None:
    """Give each clone its sender, and its time if that is asked for."""
    clones = {c: s for s in submissions if not s.sender and (c := clone_of(s.student, s.entries))}
    senders = clone_senders({c: s.entries for c, s in clones.items()}, assignment, limits)
    for clone, submission in clones.items():
        submission.sender = senders[clone]
        submission.time = commit_time(clone) if commit_times else ""
    if commit_times and (untimed := [code(s.student) for s in submissions if not s.time]):
        names = listed(untimed if len(untimed) <= 5 else [*untimed[:5], "others"])
        message = (
            f"No commit's time can be read for {names}. --commit-times needs each submission to "
            "be a folder with a `.git` folder of its own."
        )
        warnings.warn(message, InputWarning, stacklevel=1)


def _wraps_a_download(entries: list[Entry]) -> bool:
    """Whether a download, even of one student's work, lies within folders that hold no other."""
    work = [entry.parts for entry in entries if entry.is_work]
    for depth in range(1, min(map(len, work), default=0)):
        if len({parts[:depth] for parts in work}) > 1:
            break
        outer, inner = work[0][depth - 1 : depth + 1]
        inside = (e for e in entries if e.parts[depth:] and e.parts[:depth] == work[0][:depth])
        within = [entry.moved(*entry.parts[depth:]) for entry in inside]
        if (
            gradescope_export.recognise(within)
            or ilias.recognise(within)
            or (outer.endswith("_export") and gradescope_export.FOLDER.fullmatch(inner))
            or (outer in ("Abgaben", "Submissions") and ilias.FOLDER.fullmatch(inner))
        ):
            return True
    return False


def _class_in(path: Path, entry: Entry, limits: Limits) -> list[Entry]:
    """The entries of a zip that holds a class; none if it is one student's."""
    entries = zip_entries(path, entry.name, limits.archive_mb, limits.archive_entries)
    notebooks = [item for item in entries if item.is_notebook or item.is_zip]
    is_small = len(notebooks or [item for item in entries if item.is_script]) <= 1
    is_class = not is_small or students_in(entries) or _wraps_a_download(entries)
    return entries if is_class and not students_in([entry]) else []


def _collection(
    name: str, entries: list[Entry], assignment: str, ignored: list[str]
) -> Iterator[Submission]:
    """A class: each loose file is a student's, and so is each folder."""
    if students_in(whole := [entry.moved(name, *entry.parts) for entry in entries]):
        entries = whole  # It is one student's folder from a download.
    attempts, entries = sort_download(entries)
    yield from _latest_attempts(attempts)
    loose = [entry for entry in entries if len(entry.parts) == 1]
    folders: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if len(entry.parts) > 1:
            folders[entry.parts[0]].append(entry.moved(*entry.parts[1:]))

    has_notebook = any(entry.is_notebook for entry in loose)
    if not attempts and has_notebook and _is_one_students(entries, assignment):
        yield Submission(name, entries)
        return
    if len(folders) == 1 and not any(entry.is_work for entry in loose):
        ((inner_name, inner),) = folders.items()
        several = sum(entry.is_notebook or entry.is_zip for entry in inner) > 1
        is_download = students_in(inner) or _wraps_a_download(entries)
        if (several and not _is_one_students(inner, assignment)) or is_download:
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
    for student, files in folders.items():
        if students_in(files) > 1:  # an unpacked download, beside other files
            yield from _collection(student, files, assignment, ignored)
        else:
            yield Submission(student, files)


def _latest_attempts(attempts: dict[Sender, list[Entry]]) -> Iterator[Submission]:
    """One submission for each student, whose `others` are their earlier attempts."""
    students: dict[tuple[str, ...], list[Sender]] = defaultdict(list)
    for sender in attempts:
        students[sender.account + (() if sender.time else (sender.name,))].append(sender)
    for senders in students.values():
        times = {sender: read_time(sender.time) for sender in senders}
        *others, last = (
            Submission(s.student, attempts[s], sender=s, ids=s.ids)
            for s in sorted(senders, key=lambda sender: (str(times[sender]), sender.time))
        )
        last.others = others
        if others and not all(times.values()):
            last.notes.append(f"The order of its {len(senders)} attempts is not known.")
        yield last


def _is_one_students(entries: list[Entry], assignment: str) -> bool:
    """Whether the notebooks are in one folder, and all still bear the handout's name."""
    work = [entry for entry in entries if entry.is_notebook or entry.is_zip]
    handout = re.compile(re.escape(assignment) + _COPY_SUFFIX, re.IGNORECASE)
    return len({entry.parts[:-1] for entry in work}) == 1 and all(
        handout.fullmatch(entry.stem) for entry in work
    )
