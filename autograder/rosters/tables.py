"""A CSV or xlsx file whose cells can be changed without disturbing any other."""

import abc
import io
import re
import zipfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..files import sniff_encoding

Rows = list[list[str]]

_DELIMITERS = ",;\t|"


class Table(abc.ABC):
    rows: Rows
    guessed_encoding: str | None = None
    epoch = datetime(1899, 12, 30)  # the day from which a spreadsheet counts its dates

    def set(self, row: int, column: int, value: str | float) -> None:
        self._store(row, column, value)
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = str(value)

    @abc.abstractmethod
    def _store(self, row: int, column: int, value: str | float) -> None: ...

    @abc.abstractmethod
    def to_bytes(self) -> bytes: ...


def read_table(
    path: Path, header_width: Callable[[Rows], int], encoding: str | None = None
) -> Table:
    """Of a workbook's sheets, or a text's delimiters, the one under which a header is widest."""
    data = path.read_bytes()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UsageError(
            f"{path} is an old Excel workbook, or has a password. Save it as .xlsx or CSV."
        )
    if data.startswith(b"PK"):
        readings: list[Table] = list(_sheets(path, data))
    else:
        readings = [_Text(path, data, delimiter, encoding) for delimiter in _DELIMITERS]
    return max(readings, key=lambda table: header_width(table.rows))


class _Text(Table):
    """A CSV file. Each cell keeps its raw text, since the csv module would quote it anew."""

    def __init__(self, path: Path, data: bytes, delimiter: str, encoding: str | None) -> None:
        self._mark, sniffed = sniff_encoding(data)
        self._encoding = sniffed if self._mark or not encoding else encoding
        self._delimiter = delimiter
        if not encoding and not sniffed.startswith("utf"):
            self.guessed_encoding = sniffed
        try:
            text = data[len(self._mark) :].decode(self._encoding)
        except (UnicodeDecodeError, LookupError):
            raise UsageError(
                f"{path} is not {self._encoding} text. Save it as CSV UTF-8."
            ) from None
        apart = re.escape(delimiter)
        cell = re.compile(
            rf'( *"[^"]*(?:""[^"]*)*" *(?=[{apart}\r\n]|\Z)|[^{apart}\r\n]*)({apart}|\r\n|\r|\n|\Z)'
        )
        self._cells: Rows = [[]]
        self._endings: list[str] = []
        for match in cell.finditer(text):
            self._cells[-1].append(match[1])
            if match[2] != delimiter:
                self._endings.append(match[2])
                if not match[2]:
                    break
                self._cells.append([])
        self.rows = [[_unquoted(raw) for raw in row] for row in self._cells]
        marks = [
            m[1] for row in self.rows for text in row if (m := re.fullmatch(r"\d+([.,])\d+", text))
        ]
        self._decimal = max(
            set(marks) or {"," if delimiter == ";" else "."},
            key=lambda mark: (marks.count(mark), mark),
        )

    def _store(self, row: int, column: int, value: str | float) -> None:
        cells = self._cells[row]
        if not isinstance(value, str):
            value = f"{value:.2f}".rstrip("0").rstrip(".").replace(".", self._decimal)
        all_quoted = all(raw.startswith('"') for raw in cells if raw)
        cells += [""] * (column + 1 - len(cells))
        if all_quoted or cells[column].startswith('"') or set(value) & {self._delimiter, '"'}:
            value = '"' + value.replace('"', '""') + '"'
        cells[column] = value

    def to_bytes(self) -> bytes:
        lines = (
            self._delimiter.join(row) + end
            for row, end in zip(self._cells, self._endings, strict=True)
        )
        return self._mark + "".join(lines).encode(self._encoding, "replace")


def _unquoted(raw: str) -> str:
    text = raw.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1].replace('""', '"').strip()
    # Two ways in which people protect leading zeros from Excel.
    return re.sub(r"""^="(.*)"$|^'(\d+)$""", r"\1\2", text)


class _Sheet(Table):
    def __init__(self, sheet: Any, values: Any) -> None:
        self._sheet, self.epoch = sheet, sheet.parent.epoch
        self.rows = [[_shown(cell) for cell in row] for row in values.iter_rows()]

    def _store(self, row: int, column: int, value: str | float) -> None:
        self._sheet.cell(row + 1, column + 1).value = value

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        self._sheet.parent.save(buffer)
        return buffer.getvalue()


def _sheets(path: Path, data: bytes) -> list[_Sheet]:
    import openpyxl

    try:
        # One copy keeps the formulas, to be saved again; the other has their values.
        book, values = (
            openpyxl.load_workbook(io.BytesIO(data), data_only=flag) for flag in (False, True)
        )
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError):
        raise UsageError(
            f"{path} is not an Excel workbook, or is damaged. Save it as .xlsx or CSV."
        ) from None
    return [_Sheet(*pair) for pair in zip(book.worksheets, values.worksheets, strict=True)]


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.isoformat(" ")
    if type(value) in (int, float) and value == int(value):
        digits = cell.number_format if re.fullmatch("0+", cell.number_format) else ""
        return str(int(value)).zfill(len(digits))
    return "" if value is None else str(value).strip()
