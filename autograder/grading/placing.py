"""Where each question is in a student's notebook, whether it was set by a spec or by a source."""

import re
from dataclasses import dataclass, field

from ..core.marking.assignment import Assignment
from ..sources.arranging import arrange
from ..submissions.code import Code
from ..submissions.notebooks import Notebook
from ..submissions.written import WrittenAnswer, written_answers


@dataclass
class Placed:
    """Its cells are indices among the code cells, and each mapping is by a part's name."""

    notebook: Notebook
    sources: list[str]  # what is run for each code cell
    written: dict[str, WrittenAnswer]
    stands: dict[str, int] = field(default_factory=dict)  # the cell after which its tests run
    own_cells: dict[str, list[int]] = field(default_factory=dict)
    untouched: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    written_at: dict[str, int] = field(default_factory=dict)  # a source's, among all the cells

    def own_code(self, name: str) -> str:
        return "\n".join(self.notebook.code[cell].source for cell in self.own_cells.get(name, []))


def place(assignment: Assignment, notebook: Notebook) -> Placed:
    if not assignment.source:
        return _in_a_handout(assignment, notebook)
    found = arrange(assignment.source, notebook)
    parts = assignment.parts()
    return Placed(
        found.notebook,
        list(found.sources),
        dict(found.written),
        dict(found.stands),
        {part.name: list(found.own_cells.get(e.name, [])) for e, part in parts},
        {part.name for e, part in parts if e.name in found.untouched},
        list(found.notes),
        dict(found.written_at),
    )


def _in_a_handout(assignment: Assignment, notebook: Notebook) -> Placed:
    """A test stands at its exercise's check, unless what it reads is assigned later still."""
    prompts = {part.name: part.prompt for _, part in assignment.parts() if part.by_hand}
    code = Code(notebook)
    placed = Placed(notebook, code.sources, written_answers(notebook, prompts))
    for name in (name for name in prompts if name not in placed.written):
        placed.notes.append(
            f"The line that opens the answer to `{name}` is gone from the notebook."
        )
    for exercise, part in (pair for pair in assignment.parts() if pair[1].tests):
        names = {name for test in part.tests for name in test.reads} - exercise.given.keys()
        own = sorted({statement.cell for name in names for statement in code.assigning(name)})
        check = re.compile(rf"grader\.check\(.{exercise.shown_name}\b")
        checks = [cell for cell, source in enumerate(code.sources) if check.search(source)]
        placed.own_cells[part.name] = own
        placed.stands[part.name] = max([*checks, *own]) if checks else len(code.cells) - 1
        if names and not any(map(code.answering, names)):
            placed.untouched.add(part.name)
    return placed
