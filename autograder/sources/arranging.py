"""Find a source's questions in a student's copy, and say what grading runs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..submissions.names import bound_by, needed_by
from ..submissions.notebooks import Cell, Notebook
from ..submissions.written import WrittenAnswer
from .arranging_leftovers import left_behind
from .arranging_otter import checks_in, seeded, without_checks
from .arranging_slots import Slot, find_slots
from .arranging_written import written_in
from .layout import Layout, cells_of
from .model import SourceCell


@dataclass(frozen=True)
class Arranged:
    """A student's notebook, ready to run. Indexes count code cells, except in `written_at`."""

    notebook: Notebook  # the student's, with the locked cells as they were handed out
    sources: list[str]  # what grading runs for each code cell
    stands: dict[str, int]  # for each part with tests, the cell after which they run
    own_cells: dict[str, list[int]]  # for each question, the cells that answer it
    untouched: set[str]  # the questions that hold nothing of the student's
    written: dict[str, WrittenAnswer]  # for each part that a person marks
    notes: list[str]
    written_at: dict[str, int]  # for each written part, the place of its last cell among all


def arrange(layout: Layout, notebook: Notebook) -> Arranged:
    cells = cells_of(layout)
    slots, notes = find_slots([c for c in cells if c.handed_out is not None], notebook.cells)
    if not any(slot.cell.is_code for slot in slots):  # Tests need a cell to stand after.
        slots.append(Slot(Cell("", is_code=True)))
    code = [slot for slot in slots if slot.cell.is_code]
    sources = _sources(code, is_otter=layout["tool"] == "otter")
    questions = dict.fromkeys(cell.question for cell in cells if cell.question)
    own_cells = {
        question: [i for i, slot in enumerate(code) if slot.is_of(question) and _is_answer(slot)]
        for question in questions
    }
    tests: dict[str, list[SourceCell]] = {}
    for cell in cells:
        if cell.role == "test" and cell.part:
            tests.setdefault(cell.part, []).append(cell)
    stands = {
        part: _stand(its, code, sources, own_cells.get(its[0].question, []))
        for part, its in tests.items()
    }
    if layout["seed"] is not None:
        sources = [seeded(text, layout["seed"], layout["seed_variable"]) for text in sources]
    written = written_in(slots, cells)
    return Arranged(
        Notebook([slot.cell for slot in slots], notebook.metadata),
        sources,
        stands,
        own_cells,
        _untouched(slots, cells, written),
        written,
        list(dict.fromkeys(notes)),
        {s.origin.part: i for i, s in enumerate(slots) if s.origin and s.origin.part in written},
    )


def as_solution(layout: Layout) -> Notebook:
    """The instructor's own solved copy, as a student would send it."""
    cells = (c for c in cells_of(layout) if c.handed_out is not None or c.role == "solution")
    return Notebook([_as_sent(cell, _solved(cell)) for cell in cells])


def as_blank(layout: Layout) -> Notebook:
    """The untouched handout."""
    cells = cells_of(layout)
    return Notebook([_as_sent(c, c.handed_out) for c in cells if c.handed_out is not None])


def _solved(cell: SourceCell) -> str:
    is_as_handed_out = cell.role == "test" or cell.is_locked or not cell.text
    return (cell.handed_out or "") if is_as_handed_out else cell.text


def _as_sent(cell: SourceCell, text: str) -> Cell:
    return Cell(text, cell.is_code, grade_id=cell.id)


def _is_answer(slot: Slot) -> bool:
    if slot.origin and slot.origin.role == "solution":
        return True
    return slot.has_own_work


def _visible_test(slot: Slot) -> str | None:
    """The release's text of the test that this cell is, or is a plain copy of."""
    origin = slot.origin or (None if slot.has_own_work else slot.copy_of)
    is_test = origin and origin.role == "test" and (origin.text or origin.is_locked)
    return (origin.handed_out or "") if origin and is_test else None


def _sources(code: Sequence[Slot], is_otter: bool) -> list[str]:
    tests = list(map(_visible_test, code))
    sources = []
    for slot, test in zip(code, tests, strict=True):
        text = slot.origin.text if slot.origin and slot.is_replaced else slot.cell.source
        is_left_out = test is not None or (is_otter and slot.cell.is_ignored)
        sources.append("" if is_left_out else without_checks(text) if is_otter else text)
    offered = {name for test in tests if test for name in bound_by(test)}
    needed: frozenset[str] = frozenset()
    for index in reversed(range(len(code))):
        if test := tests[index]:
            sources[index] = left_behind(test, needed)
        if "*" in offered or any(name in sources[index] for name in offered):  # Parsing is slow.
            needed = needed - bound_by(sources[index]) | needed_by(sources[index])
    return sources


def _stand(
    tests: Sequence[SourceCell], code: Sequence[Slot], sources: Sequence[str], own: Sequence[int]
) -> int:
    """The index of the code cell after which one part's tests run."""
    # Otter runs a question's tests wherever its check is called, and keeps the last result.
    checks = {name for test in tests if not test.text for name in checks_in(test.handed_out or "")}
    for index, slot in reversed(list(enumerate(code))):
        if checks and checks.intersection(checks_in(slot.cell.source)):
            return index
        if slot.origin and slot.is_replaced and any(slot.origin is test for test in tests):
            # What the cell leaves behind must not overwrite a value before the test has seen it.
            return index - 1 if sources[index] and index else index
    question, number = tests[0].question, max(test.number for test in tests)
    given = [
        index
        for index, slot in enumerate(code)
        if slot.origin and slot.question == question and slot.origin.number <= number
    ]
    return max([*own, *given]) if own else len(code) - 1


def _untouched(
    slots: Sequence[Slot], cells: Sequence[SourceCell], written: dict[str, WrittenAnswer]
) -> set[str]:
    asked = {cell.question for cell in cells if cell.role == "solution" and cell.question}
    for cell in cells:
        if (answer := written.get(cell.part)) and (answer.text or answer.outside):
            asked.discard(cell.question)
    for slot in slots:
        is_answer = slot.cell.is_code or (slot.origin and slot.origin.role == "solution")
        if is_answer and slot.has_own_work:
            asked -= {slot.question, *slot.also_answers}
    return asked
