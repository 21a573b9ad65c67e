"""The cells of an Otter source, and which of them are markup."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ..core.errors import UsageError
from ..files import unix_lines
from .header import Header

_BOUNDARY = re.compile(r"#\s+(begin|end)\s+(question|prompt|solution|tests)", re.IGNORECASE)
_CONFIG = re.compile(r"#\s+assignment\s+config", re.IGNORECASE)
_IGNORED = re.compile(r"##\s*ignore\s*##|#\s*ignore", re.IGNORECASE)
_FENCE = re.compile(r"^[ \t]*```otter[ \t]*$", re.MULTILINE)
_FENCE_END = re.compile(r"^[ \t]*```[ \t]*$", re.MULTILINE)


@dataclass(frozen=True)
class Cell:
    file: str
    number: int
    type: str
    text: str
    saved: dict[str, Any] = field(default_factory=dict)  # its JSON

    @property
    def is_code(self) -> bool:
        return self.type == "code"

    @property
    def where(self) -> str:
        return f"{self.file}, cell {self.number}"

    @property
    def boundary(self) -> tuple[str, str] | None:
        """Such as ("begin", "tests")."""
        match = _BOUNDARY.match(self.text) if self.type == "raw" else None
        return (match[1].lower(), match[2].lower()) if match else None

    @property
    def is_config(self) -> bool:
        return self.type == "raw" and bool(_CONFIG.match(self.text))

    @property
    def is_ignored(self) -> bool:
        return bool(_IGNORED.match(self.text))

    @property
    def metadata(self) -> dict[str, Any]:
        metadata = self.saved.get("metadata")
        return metadata if isinstance(metadata, dict) else {}

    @property
    def tags(self) -> list[object]:
        tags = self.metadata.get("tags")
        return tags if isinstance(tags, list) else []

    def header(self) -> Header:
        return Header.parse(self.where, self.text)

    def fault(self, message: str) -> UsageError:
        return UsageError(f"{self.where}: {message}")

    def markup(self, text: str) -> "Cell":
        """A cell of markup that stands for part of this one."""
        return Cell(self.file, self.number, "raw", text)


def joined(text: object) -> str:
    """Text as one string, since a notebook may store it as a list of lines."""
    return unix_lines("".join(map(str, text)) if isinstance(text, list) else str(text or ""))


def cells_of(file: str, notebook: dict[str, Any]) -> list[Cell]:
    return [
        Cell(file, number, str(cell.get("cell_type")), joined(cell.get("source")), cell)
        for number, cell in enumerate(notebook["cells"], 1)
    ]


def unfenced(cell: Cell) -> Iterator[Cell]:
    """Each ```otter fence becomes a raw cell, for editors that have none."""
    if cell.type != "markdown" or not _FENCE.search(cell.text):
        yield cell
        return
    before, *fenced = _FENCE.split(cell.text)
    yield from _prose(cell, before)
    for piece in fenced:
        inside, *after = _FENCE_END.split(piece, maxsplit=1)
        if not after:
            raise cell.fault("a ```otter fence is not closed. End it with a line of ```.")
        yield cell.markup(inside.strip("\n"))
        yield from _prose(cell, after[0])


def _prose(cell: Cell, text: str) -> list[Cell]:
    return [replace(cell, text=text.strip("\n"))] if text.strip() else []
