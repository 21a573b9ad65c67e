"""The students in a roster or a gradebook."""

import dataclasses
import functools
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..core.errors import InputWarning, UsageError
from ..files import warn_of_encoding
from . import headers, moodle
from .dialects import BLACKBOARD, DIALECTS, MOODLE, Dialect, folded
from .tables import Rows, read_table
from .time_cells import are_times, from_serial

_HEADER_WITHIN = 30  # rows; a registrar's list may open with a title and notes
_NOT_STUDENTS = {"points possible", "student, test", "test student"}
_TIMES = f"{headers.SUBMITTED}|{headers.DUE}|{headers.EXTENSION}"


@dataclass(frozen=True, slots=True)
class Person:
    """One row of a roster."""

    name: str = ""
    ids: tuple[str, ...] = ()
    lms: str = "plain"
    lms_id: str = ""  # what that LMS's download calls them; it means nothing in another list
    counter: str = ""  # an "id" such as 1, 2, 3, which may only count the rows
    group: str = ""
    row: int = 0
    submitted: str = ""
    due: str = ""
    extension: str = ""
    submission: str = ""  # Gradescope's number for their work, which a group's members share
    # One to a line: the cells that only their place in a worksheet marks as a team's name.
    placed_groups: str = ""

    @property
    def label(self) -> str:
        known = next(iter(self.ids), self.lms_id or self.counter)
        return f"{self.name} ({known})" if self.name and known else self.name or known

    def without_time(self) -> "Person":
        """This row without its time of submission, which would be wrong for a later attempt."""
        return dataclasses.replace(self, submitted="")


def plain_id(text: str) -> str:
    """Without Brightspace's `#`, or the `.0` that a spreadsheet adds."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text.strip().removeprefix("#"))


class Roster:
    """A gradebook or class list: its people, and the table that `export` writes back."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.table = read_table(path, lambda rows: _width(_find_header(rows)), encoding)
        if not (found := _find_header(self.table.rows)):
            raise UsageError(
                f"{path} has no header that names the students. Give it a row with a column "
                "such as 'id', 'username', 'email' or 'name'."
            )
        if guess := self.table.guessed_encoding:
            warn_of_encoding(path, guess, "If names look wrong, add --encoding.")
        self.header_row, self.header, self.dialect = found
        self.columns = functools.cache(self._columns)
        below = range(self.header_row + 1, len(self.table.rows))
        rows = [row for row in below if self.table.rows[row] != self.table.rows[self.header_row]]
        self._ids, self._counters = self._id_columns(rows)
        self._status = self._status_columns(rows) if self.dialect is MOODLE else []
        self.people = [person for row in rows if (person := self._person(row))]
        if not self.people:
            raise UsageError(f"{path} has a header but no students. Export it again.")
        for doubt in self._doubts_of_times():
            warnings.warn(f"{path}: {doubt}", InputWarning, stacklevel=1)

    def _doubts_of_times(self) -> Iterator[str]:
        """Warnings of dates that are unused or may be misread, which could cost an extension."""
        has_own_columns = self.dialect.lms in ("plain", "moodle")
        for index, name in enumerate(self.header):
            title = self.cell(self.header_row, index)
            cells = [self.cell(person.row, index) for person in self.people]
            if name == moodle.PROBABLE_DUE:
                yield (
                    f"'{title}' is taken for each student's due date, which is not sure. Give "
                    "the right column the title 'due', or download the worksheet again."
                )
            elif re.fullmatch(_TIMES, name):
                times = (from_serial(cell, self.table.epoch) for cell in cells)
                if day := next((time for time in times if time.endswith(" 00:00:00")), ""):
                    yield (
                        f"under '{title}', {day[:10]} is read as the midnight that starts that "
                        "day. If it means the day's end, give it a time."
                    )
            elif has_own_columns and name != moodle.OTHER_TIME and are_times(cells):
                yield (
                    f"the times under '{title}' are not used. If they bear on lateness, give "
                    "that column the title 'submitted', 'due' or 'extension'."
                )

    def _time(self, row: int, pattern: str) -> str:
        return from_serial(self.value(row, pattern), self.table.epoch)

    def cell(self, row: int, column: int) -> str:
        cells = self.table.rows[row]
        return cells[column] if column < len(cells) else ""

    def _columns(self, pattern: str) -> list[int]:
        return [index for index, name in enumerate(self.header) if re.fullmatch(pattern, name)]

    def value(self, row: int, pattern: str) -> str:
        """The first cell of this row that is not blank, under the headers that match."""
        return next(filter(None, (self.cell(row, index) for index in self.columns(pattern))), "")

    @property
    def identity_columns(self) -> list[int]:
        names = (headers.FULL_NAME, headers.FIRST_NAME, headers.LAST_NAME, headers.NAME)
        return self.columns("|".join([headers.ID, self.dialect.lms_id, headers.GROUP, *names]))

    def _id_columns(self, rows: list[int]) -> tuple[list[int], list[int]]:
        """The columns of ids, and those of counters. A column of row numbers is neither."""
        own = self.columns(self.dialect.lms_id) if self.dialect is not BLACKBOARD else []
        columns = [index for index in self.columns(headers.ID) if index not in own]
        counting = [
            index
            for index in self.columns(f"id|{headers.BARE_NUMBER}")
            if index not in own and _counts_rows([self.cell(row, index) for row in rows])
        ]
        if len(self.identity_columns) == 1:
            return columns, []
        counters = [index for index in counting if self.header[index] == "id"]
        return [index for index in columns if index not in counting], counters

    def _status_columns(self, rows: list[int]) -> list[int]:
        """Those of a worksheet that may be the status, in which Moodle states an extension."""
        end = next(iter(self.columns(f"grade|{headers.SUBMITTED}")), len(self.header))
        times = (headers.DUE, headers.EXTENSION, moodle.PROBABLE_DUE, moodle.OTHER_TIME)
        others = self.columns("|".join([headers.GROUP, moodle.TEAM, *times]))
        return [
            index
            for index in range(1, end)
            if self.header[index] == "status"
            or not (index in others or are_times([self.cell(row, index) for row in rows]))
        ]

    def _name(self, row: int) -> str:
        first, last = (self.value(row, half) for half in (headers.FIRST_NAME, headers.LAST_NAME))
        either = self.value(row, headers.NAME)
        if first and last:
            halves = [first, last]
        elif folded(first or last) in folded(either) and len(either.split()) > 1:
            halves = [either]  # It is the whole name.
        else:
            halves = [first, either, last]
        return self.value(row, headers.FULL_NAME) or " ".join(filter(None, halves))

    def _person(self, row: int) -> Person | None:
        ids = [plain_id(self.cell(row, index)) for index in self._ids]
        counter = next((plain_id(self.cell(row, index)) for index in self._counters), "")
        name, lms_id = self._name(row), plain_id(self.value(row, self.dialect.lms_id))
        submission = plain_id(self.value(row, headers.SUBMISSION_ID))
        if any(
            re.fullmatch(r"\d[.,]\d+E\+\d+", value, re.I) for value in (*ids, lms_id, submission)
        ):
            raise UsageError(
                f"{self.path}, row {row + 1}: a spreadsheet has rounded an id to scientific "
                "notation. Export the file again, or format that column as text."
            )
        if folded(name) in _NOT_STUDENTS or not (name or any(ids) or lms_id or counter):
            return None
        extension = re.sub(r"^[-0]$", "", self._time(row, headers.EXTENSION))
        group = self.value(row, f"{headers.GROUP}|{moodle.TEAM}")
        placed = (self.cell(row, i) for i in self.columns(f"{moodle.TEAM}|{moodle.POSSIBLE_TEAM}"))
        if self.dialect is MOODLE:
            lms_id = match[2] if (match := moodle.IDENTIFIER.fullmatch(lms_id)) else lms_id
            extension = extension or moodle.extension_in([self.cell(row, i) for i in self._status])
        return Person(
            name,
            tuple(filter(None, ids)),
            self.dialect.lms,
            lms_id,
            counter,
            "" if re.fullmatch(headers.NO_GROUP, folded(group)) else group,
            row,
            self._time(row, headers.SUBMITTED),
            self._time(row, headers.DUE) or self._time(row, moodle.PROBABLE_DUE),
            extension,
            submission,
            "\n".join(cell for cell in placed if not re.fullmatch(headers.NO_GROUP, folded(cell))),
        )


def _counts_rows(cells: list[str]) -> bool:
    """Whether the cells are 1, 2, 3 in any order, with up to about half gone as students left."""
    numbers = [plain_id(cell).removesuffix(".") for cell in cells if cell]
    if not all(re.fullmatch(r"0|[1-9]\d{0,5}", number) for number in numbers):
        return False
    return max(map(int, numbers), default=0) <= 2 * len(numbers) + 5


Header = tuple[int, list[str], Dialect]


def _width(found: Header | None) -> int:
    return sum(map(bool, found[1])) if found else 0


def _find_header(rows: Rows) -> Header | None:
    """The widest row near the top that names a student's column; a title above it is narrower."""
    found: list[Header] = []
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        header = [folded(cell) for cell in row]
        if english := moodle.english_header(header, rows[index + 1 :]):
            return index, english, MOODLE
        dialect = next((dialect for dialect in DIALECTS if dialect.fits(header)), None)
        if dialect is BLACKBOARD and not (header := _blackboard_header(header)):
            continue
        found += [(index, header, dialect)] if dialect else []
    return max(found, key=_width, default=None)


def _blackboard_header(header: list[str]) -> list[str]:
    """The header with Blackboard's opening columns in English; empty if it has no username."""
    fixed = next(index for index, name in enumerate(header) if re.search(r"\|\d+$", name))
    if "username" in header:
        return header
    if fixed >= 3:
        return ["last name", "first name", "username", *header[3:]]
    ids = [index for index in range(fixed) if re.fullmatch(headers.ID, header[index])]
    return [*header[: ids[0]], "username", *header[ids[0] + 1 :]] if ids else []
