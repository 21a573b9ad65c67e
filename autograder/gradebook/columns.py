"""Which column of a gradebook takes the marks, and what it is out of. Neither is guessed."""

import re
import warnings

from ..core.errors import InputWarning, UsageError, suggest
from ..core.marking.assignment import Assignment
from ..core.text import inert
from ..rosters import headers
from ..rosters.dialects import MOODLE, folded
from ..rosters.roster import Roster

# Canvas's importer drops any column with one of these in its title, in this letter case.
_CANVAS_TOTALS = re.compile(r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade|Status)")


def marks_column(book: Roster, assignment: Assignment, wanted: str | None) -> int:
    """The column for the marks, added to a plain roster if need be. Raises UsageError.

    It warns of a column that the LMS will not import.
    """
    column = _find_column(book, assignment, wanted)
    title = book.cell(book.header_row, column)
    if book.dialect.lms == "canvas" and (words := _CANVAS_TOTALS.search(title)):
        message = (
            f"Canvas will not import these marks: it drops '{title}', as it does any column with "
            f"'{words[0]}' in its title. Rename the assignment in Canvas, download the gradebook "
            "again, and export to that."
        )
        warnings.warn(message, InputWarning, stacklevel=1)
    return column


def _find_column(book: Roster, assignment: Assignment, wanted: str | None) -> int:
    shown = book.table.rows[book.header_row]
    pattern = book.dialect.grade or r"(?P<title>.+)"
    titles = {i: m["title"] for i, h in enumerate(book.header) if (m := re.fullmatch(pattern, h))}
    if book.dialect is MOODLE:
        if scale := book.columns("scale"):
            raise UsageError(
                f"{book.path} is graded on a scale ('{shown[scale[0]]}'), and Moodle skips any "
                "number there. Set the assignment's grade type to points, and download it again."
            )
        titles = titles or {index: folded(name) for index, name in enumerate(shown)}
    names = {folded(name) for name in ([wanted] if wanted else [assignment.name, assignment.title])}
    fitting = [i for i, title in titles.items() if names & {title, folded(shown[i])}]
    if not set(fitting).isdisjoint(book.identity_columns):
        raise UsageError(
            f"{book.path}: '{shown[fitting[0]]}' says who the students are. Name another --column."
        )
    if len(fitting) == 1:
        return fitting[0]
    if book.dialect.lms == "plain" and not fitting:
        return _new_column(book, wanted or assignment.name)
    if len(titles) == 1 and not wanted:
        (column,) = titles
        # A lone column that already holds marks is more likely another assignment's.
        has_marks = any(number(book.cell(p.row, column)) is not None for p in book.people)
        if book.dialect is MOODLE or not has_marks:
            return column
    choices = [shown[index] for index in fitting or titles]
    remedy = "Create the assignment in the LMS, and download the gradebook again."
    if choices:
        remedy = suggest(wanted or "", choices)
    raise UsageError(f"{book.path}: say with --column where the marks go. {remedy}")


def _new_column(book: Roster, title: str) -> int:
    rows = [book.header_row, *(person.row for person in book.people)]
    column = max(len(book.table.rows[row]) for row in rows)
    for row in rows:
        book.table.set(row, column, inert(title) if row == book.header_row else "")
    return column


def _stated(book: Roster, column: int) -> dict[str, str | None]:
    """What a column's header says of it: its title, its maximum and how it is shown."""
    name = book.header[column] if column < len(book.header) else ""
    match = re.fullmatch(book.dialect.grade, name)
    return match.groupdict() if match else {}


def takes_points(book: Roster, column: int) -> bool:
    """Whether the column is a score. Blackboard may read a percentage or a letter there."""
    return not re.search(headers.NOT_POINTS, _stated(book, column).get("display") or "")


def maximum(book: Roster, column: int) -> float | None:
    most = re.sub(r"[., ](?=\d{3}(?!\d))", "", _stated(book, column).get("most") or "")
    candidates = [most, book.value(book.people[0].row, "maximum grade")]
    for row in range(book.header_row, book.people[0].row):
        if "points possible" in map(folded, book.table.rows[row][:2]):
            candidates.append(book.cell(row, column))
    return next(filter(None, map(number, candidates)), None)


def number(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"-?\d+([.,]\d+)?", text) else None
