"""The cell that each mark concerns, as its place among all the notebook's cells."""

from collections.abc import Iterable, Mapping

from ..core.marking.marks import Mark
from ..markers import ANSWER_END_PATTERN, answer_start_pattern
from ..submissions.code import Code
from ..submissions.notebooks import Notebook


def cells_of(
    marks: Iterable[Mark], notebook: Notebook, code: Code, own_cells: Mapping[str, list[int]]
) -> dict[str, int]:
    """By part. One that nothing in the notebook answers or asks for is left out."""
    code_cells = [place for place, cell in enumerate(notebook.cells) if cell.is_code]
    found = {}
    for mark in marks:
        name = mark.part.name
        if own_cells.get(name):
            places = [code_cells[own_cells[name][-1]]]
        elif mark.part.by_hand:
            places = _answer_box(name, notebook)
        else:
            own = [statement.cell for statement in code.answering(name) or code.assigning(name)]
            # The value that counts is not always the last.
            counting = [cell for cell in own if mark.position and cell <= mark.position[0]]
            numbers = counting or own or (mark.position or ())[:1]
            places = [code_cells[number] for number in numbers if 0 <= number < len(code_cells)]
        if places:
            found[name] = places[-1]
    return found


def _answer_box(name: str, notebook: Notebook) -> list[int]:
    """The cell that opens it and, if it is not closed there, the one after."""
    opening = answer_start_pattern([name])
    for place, cell in enumerate(notebook.cells):
        if name in cell.source and (start := opening.search(cell.source)):
            rest = cell.source[start.end() :]
            is_here = rest.strip() or ANSWER_END_PATTERN.search(rest)
            return [place if is_here else min(place + 1, len(notebook.cells) - 1)]
    return []
