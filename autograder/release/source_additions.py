"""What a source's handout gains from its headers: what each answer must be, and own numbers."""

import dataclasses
import json
from typing import Any

from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ID_VARIABLE
from ..markers import METADATA_KEY, stamp
from ..sources.layout import layout_of
from ..sources.model import Source, SourceCell
from ..sources.varying import Varying, varying_data
from .given_cells import numbers_cell
from .handouts import asked_for
from .notebook_text import FOLDED, new_cell

_YOUR_ID = (
    "**You have your own numbers.** Type your student id between the quotes below, and run the "
    "cells in order. If you correct the id later, run the whole notebook again."
)


def with_additions(source: Source, assignment: Assignment) -> tuple[Source, Assignment]:
    """Both as they are, if tests and people mark every question and nothing varies."""
    assert assignment.source
    cells = list(source.cells)
    _state_forms(cells, assignment)
    if assignment.release:
        _load_numbers(cells, varying_data(source), assignment)
    if cells == source.cells:
        return source, assignment
    changed = dataclasses.replace(source, cells=cells, handout=_handout(source, cells, assignment))
    return changed, dataclasses.replace(assignment, source=assignment.source | layout_of(changed))


def _state_forms(cells: list[SourceCell], assignment: Assignment) -> None:
    """In a comment, in the last of a question's cells that the student fills in."""
    for exercise, part in assignment.parts():
        places = [
            place
            for place, cell in enumerate(cells)
            if cell.question == exercise.name and cell.role == "solution"
            if cell.is_code and cell.handed_out is not None
        ]
        if places and not (part.tests or part.by_hand):
            lines = (cells[places[-1]].handed_out or "").split("\n")
            comment = f"# {part.name}: {asked_for(assignment.key(exercise), part)}."
            lines.insert(int(lines[0].startswith("%%")), comment)  # A magic comes first.
            cells[places[-1]] = dataclasses.replace(cells[places[-1]], handed_out="\n".join(lines))


def _load_numbers(
    cells: list[SourceCell], data: dict[str, Varying], assignment: Assignment
) -> None:
    for name, item in data.items():
        loading = f"load_numbers({json.dumps(name)})\n{item.conversion}".strip()
        cell = cells[item.place]
        cells[item.place] = dataclasses.replace(
            cell,
            text=cell.text.replace(item.statement, loading),
            handed_out=(cell.handed_out or "").replace(item.statement, loading),
        )
    first = min(item.place for item in data.values())
    cells[first:first] = _opening(assignment, cells[first].number)


def _opening(assignment: Assignment, number: int) -> list[SourceCell]:
    asking = f"{stamp(assignment.name, assignment.release)}\n{ID_VARIABLE} = "
    solved, numbers = asking + json.dumps(f"{assignment.name}-solution"), numbers_cell(assignment)
    return [
        SourceCell(number, False, "given", _YOUR_ID, _YOUR_ID, id="about-your-numbers"),
        SourceCell(number, True, "given", solved, f'{asking}""', id="your-student-id"),
        SourceCell(number, True, "given", numbers, numbers, id="your-numbers"),
    ]


def _handout(source: Source, cells: list[SourceCell], assignment: Assignment) -> dict[str, Any]:
    saved = {cell["id"]: cell for cell in source.handout["cells"]}
    handed_out = []
    for cell in (cell for cell in cells if cell.handed_out is not None):
        new = new_cell("", cell.is_code, cell.id)
        new["metadata"] = FOLDED if cell.id == "your-numbers" else {}
        text = (cell.handed_out or "").splitlines(keepends=True)
        handed_out.append(saved.get(cell.id, new) | {"source": text})
    metadata = source.handout["metadata"]
    stamped = {METADATA_KEY: metadata[METADATA_KEY] | {"release": assignment.release}}
    return source.handout | {"cells": handed_out, "metadata": metadata | stamped}
