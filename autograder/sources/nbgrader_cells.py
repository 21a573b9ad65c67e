"""A cell of an nbgrader source with what its metadata says, in any version of the schema."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ..core.errors import UsageError
from ..files import unix_lines

Kind = Literal["plain", "read-only", "solution", "manual", "test", "task"]
_NEWEST_SCHEMA = 3


@dataclass
class MarkedCell:
    where: str
    number: int
    json: dict[str, Any]
    text: str = ""
    kind: Kind = "plain"
    grade_id: str = ""
    points: float = 0

    @property
    def is_code(self) -> bool:
        return self.json.get("cell_type") == "code"

    @property
    def is_answer(self) -> bool:
        return self.kind in ("solution", "manual")

    @property
    def is_graded(self) -> bool:
        return self.kind in ("manual", "test", "task")

    @property
    def is_locked(self) -> bool:
        return self.kind in ("read-only", "test", "task")

    def fault(self, problem: str) -> UsageError:
        called = f" ('{self.grade_id}')" if self.grade_id else ""
        return UsageError(f"{self.where}, cell {self.number}{called}: {problem}")


def flags_of(cell: dict[str, Any]) -> dict[str, Any]:
    metadata = cell.get("metadata")
    flags = metadata.get("nbgrader") if isinstance(metadata, dict) else None
    return flags if isinstance(flags, dict) else {}


def kind_of(flags: dict[str, Any]) -> Kind:
    if flags.get("solution"):
        return "manual" if flags.get("grade") or flags.get("task") else "solution"
    if flags.get("task"):
        return "task"
    if flags.get("grade"):
        return "test"
    return "read-only" if flags.get("locked") else "plain"


def read_cells(path: Path, notebook: dict[str, Any]) -> list[MarkedCell]:
    cells = [_read(MarkedCell(str(path), n, cell)) for n, cell in enumerate(notebook["cells"], 1)]
    first: dict[str, int] = {}
    for cell in cells:
        if cell.grade_id and (other := first.setdefault(cell.grade_id, cell.number)) != cell.number:
            raise cell.fault(f"cell {other} has the same id. Give one of them another.")
    return cells


def _read(cell: MarkedCell) -> MarkedCell:
    source, flags = cell.json.get("source", ""), flags_of(cell.json)
    lines = source if isinstance(source, list) else [source]
    is_typed = cell.json.get("cell_type") in ("code", "markdown", "raw")
    if not (is_typed and all(isinstance(line, str) for line in lines)):
        raise cell.fault("it has no type or no text. Save the notebook again from Jupyter.")
    cell.text, cell.kind = unix_lines("".join(lines)), kind_of(flags)
    version = flags.get("schema_version", 0)
    if version not in range(_NEWEST_SCHEMA + 1):
        raise cell.fault(
            f"its nbgrader metadata has version {version}, and only those to {_NEWEST_SCHEMA} "
            "are known. Save it with nbgrader 0.9."
        )
    if cell.kind != "plain":
        cell.grade_id = str(flags.get("grade_id") or "")
    if cell.is_graded:
        if not cell.grade_id:
            raise cell.fault("it is graded but has no id. Give it one in nbgrader's toolbar.")
        cell.points = _points(cell, flags.get("points", None if version else 0), version)
    if cell.kind == "test" and not cell.is_code:
        raise cell.fault("a test must be code. Make it a manually graded answer or task.")
    return cell


def _points(cell: MarkedCell, stated: Any, version: int) -> float:
    try:
        points = float(0 if stated == "" else stated)
    except (TypeError, ValueError):
        points = math.nan
    if not math.isfinite(points) or (points < 0 and version):
        raise cell.fault(f"its points are {stated!r}. Give a number that is 0 or more.")
    return max(points, 0)
