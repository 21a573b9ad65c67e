"""The answers that a person marks, from the cells of a source's hand-marked parts."""

import itertools
from collections.abc import Iterable, Sequence

from ..submissions.saved_outputs import with_pictures_named
from ..submissions.written import WrittenAnswer, shortened
from .arranging_slots import Slot
from .model import SourceCell


def written_in(slots: Sequence[Slot], cells: Sequence[SourceCell]) -> dict[str, WrittenAnswer]:
    marked = [cell for cell in cells if cell.part and cell.role != "test"]
    with_cells = {cell.part for cell in marked if cell.role == "solution"}
    questions = {cell.part: cell.question for cell in marked}
    return {
        part: _answer(slots, part, question) if part in with_cells else _task(slots, part, question)
        for part, question in questions.items()
    }


def _is_of(cell: SourceCell | None, part: str) -> bool:
    return bool(cell and cell.part == part and cell.role != "test")


def _answer(slots: Sequence[Slot], part: str, question: str) -> WrittenAnswer:
    inside, outside = [], []
    above = None
    for slot in slots:
        above = slot.origin or above
        if _is_of(slot.origin, part):
            inside.append(slot)
        elif slot.origin:
            continue
        elif _is_of(slot.copy_of, part) and (_is_of(above, part) or slot.question == question):
            inside.append(slot)
        elif _is_of(above, part) or (slot.question == question and not (above and above.part)):
            outside.append(slot)
    return WrittenAnswer(_joined(inside), _joined(outside))


def _task(slots: Sequence[Slot], part: str, question: str) -> WrittenAnswer:
    """A task's answer, which has no cell of its own.

    It is the work below the task; or else that just above, unless a person marks that too.
    """
    below = itertools.dropwhile(lambda slot: not _is_of(slot.origin, part), slots)
    work = itertools.takewhile(lambda s: not s.origin or s.origin.part in ("", part), below)
    above = itertools.takewhile(lambda slot: not _is_of(slot.origin, part), slots)
    last = [question, *(slot.question for slot in above if slot.question)][-1]
    earlier = [slot for slot in slots if slot.is_of(last)]
    is_marked_apart = any(
        s.origin and s.origin.role == "solution" and s.origin.part for s in earlier
    )
    return WrittenAnswer(_joined(work) or ("" if is_marked_apart else _joined(earlier)), "")


def _joined(slots: Iterable[Slot]) -> str:
    cells = (slot.cell for slot in slots if slot.has_own_text)
    texts = (
        f"````python\n{cell.source.strip()}\n````" if cell.is_code else with_pictures_named(cell)
        for cell in cells
    )
    return shortened("\n\n".join(dict.fromkeys(map(str.strip, texts))))
