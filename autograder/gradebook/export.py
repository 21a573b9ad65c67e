"""Fill a class's marks into the instructor's own gradebook."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..errors import UsageError, suggest
from ..marking.assignment import Assignment
from ..results.record import SubmissionResult
from ..text import count, inert
from .dialects import folded
from .matching import Claim, match
from .roster import Roster

_EXCUSED = {"ex", "excused", "exempt"}


@dataclass
class Export:
    column: str
    written: int = 0
    warnings: list[str] = field(default_factory=list)


def fill_gradebook(
    book: Roster,
    assignment: Assignment,
    results: Iterable[SubmissionResult],
    column_name: str | None,
    out_of: float | None,
    told: Mapping[str, str],
) -> Export:
    column = _column(book, assignment, column_name)
    export = Export(book.cell(book.header_row, column) or column_name or assignment.name)
    total = sum(part.points for _, part in assignment.parts())
    if out_of is None and (most := _maximum(book, column)) and not math.isclose(most, total):
        raise UsageError(
            f"'{export.column}' is out of {most:g}, but the assignment is out of {total:g}. Add "
            f"--out-of {most:g} to scale the marks, or --out-of {total:g} to write them as "
            f"they are."
        )
    marks = {
        Claim(r.student, r.sender, tuple(r.ids)): (
            r.status,
            r.score,
            r.pending_points,
            sum(bool(p.review) for p in r.parts),
        )
        for r in results
    }
    matches = match(marks, book, told)
    pending = for_review = 0
    for claim, (status, score, pending_points, doubts) in marks.items():
        person = matches.people.get(claim.student)
        if doubt := matches.warnings.get(claim.student):
            export.warnings.append(f"{claim.student}: {doubt}")
        if person is None:
            continue
        before = book.cell(person.row, column)
        if score is None or folded(before) in _EXCUSED:
            export.warnings.append(
                f"{claim.student}: {status if score is None else 'excused'}, so the cell is "
                f"left as it was."
            )
            continue
        mark = round(score * (out_of or total) / total, 2)
        if _number(before) not in (None, mark):
            export.warnings.append(f"{claim.student}: {mark:g} replaces the gradebook's {before}.")
        book.table.set(person.row, column, mark)
        export.written += 1
        pending += bool(pending_points)
        for_review += doubts
    export.warnings += [
        f"{person.label}: no submission, so the cell is left as it was."
        for person in matches.absent
    ]
    if pending:
        export.warnings.append(
            f"Parts are still pending for {count(pending, 'student')}, and count as nothing "
            f"in these "
            "marks. Finish with 'autograder mark', and export again."
        )
    if for_review:
        export.warnings.append(
            f"Still for review: {count(for_review, 'part')}, whose provisional marks are in these."
        )
    return export


def _column(book: Roster, assignment: Assignment, wanted: str | None) -> int:
    pattern = book.dialect.grade or r"(?P<title>.+)"
    titles = {
        i: m["title"] for i, name in enumerate(book.header) if (m := re.fullmatch(pattern, name))
    }
    headers = book.table.rows[book.header_row]
    names = {folded(name) for name in ([wanted] if wanted else [assignment.name, assignment.title])}
    fitting = [i for i, title in titles.items() if names & {title, folded(headers[i])}]
    if len(fitting) == 1:
        return fitting[0]
    if book.dialect.lms == "plain" and not fitting:
        column = max(
            len(book.table.rows[row]) for row in [book.header_row, *(p.row for p in book.people)]
        )
        for person in book.people:
            book.table.set(person.row, column, "")
        book.table.set(book.header_row, column, inert(wanted or assignment.name))
        return column
    # A lone column that already holds marks is more likely another assignment's.
    if len(titles) == 1 and not wanted:
        (column,) = titles
        if book.dialect.lms == "moodle" or all(
            _number(book.cell(p.row, column)) is None for p in book.people
        ):
            return column
    choices = [headers[index] for index in fitting or titles]
    remedy = (
        suggest(wanted or "", choices)
        if choices
        else "Create the assignment in the LMS, and download the gradebook again."
    )
    raise UsageError(f"{book.path}: say with --column where the marks go. {remedy}")


def _maximum(book: Roster, column: int) -> float | None:
    header = book.header[column] if column < len(book.header) else ""
    stated = re.fullmatch(book.dialect.grade, header)
    candidates = [stated.groupdict().get("most") or ""] if stated else []
    candidates += book.values(book.people[0].row, "maximum grade")
    for row in range(book.header_row, book.people[0].row):
        if "points possible" in map(folded, book.table.rows[row][:2]):
            candidates.append(book.cell(row, column))
    return next(filter(None, map(_number, candidates)), None)


def _number(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"-?\d+([.,]\d+)?", text) else None
