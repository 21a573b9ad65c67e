"""The files of assignments/data: for the notebook's folder, as images, and as given numbers."""

import base64
import re
import warnings
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from ..core.errors import closest
from ..core.values import as_stored
from ..rosters.dialects import folded
from .data_table import LABELS, DataTable, number, read_data_table, shown_row
from .notices import some, warn

_IMAGE = re.compile(r"(!\[[^\]]*\]\()<?([^)>]+?)>?((?: +\"[^\"]*\")?\))")
_IMAGE_TYPES = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".webp": "webp"}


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
        """The named columns, or else those of numbers. One warning names what is left out."""
        table = read_data_table(self.find(name), name, column)
        places, remarks = (table.named(column), []) if column else _plain_columns(table)
        values = table.numbers(places)
        _tell(table, remarks)
        return [row[0] for row in values] if len(places) == 1 else values

    def read_with(self, name: str, reader: Callable[..., Any]) -> Any:
        """What a course's own function makes of the table. Its warnings join the table's one."""
        table = read_data_table(self.find(name), name)
        rows = table.cells()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                value = reader(table.header_with_units(), rows)
            except ValueError as error:
                raise ValueError(f"'{name}' cannot be read. {error}") from None
        _tell(table, [str(warning.message) for warning in caught])
        return as_stored(value.tolist() if hasattr(value, "tolist") else value)


def _plain_columns(table: DataTable) -> tuple[list[int], list[str]]:
    """Those that hold data, and what the author must hear of the choice."""
    everything = range(len(table.body[0]))
    places = [place for place in everything if not table.is_text(place)]
    if not places:
        raise ValueError(f"'{table.name}' holds no column of numbers. Check the file.")
    first = folded(table.header[0]) if table.header and places[0] == 0 and places[1:] else None
    if first is not None and LABELS.match(first):
        del places[0]
    kept = [table.title(place) for place in places]
    example = ", ".join(table.header[place] for place in places) if table.header else "a, b"
    remedy = f"To choose the columns yourself, name them by header, as in 'column: {example}'."
    if left := [table.title(place) for place in everything if place not in places]:
        return places, [
            f"It is read as {some(kept)}, in this order, without {some(left)}. {remedy}"
        ]
    counted = [number(row[0]) for row in table.body]
    counts = counted in ([*range(start, start + len(counted))] for start in (0, 1))
    if first == "x" and (counts or len(places) == len(counted) > 2):
        return places, [f"Its column 'x' is read as data, though it may only label rows. {remedy}"]
    return places, []


def _tell(table: DataTable, remarks: list[str]) -> None:
    if table.left_out:
        rows = "row" if len(table.left_out) == 1 else "rows"
        remarks = [
            f"It is read past the {rows} {some(map(shown_row, table.left_out))}, and no unit is "
            "converted. If that is data, write it in numbers; if not, you may delete it.",
            *remarks,
        ]
    if remarks:
        warn(f"assignments/data/{table.name}: {' '.join(remarks)}")
