"""Read a source notebook in nbgrader's markup."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from .autotest import expand_autotests
from .model import Question, Source, SourceCell, SourcePart
from .nbgrader_cells import MarkedCell, flags_of, kind_of, read_cells
from .nbgrader_config import read_settings
from .nbgrader_files import files_beside
from .nbgrader_handout import handout_of
from .nbgrader_regions import Texts, texts_of
from .nbgrader_tests import tests_of
from .otter_questions import python_name

_HEADING = re.compile(r"(?m)^#{1,6} +(\S.*)")
_MADE_UP_ID = re.compile(r"cell-[0-9a-f]{8,}|")


def is_nbgrader(notebook: dict[str, Any]) -> bool:
    return any(kind_of(flags_of(cell)) != "plain" for cell in notebook["cells"])


def read_nbgrader(path: Path, notebook: dict[str, Any]) -> Source:
    marked, settings = read_cells(path, notebook), read_settings(path)
    if not any(cell.is_graded for cell in marked):
        raise UsageError(f"{path} has no graded cell. Mark a test or an answer with its points.")
    # Faulty markup is reported before anything is run.
    files = files_beside(path, "\n".join(texts_of(cell, settings).whole for cell in marked))
    kernel = notebook.get("metadata", {}).get("kernelspec")
    name = kernel.get("name") if isinstance(kernel, dict) else None
    expand_autotests(path, str(name or "python3"), marked, files)
    texts = [texts_of(cell, settings) for cell in marked]
    taken = {cell.grade_id for cell in marked}
    cells = [_source_cell(cell, text, taken) for cell, text in zip(marked, texts, strict=True)]
    names: set[str] = set()
    questions = [
        _question(number, run, cells, texts, names) for number, run in enumerate(_runs(marked), 1)
    ]
    prose = "\n".join(cell.handed_out or "" for cell in cells if not cell.is_code)
    title = heading[1].strip() if (heading := _HEADING.search(prose)) else path.stem
    handout = handout_of(path.stem, marked, cells)
    return Source(path.stem, "nbgrader", title, cells, questions, handout, files)


def _source_cell(cell: MarkedCell, texts: Texts, taken: set[str]) -> SourceCell:
    own = str(cell.json.get("id", ""))
    is_usable = re.fullmatch(r"[\w-]{5,64}", own, re.ASCII) and own not in taken
    taken.add(known_as := cell.grade_id or (own if is_usable else f"handed-{cell.number}"))
    return SourceCell(
        cell.number,
        cell.is_code,
        "solution" if cell.is_answer else "test" if cell.kind == "test" else "given",
        texts.whole,
        texts.handed_out,
        id=known_as,
        is_locked=cell.is_locked,
    )


def _runs(cells: Sequence[MarkedCell]) -> list[list[MarkedCell]]:
    """Solution cells with the graded cells after them. Prose answers and tasks stand alone."""
    runs: list[list[MarkedCell]] = []
    current: list[MarkedCell] = []
    for cell in cells:
        if not (cell.is_answer or cell.is_graded):
            continue
        if cell.kind == "task" or not cell.is_code:
            runs.append([cell])
        elif not current or (cell.is_answer and current[-1].is_graded):
            runs.append(current := [cell])
        else:
            current.append(cell)
    return [run for run in runs if run[-1].is_graded]


def _question(
    number: int,
    run: list[MarkedCell],
    cells: list[SourceCell],
    texts: list[Texts],
    names: set[str],
) -> Question:
    first = run[0]
    is_named = not _MADE_UP_ID.fullmatch(first.grade_id)
    title = first.grade_id if is_named else f"Question {number}"
    parts = []
    for cell in run:
        if not cell.is_graded:
            continue
        part = SourcePart(python_name(cell.grade_id, names), cell.grade_id, cell.points)
        its = texts[cell.number - 1]
        if cell.kind == "test":
            above = [other.text for other in cells[: cell.number - 1] if other.is_code]
            part.tests = tests_of(cell, its, above)
        elif its.mark_scheme and cell.points:
            part.header = {"model_answer": its.mark_scheme}
        cells[cell.number - 1].part = part.name
        parts.append(part)
    label = first.grade_id if is_named else f"question_{number}"
    name = parts[0].name if is_named and first.is_graded else python_name(label, names)
    members = {cell.number for cell in run}
    for own in cells[first.number - 1 : run[-1].number]:
        if own.number in members or (own.role == "given" and not own.part):
            own.question = name
    asked = (c for c in reversed(cells[: first.number]) if c.role == "given" and not c.is_code)
    return Question(name, title, next((c.handed_out or "" for c in asked), "") or title, parts)
