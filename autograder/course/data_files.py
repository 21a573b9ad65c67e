"""The files of assignments/data: for the notebook's folder, as images, and as given numbers."""

import base64
import re
from collections import Counter
from fractions import Fraction
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from ..core.errors import closest, suggest
from ..core.values import FRACTION, as_stored
from ..files import warn_of_encoding
from ..rosters.dialects import folded
from ..rosters.tables import Rows, read_table

_IMAGE = re.compile(r"(!\[[^\]]*\]\()<?([^)>]+?)>?((?: +\"[^\"]*\")?\))")
_IMAGE_TYPES = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".webp": "webp"}
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?", re.IGNORECASE)


class DataFolder:
    """Each method raises ValueError, with the cause and the remedy."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def find(self, name: str) -> Path:
        parts = PurePosixPath(name).parts
        if not parts or ".." in parts or name.startswith("/") or "\\" in name:
            raise ValueError(f"'{name}' is not a file's name. Put the file in assignments/data.")
        if not (path := self._path / name).is_file():
            present = [p.relative_to(self._path).as_posix() for p in self._path.rglob("*.*")]
            near = closest(name, present)
            remedy = f"Did you mean '{near}'?" if near else "Put it there."
            raise ValueError(f"assignments/data has no '{name}'. {remedy}")
        return path

    def with_images(self, markdown: str) -> str:
        """With each image of this folder embedded, so that a handout stays one file."""

        def embedded(match: re.Match[str]) -> str:
            if re.match(r"https?:|data:", match[2]):
                return match[0]
            path = self.find(unquote(match[2]).removeprefix("assignments/").removeprefix("data/"))
            if not (kind := _IMAGE_TYPES.get(path.suffix.lower())):
                raise ValueError(f"not every editor shows '{path.name}'. Save it as PNG or JPEG.")
            data = base64.b64encode(path.read_bytes()).decode()
            return f"{match[1]}data:image/{kind};base64,{data}{match[3]}"

        return _IMAGE.sub(embedded, markdown)

    def numbers(self, name: str, column: str) -> Any:
        """One column, or else the table without its header and its column of labels."""
        table = read_table(path := self.find(name), _tidiness)
        if table.guessed_encoding:
            warn_of_encoding(
                path, table.guessed_encoding, "If headers look wrong, save it as UTF-8."
            )
        rows = _trimmed(table.rows)
        # The header is the last row above the numbers, so a title may stand over it.
        start = next((i for i, row in enumerate(rows) if _is_data(row, rows[i:])), len(rows))
        header, body = (rows[start - 1] if start else []), rows[start:]
        if not body:
            raise ValueError(f"'{name}' holds no rows of numbers. Check the file.")
        places = list(range(len(body[0])))
        if column:
            places = [
                index for index in places if header and folded(header[index]) == folded(column)
            ]
            if len(places) != 1:
                remedy = suggest(column, header) if header else "Give it a header."
                raise ValueError(f"'{name}' has no one column '{column}'. {remedy}")
        elif _is_labels([row[0] for row in body], header):
            del places[0]
        _check_commas([row[place] for row in body for place in places], body, name)
        values = [[_cell(row, place, name) for place in places] for row in body]
        return [row[0] for row in values] if len(places) == 1 else values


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
    numbers = sum(_number(c) is not None for row in filled if len(row) == width for c in row)
    return (numbers - 4 * stray) // (3 if is_ragged else 1)


def _is_data(row: list[str], below: Rows) -> bool:
    is_numbered_header = not row[0] and bool(below[1:])
    return any(_number(cell) is not None for cell in row[1:] or row) and not is_numbered_header


def _is_labels(cells: list[str], header: list[str]) -> bool:
    if any(_number(cell) is None for cell in cells):
        return sum(_number(cell) is None for cell in cells) > 1 or not cells[1:] or "+" in cells[-1]
    is_named = bool(header[1:]) and re.match(
        r"$|(age|stage|class|group|year|x)\b(?! ?\d)", folded(header[0])
    )
    return bool(is_named)


def _number(text: str) -> Any:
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
    if (value := _number(row[place])) is None:
        found = f"'{row[place]}'" if row[place] else "an empty cell"
        raise ValueError(
            f"'{name}' has {found} in the row '{', '.join(row)[:60]}'. Put a number there."
        )
    return value
