"""Read a notebook's cells, forgiving everything that Jupyter's editors get wrong.

nbformat's reader validates what is of no use here (ids, outputs, kernel names), and refuses
notebooks over it.
"""

import functools
import itertools
import json
import re
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..core.errors import Unreadable
from ..core.limits import Limits
from ..files import decode_text, unix_lines
from ..markers import METADATA_KEY, STAMP, without_checker

Value = TypeVar("Value")

# Parsed JSON can take forty times its size; no real notebook has this many lists and objects.
_MOST_CONTAINERS = 2_000_000
_MOST_CELLS = 10_000
_REMEDY = "Download the notebook as `.ipynb` and submit that."
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a zip or an Office document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"{\\rtf": "a rich-text document",
}


@dataclass(frozen=True)
class Cell:
    source: str
    is_code: bool
    line: int | None = None  # where it starts, if it is part of a script
    outputs: object = field(default=None, compare=False)  # as they were saved, unchecked
    attachments: object = field(default=None, compare=False)  # likewise
    count: int | None = field(default=None, compare=False)  # its place in the student's own run
    id: str = field(default="", compare=False)  # nbformat's
    grade_id: str = field(default="", compare=False)  # nbgrader's
    is_ignored: bool = field(default=False, compare=False)  # Otter is asked not to run it.

    @property
    def saved_errors(self) -> list[object]:
        """The names of the errors that the student's own run of it ended in."""
        outputs = self.outputs if isinstance(self.outputs, list) else []
        return [out["ename"] for out in outputs if isinstance(out, dict) and "ename" in out]


@dataclass(frozen=True)
class Notebook:
    """The cells of a notebook or a script, whatever format they came in."""

    cells: list[Cell]
    metadata: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self.cells) > _MOST_CELLS:
            raise Unreadable(f"It has over {_MOST_CELLS} cells.")

    @functools.cached_property
    def code(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.is_code]

    def run_order(self) -> list[int] | None:
        """The code cells in the order in which they were last run; None if that is top to bottom.

        One that was never run stays after the cell above it.
        """
        counts = itertools.accumulate((cell.count for cell in self.code), _latest, initial=0)
        order = [place for _, place in sorted(zip(list(counts)[1:], itertools.count()))]
        return None if order == sorted(order) else order

    def stamp(self) -> tuple[str | None, str | None]:
        """The assignment and the release of the handout that it started from, if it tells."""
        for cell in self.cells:
            if match := STAMP.search(cell.source):
                return match[1], match[2]
        stated = self.metadata.get(METADATA_KEY)
        if not isinstance(stated, dict):
            return None, None
        values = stated.get("assignment"), stated.get("release")
        assignment, release = (value if isinstance(value, str) else None for value in values)
        return assignment, release


def _latest(above: int, count: int | None) -> int:
    return above if count is None else count


def read_text(data: bytes) -> str:
    """A submitted file's text. Raises Unreadable for the things people send by mistake."""
    for signature, what in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise Unreadable(f"It is {what}, not a notebook. {_REMEDY}")
    text = decode_text(data)
    start = text[:2000].lstrip()
    if not start and not text.strip():
        raise Unreadable("The file is empty.")
    if start.startswith("<"):
        raise Unreadable(f"It is an HTML page, not a notebook. {_REMEDY}")
    if start.startswith("version https://git-lfs"):
        raise Unreadable("It is a Git LFS pointer. Fetch the file itself with `git lfs pull`.")
    if "\0" in start:
        raise Unreadable(f"It is not a text file. {_REMEDY}")
    return text


def looks_like_json(text: str) -> bool:
    return bool(re.match(r'\s*\{\s*"', text))


def parse_notebook(text: str, limits: Limits) -> Notebook:
    data = _parse_json(text, limits)
    cells = data.get("cells") if isinstance(data, dict) else None
    if cells is None and isinstance(data, dict) and isinstance(data.get("worksheets"), list):
        sheets = [sheet.get("cells") for sheet in data["worksheets"] if isinstance(sheet, dict)]
        cells = [cell for sheet in sheets if isinstance(sheet, list) for cell in sheet]
    if not isinstance(cells, list):
        raise Unreadable(f"It is JSON, but has no list of cells. {_REMEDY}")
    metadata = data.get("metadata")
    return Notebook(
        [_cell(cell, number) for number, cell in enumerate(cells, 1)],
        metadata if isinstance(metadata, dict) else {},
    )


def _parse_json(text: str, limits: Limits) -> Any:
    too_deep = Unreadable(f"Its JSON is nested over {limits.nesting:g} deep (the limit `nesting`).")
    if text.count("[") + text.count("{") > _MOST_CONTAINERS:
        # Brackets in printed output are harmless, so count again without the strings.
        bare = re.sub(r'"[^"]*"', "", re.sub(r"\\.", "", text))
        if bare.count("[") + bare.count("{") > _MOST_CONTAINERS:
            raise Unreadable("Its JSON has millions of lists. Clear the outputs and submit again.")
    try:
        data = json.loads(text, strict=False)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        if not text.lstrip().startswith("{"):
            raise Unreadable(f"It is text, but not a notebook. {_REMEDY}") from None
        if re.search(r"^<{7} ", text, re.MULTILINE):
            raise Unreadable("It holds the marks of an unresolved Git merge.") from None
        line = getattr(error, "lineno", 1)
        raise Unreadable(f"It is cut short or damaged: its JSON breaks at line {line}.") from None
    level, depth = [data], 0
    while level := [item for item in level if isinstance(item, list | dict)]:
        depth += 1
        if depth > limits.nesting:
            raise too_deep
        level = [
            inner
            for item in level
            for inner in (item.values() if isinstance(item, dict) else item)
            if type(inner) in (list, dict)
        ]
    return data


def _cell(cell: object, number: int) -> Cell:
    if isinstance(cell, dict) and isinstance(cell.get("cell_type"), str):
        source = cell.get("source", cell.get("input")) or ""
        if isinstance(source, list) and all(isinstance(line, str) for line in source):
            source = "".join(source)
        count = cell.get("execution_count", cell.get("prompt_number"))
        tags = _within(cell, list, "metadata", "tags")
        if isinstance(source, str):
            return Cell(
                without_checker(unix_lines(source).lstrip("\ufeff")),
                cell["cell_type"] == "code",
                outputs=cell.get("outputs"),
                attachments=cell.get("attachments"),
                count=count if type(count) is int else None,
                id=_within(cell, str, "id"),
                grade_id=_within(cell, str, "metadata", "nbgrader", "grade_id"),
                is_ignored="otter_ignore" in tags
                or _within(cell, bool, "metadata", "otter", "ignore"),
            )
    raise Unreadable(f"It is damaged: cell {number} has no type or no text.")


def _within(data: object, kind: type[Value], *keys: str) -> Value:
    """The value under these keys, or an empty one if it is missing or of another kind."""
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, kind) else kind()
