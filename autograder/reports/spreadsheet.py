"""grades.csv: one row a student."""

import csv
import io
from collections.abc import Iterable

from ..core.marking.assignment import Assignment
from ..core.text import inert
from ..results.record import SubmissionResult
from .markup import points

_TOTALS = [
    "score",
    "max_score",
    "auto_score",
    "auto_max_score",
    "pending_points",
    "raw_score",
    "penalty",
]


def header(assignment: Assignment) -> bytes:
    parts = [part.name for _, part in assignment.parts()]
    return _line(["student", "name", "file", "status", *_TOTALS, *parts, "warnings"])


def row(assignment: Assignment, result: SubmissionResult) -> bytes:
    scores = {part.name: part.score for part in result.parts}
    return _line(
        [
            inert(result.student),
            inert(result.name or ""),
            inert(result.file),
            result.status,
            *(points(getattr(result, total)) for total in _TOTALS),
            *(points(scores.get(part.name)) for _, part in assignment.parts()),
            inert(" ".join(result.warnings)),
        ]
    )


def _line(cells: Iterable[str]) -> bytes:
    """Where Excel splits on semicolons, one inside a cell could start a formula, so none stays."""
    text = io.StringIO()
    csv.writer(text).writerow(cell.replace(";", ",").replace("\t", " ") for cell in cells)
    return text.getvalue().encode(errors="replace")
