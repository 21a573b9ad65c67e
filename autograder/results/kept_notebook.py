"""A submitted notebook as the results keep it, for the marking page."""

import itertools
import json
from dataclasses import dataclass

from ..running.run import Run
from ..submissions.notebooks import Cell, Notebook
from ..submissions.saved_outputs import Output, saved_outputs

_LONGEST_SOURCE = 100_000


@dataclass(frozen=True)
class KeptCell:
    source: str
    is_code: bool
    outputs: list[Output]  # as the student saved them
    failure: str  # what went wrong with it in grading


def keep(notebook: Notebook, run: Run) -> str:
    """The notebook's cells, saved outputs and failures, as the JSON that `read_kept` reads."""
    failures = {index: f"It {reason}." for index, reason in run.lost.items()}
    for error in run.errors:
        place = f"Line {error.line}" if error.line else "It"
        failures[error.cell] = f"{place} raised {error.type}: {error.message}"
    numbers, cells = itertools.count(), []
    for cell, outputs in zip(notebook.cells, saved_outputs(notebook), strict=True):
        failure = failures.get(next(numbers), "") if cell.is_code else ""
        cells.append((cell.source[:_LONGEST_SOURCE], cell.is_code, outputs, failure))
    return json.dumps(cells)


def read_kept(text: str | None) -> list[KeptCell]:
    return [KeptCell(*cell) for cell in json.loads(text or "[]")]


def as_notebook(cells: list[KeptCell]) -> Notebook:
    return Notebook([Cell(cell.source, cell.is_code) for cell in cells])
