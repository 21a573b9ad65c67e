"""The students in a roster or a gradebook."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import UsageError
from . import dialects
from .dialects import DIALECTS, Dialect, folded
from .tables import Rows, read_table

_HEADER_WITHIN = 30  # rows
_NOT_STUDENTS = {"points possible", "student, test", "test student"}
_MOODLE = next(dialect for dialect in DIALECTS if dialect.lms == "moodle")
_MOODLE_IDENTIFIER = re.compile(r"\D+(\d+)")


@dataclass(frozen=True, slots=True)
class Person:
    row: int
    name: str
    ids: tuple[str, ...]
    lms_id: str
    submitted: str

    @property
    def label(self) -> str:
        known = next(iter(self.ids), self.lms_id)
        return f"{self.name} ({known})" if self.name and known else self.name or known


class Roster:
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.table = read_table(path, lambda rows: _width(_find_header(rows)), encoding)
        if not (found := _find_header(self.table.rows)):
            raise UsageError(
                f"{path} has no header that names the students. Give it a row with a column "
                f"such as "
                "'id', 'username', 'email' or 'name'."
            )
        self.header_row, self.header, self.dialect = found
        rows = range(self.header_row + 1, len(self.table.rows))
        self.people = [person for row in rows if (person := self._person(row))]
        if not self.people:
            raise UsageError(f"{path} has a header but no students. Export it again.")

    def encoding_warning(self) -> str:
        if guess := self.table.guessed_encoding:
            return (
                f"{self.path} is not Unicode, and was read as {guess}. If names look wrong, add "
                f"--encoding."
            )
        return ""

    def cell(self, row: int, column: int) -> str:
        cells = self.table.rows[row]
        return cells[column] if column < len(cells) else ""

    def values(self, row: int, pattern: str) -> list[str]:
        """The cells of this row that are not blank, under the headers that match."""
        columns = [index for index, name in enumerate(self.header) if re.fullmatch(pattern, name)]
        return [value for index in columns if (value := self.cell(row, index))]

    def _person(self, row: int) -> Person | None:
        if [folded(cell) for cell in self.table.rows[row]] == self.header:
            return None
        split = self.values(row, dialects.FIRST_NAME) + self.values(row, dialects.LAST_NAME)
        name = next(iter(self.values(row, dialects.FULL_NAME)), " ".join(split))
        lms_id = next(iter(self.values(row, self.dialect.lms_id)), "")
        own = f"(?!{self.dialect.lms_id}$)" if self.dialect.lms in ("canvas", "moodle") else ""
        ids = [value.removeprefix("#") for value in self.values(row, f"{own}(?:{dialects.ID})")]
        if any(re.fullmatch(r"\d[.,]\d+E\+\d+", value) for value in ids):
            raise UsageError(
                f"{self.path}, row {row + 1}: a spreadsheet has rounded an id to scientific "
                "notation. Export the file again, or format that column as text."
            )
        if self.dialect.lms == "moodle":
            lms_id = match[1] if (match := _MOODLE_IDENTIFIER.fullmatch(lms_id)) else lms_id
        if folded(name) in _NOT_STUDENTS or not (name or ids or lms_id):
            return None
        submitted = next(iter(self.values(row, dialects.SUBMITTED)), "")
        return Person(row, name, tuple(filter(None, ids)), lms_id, submitted)


Header = tuple[int, list[str], Dialect]


def _width(found: Header | None) -> int:
    return sum(map(bool, found[1])) if found else 0


def _find_header(rows: Rows) -> Header | None:
    """The widest row near the top that names a student's column; a title above it is narrower."""
    found: list[Header] = []
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        header = [folded(cell) for cell in row]
        if translated := _translated_moodle(header, rows[index + 1 :]):
            return index, translated, _MOODLE
        found += [(index, header, dialect) for dialect in DIALECTS if dialect.fits(header)][:1]
    return max(found, key=_width, default=None)


def _translated_moodle(header: list[str], below: Rows) -> list[str] | None:
    """Moodle's worksheet in another language is known by its layout, and read by position."""
    dates = [index for index, name in enumerate(header) if name.endswith(")")]
    rows = [row for row in below if any(row)]
    if (
        "identifier" in header
        or len(dates) != 2
        or dates[1] != dates[0] + 1
        or dates[0] < 6
        or not rows
    ):
        return None
    if not all(_MOODLE_IDENTIFIER.fullmatch(row[0]) for row in rows):
        return None
    emails = [index for index, cell in enumerate(rows[0][: dates[0]]) if "@" in cell]
    known = {0: "identifier", 1: "full name", dates[0]: "last modified (submission)"}
    known |= {dates[0] - 3: "grade", dates[0] - 2: "maximum grade"} | dict.fromkeys(emails, "email")
    return [known.get(index, name) for index, name in enumerate(header)]
