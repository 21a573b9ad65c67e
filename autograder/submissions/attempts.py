"""Choose the one whole attempt that is graded, with the files that lie beside it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ..core.errors import Unreadable
from ..core.limits import MB, Limits
from ..core.text import code, count
from ..markers import without_checker
from .discovery import Submission
from .entries import Entry
from .lms import students_in
from .notebooks import Notebook, looks_like_json, parse_notebook, read_text
from .scripts import parse_script

_ASSIGNED = re.compile(
    r"^[ \t]*(?:(\w+) *=(?! *(?:\.\.\.|None))|def (\w+)\(.*\n(?!\s*\.\.\.))", re.M
)
_DOCUMENTS = (".pdf", ".html", ".docx")
_LONGEST_NAME, _DEEPEST, _LONGEST_PATH = 200, 20, 1000  # so that the file can be written for a run


@dataclass
class Attempt:
    """The one notebook of a submission that is graded, with the files that lie beside it."""

    file: str
    notebook: Notebook
    folder: str
    files: dict[str, bytes]
    notes: list[str]

    def with_course_files(self, given: Mapping[str, bytes]) -> dict[str, bytes]:
        """The course's data files lie beside the notebook, in place of the student's copies."""
        files = dict(self.files)
        for name, content in given.items():
            path = f"{self.folder}/{name}".removeprefix("./")
            if files.get(path, content).splitlines() != content.splitlines():
                self.notes.append(f"{code(name)} differs from the handout's, which was used.")
            files[path] = content
        return files


def choose_attempt(submission: Submission, answers: Collection[str], limits: Limits) -> Attempt:
    """The file that fills in most of `answers`; of equals, the last by name and number."""
    if submission.problem:
        raise Unreadable(submission.problem)
    entries, failures = _unzipped(submission.entries, limits)
    candidates = [entry for entry in entries if entry.is_notebook or entry.is_script]
    has_notebook = bool(failures) or any(entry.is_notebook for entry in entries)
    if students_in([entry.moved(*entry.parts[1:]) for entry in entries if entry.parts[1:]]) > 1:
        raise Unreadable(
            "It holds a whole class's download. Name it on the command line by itself."
        )
    best: tuple[tuple[int, bool, list[object]], Entry, Notebook] | None = None
    readable = 0
    for entry in candidates or entries[:10]:
        try:
            notebook = _read(entry, limits)
        except Unreadable as error:
            if not (entry.is_script and has_notebook):
                failures.append((entry.name, str(error)))
            continue
        filled = filled_in(notebook, answers) if len(candidates) + len(failures) > 1 else 0
        if entry.is_script and has_notebook and not filled:
            continue  # A helper module is not an attempt.
        readable += 1
        rank = (filled, entry.is_notebook, _natural(entry))
        if best is None or rank > best[0]:
            best = rank, entry, notebook
    if best is None:
        raise Unreadable(failures[0][1] if failures else "It holds no notebook.")
    _, chosen, notebook = best
    notes = [f"{code(name)} was passed over. {cause}" for name, cause in failures[:5] if candidates]
    if readable > 1:
        notes.append(
            f"Of {count(readable, 'attempt')}, {code('/'.join(chosen.parts))} was graded: the one "
            "that fills in most answers, or of equals the last by name."
        )
    files = _side_files([entry for entry in entries if entry is not chosen], chosen, limits, notes)
    return Attempt(chosen.label, notebook, "/".join(chosen.parts[:-1]) or ".", files, notes)


def _unzipped(entries: list[Entry], limits: Limits) -> tuple[list[Entry], list[tuple[str, str]]]:
    """Each zip is opened as a folder of its name. Zips inside it stay closed."""
    opened, failures = [], []
    has_notebook = any(entry.is_notebook for entry in entries)
    for entry in entries:
        inner = []
        if entry.is_zip:
            try:
                inner = entry.unzipped(limits)
            except Unreadable as error:
                failures.append((entry.name, str(error)))
                continue
        if not entry.is_zip or has_notebook:
            opened.append(entry)  # Beside a notebook, a zip may be its data.
        if any(item.is_notebook for item in inner) or not has_notebook:
            opened += [
                item.moved(*entry.parts[:-1], f"{entry.stem}-zip", *item.parts) for item in inner
            ]
        if len(opened) > limits.submission_files:
            raise Unreadable(
                f"It has over {limits.submission_files:g} files (the limit `submission_files`)."
            )
    most = max(limits.submission_mb, limits.notebook_mb) * MB
    if len(opened) > 1 and sum(entry.size for entry in opened) > most:
        raise Unreadable(
            f"Its files are over {limits.submission_mb:g} MB (the limit `submission_mb`)."
        )
    return opened, failures


def _read(entry: Entry, limits: Limits) -> Notebook:
    if not _has_usable_path(entry) and not entry.refusal:
        raise Unreadable(f"The path of {code(entry.name)} is too long or too deep.")
    text = read_text(entry.read(limits.notebook_mb, "notebook_mb"))
    if not looks_like_json(text) and (
        entry.is_script or entry.is_notebook and re.search(r"(?m)^(import|from) \w", text)
    ):
        return parse_script(without_checker(text))
    return parse_notebook(text, limits)


def _has_usable_path(entry: Entry) -> bool:
    sizes = [len(part.encode(errors="replace")) for part in entry.parts]
    has_short_folders = max(sizes[:-1], default=0) <= _LONGEST_NAME
    return has_short_folders and len(sizes) <= _DEEPEST and sum(sizes) < _LONGEST_PATH


def filled_in(notebook: Notebook, answers: Collection[str]) -> int:
    names = {a or b for cell in notebook.code for a, b in _ASSIGNED.findall(cell.source)}
    return len(names.intersection(answers))


def _natural(entry: Entry) -> list[object]:
    """A key for sorting by name, so that `core (10)` is after `core (2)`, and that after `core`."""
    pieces = re.split(r"(\d{1,18})", "/".join([*entry.parts[:-1], entry.stem]).casefold())
    return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def _side_files(
    entries: list[Entry], chosen: Entry, limits: Limits, notes: list[str]
) -> dict[str, bytes]:
    files = {}
    folders = {
        item.parts[:depth] for item in [*entries, chosen] for depth in range(len(item.parts))
    }
    for entry in entries:
        if entry.name.lower().endswith(_DOCUMENTS) or entry.parts in folders:
            continue
        try:
            is_long = len(entry.name.encode(errors="replace")) > _LONGEST_NAME
            if is_long or not _has_usable_path(entry):
                raise Unreadable(f"The path of {code(entry.name)} is too long or too deep.")
            files["/".join(entry.parts)] = entry.read(limits.submission_mb, "submission_mb")
        except Unreadable as error:
            if len(notes) < 10 and not (entry.is_notebook and notes):
                notes.append(f"{error} It was left out.")
    return files
