"""A table as people write one: a title, a header, units, rows of numbers, and footnotes."""

import re
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..core.errors import suggest
from ..core.values import FRACTION, as_python, as_stored
from ..files import warn_of_encoding
from ..rosters.dialects import folded
from ..rosters.tables import Rows, read_table

# Headers of a first column that names the rows.
LABELS = re.compile(r"$|(age|stage|class|group|year)\b(?! ?\d)")
_NOTES = re.compile(r"(notes?|comments?|remarks?|sources?|references?)$")
_FOOTNOTE = re.compile(r"[#*†]|.*:|\S+ \S+ \S")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?", re.IGNORECASE)


@dataclass(frozen=True)
class DataTable:
    """Its rows are all as long. Each method raises ValueError, with the cause and the remedy."""

    name: str
    header: list[str]  # empty if there is none
    units: Rows  # the rows between the header and the numbers
    body: Rows
    left_out: Rows  # those, and any others that might have been meant as data

    def title(self, place: int) -> str:
        return f"'{self.header[place]}'" if any(self.header[place:][:1]) else f"column {place + 1}"

    def header_with_units(self) -> list[str]:
        units = [
            " ".join(filter(None, (r[i] for r in self.units))) for i in range(len(self.header))
        ]
        return [f"{h} ({u})" if h and u else h for h, u in zip(self.header, units, strict=True)]

    def named(self, column: str) -> list[int]:
        """The place of one header, or those of several with commas between them."""
        headers, places = list(map(folded, self.header)), []
        for wanted in [column] if folded(column) in headers else column.split(","):
            if headers.count(folded(wanted)) != 1:
                remedy = suggest(wanted.strip(), self.header) if headers else "Give it a header."
                if folded(wanted) in headers:
                    remedy = "Rename all but one."
                raise ValueError(f"'{self.name}' has no one column '{wanted.strip()}'. {remedy}")
            places.append(headers.index(folded(wanted)))
        return places

    def is_text(self, place: int) -> bool:
        """Whether it holds labels or notes, and is no column of numbers with a gap in it."""
        cells = [row[place] for row in self.body]
        words = [cell for cell in cells if number(cell) is None]
        if len(words) == len(cells) or self.header and _NOTES.match(folded(self.header[place])):
            return True
        return place == 0 and bool(words) and (sum(map(bool, words)) > 1 or "+" in cells[-1])

    def numbers(self, places: list[int]) -> list[list[Any]]:
        _check_commas([row[place] for row in self.body for place in places], self.body, self.name)
        return [[_cell(row, place, self.name) for place in places] for row in self.body]

    def cells(self) -> list[list[Any]]:
        """Each is a number where it can be read as one, and else its text."""
        _check_commas([cell for row in self.body for cell in row], self.body, self.name)
        return [[cell if number(cell) is None else _value(cell) for cell in r] for r in self.body]


def read_data_table(path: Path, name: str, column: str = "") -> DataTable:
    """`column` helps to tell the header from a title. Raises ValueError if it has no numbers."""
    table = read_table(path, _tidiness)
    if table.guessed_encoding:
        warn_of_encoding(path, table.guessed_encoding, "If headers look wrong, save it as UTF-8.")
    rows = _trimmed(table.rows)
    start = next((i for i in range(len(rows)) if _is_data(rows, i)), len(rows))
    above, body = rows[:start], rows[start:]
    if not body:
        raise ValueError(f"'{name}' holds no rows of numbers. Check the file.")
    at = _header_place(above, body[0], column)
    header, units = (above[at] if above else []), above[at + 1 :]
    # A first row of data with gaps in it must not pass for units.
    while units and number(units[-1][0]) is not None:
        body.insert(0, units.pop())
    footnotes: Rows = []
    while len(body[0]) > 1 and not any(body[-1][1:]) and _FOOTNOTE.match(body[-1][0]):
        footnotes.insert(0, body.pop())
    titles = [row for row in above[:at] if sum(map(bool, row)) > 1]
    return DataTable(name, header, units, body, [*titles, *units, *footnotes])


def shown_row(row: list[str]) -> str:
    return f"'{', '.join(row).strip(', ')[:60]}'"


def _header_place(above: Rows, first: list[str], column: str) -> int:
    """The first row that names the columns: a title above it is narrower, and units come below."""
    wanted = {folded(column), folded(column.partition(",")[0])} - {""}
    if naming := [i for i, row in enumerate(above) if wanted.intersection(map(folded, row))]:
        return naming[0]
    if len(first) == 1:
        worded = [i for i, row in enumerate(above) if not row[0].startswith(("(", "[", "%"))]
        return max(worded, default=0)
    places = [i for i, cell in enumerate(first) if i and number(cell) is not None] or [0]
    full = [i for i, row in enumerate(above) if all(row[p] for p in places) and any(row[1:])]
    return full[0] if full else max(len(above) - 1, 0)


def _trimmed(rows: Rows) -> Rows:
    """Without blank rows and columns, and with every row as long as the longest."""
    filled = [row for row in rows if any(row) and not row[0].startswith("sep=")]
    used = sorted({index for row in filled for index, cell in enumerate(row) if cell})
    return [[row[index] if index < len(row) else "" for index in used] for row in filled]


def _tidiness(rows: Rows) -> int:
    """Under the right delimiter, rows are as wide as each other, and their cells are numbers."""
    filled = [row for row in rows if any(row)]
    width = Counter(map(len, filled)).most_common(1)[0][0] if filled else 0
    # A comma that is taken for the delimiter leaves the real one inside a cell.
    stray = sum(bool(re.search(r"\d[;\t|]|[;\t|]\d", cell)) for row in filled for cell in row)
    is_ragged = bool(filled) and len(filled[0]) < width == 2
    numbers = sum(number(c) is not None for row in filled if len(row) == width for c in row)
    return (numbers - 4 * stray) // (3 if is_ragged else 1)


def _is_data(rows: Rows, index: int) -> bool:
    row = rows[index]
    if places := [i for i, cell in enumerate(row) if i and number(cell) is not None]:
        # A header may number its columns, but a row below a header is not one.
        is_below_header = any(all(above[i] for i in places) for above in rows[:index])
        return is_below_header or index + 1 == len(rows) or not LABELS.fullmatch(folded(row[0]))
    # Numbers with only notes beside them are data; a year over a header is a title.
    has_more = any(number(cell) is not None for other in rows for cell in other[1:])
    return number(row[0]) is not None and not has_more


def _value(cell: str) -> Any:
    return as_python(number(cell))


def number(text: str) -> Any:
    text = re.sub(r"(?<=\d)[  ](?=\d{3})", "", text.strip()).replace("−", "-")
    if FRACTION.fullmatch(text):
        return as_stored(Fraction(text.replace(" ", "")))
    digits = text.removesuffix("%").strip()
    is_grouped = re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+|\d{1,3}(,\d{3}){2,}", digits)
    if not _NUMBER.fullmatch(digits := digits.replace(",", "" if is_grouped else ".")):
        return None
    value = Fraction(digits) / (100 if text.endswith("%") else 1)
    return int(value) if value.denominator == 1 else float(value)


def _check_commas(cells: list[str], body: Rows, name: str) -> None:
    """In 1,234 the comma is a decimal mark only if another cell of the table shows that it is."""
    unclear = list(filter(_THOUSANDS.fullmatch, cells))
    others = (cell for row in body for cell in row if not _THOUSANDS.fullmatch(cell))
    if unclear and not any(re.fullmatch(r"[-+]?\d+,\d+ ?%?", cell) for cell in others):
        ways = " or ".join(unclear[0].replace(",", mark) for mark in ("", "."))
        raise ValueError(
            f"'{name}' has '{unclear[0]}', which may be {ways}. Write it as one of these."
        )


def _cell(row: list[str], place: int, name: str) -> Any:
    if (value := number(row[place])) is None:
        found = f"'{row[place]}'" if row[place] else "an empty cell"
        raise ValueError(
            f"'{name}' has {found} in the row '{', '.join(row)[:60]}'. Put a number there."
        )
    return value
