"""A student's cells in order, each with the handed-out cell and the question that it is of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..submissions.names import bound_by
from ..submissions.notebooks import Cell
from .arranging_matches import ids_of, match_cells, squeezed
from .arranging_otter import without_checks
from .model import SourceCell

_MOST_PARSED = 200  # cells, in the search for one lost answer
# Lines that answer nothing. A course may have told its tool to use another stub than the usual.
_FILLER = re.compile(r"\s*(#.*|(raise NotImplementedError\b.*|pass|\.\.\.)\s*(#.*)?)?")
_PLACEHOLDER = re.compile(
    r"(?i)[\s#*_]*(your (answer|code) here|type your answer here, replacing this text\.)[\s*_]*"
    r"|\s*raise NotImplementedError(\(\))?\s*"
)


@dataclass(eq=False)
class Slot:
    cell: Cell
    origin: SourceCell | None = None  # None if the student added it
    copy_of: SourceCell | None = None  # for one that was added by copying or splitting
    question: str = ""
    also_answers: set[str] = field(default_factory=set)  # questions whose cells were merged into it

    def is_of(self, question: str) -> bool:
        return question == self.question or question in self.also_answers

    @property
    def is_replaced(self) -> bool:
        """Grading runs the release's text, whatever the student's copy holds."""
        origin = self.origin
        return bool(origin and (origin.is_locked or (origin.role == "test" and origin.text)))

    @property
    def has_own_text(self) -> bool:
        return self._differs(_PLACEHOLDER)

    @property
    def has_own_work(self) -> bool:
        """As `has_own_text`, but a comment is no work."""
        return self._differs(_FILLER if self.cell.is_code else _PLACEHOLDER)

    def _differs(self, ignored: re.Pattern[str]) -> bool:
        def telling(text: str) -> list[str]:
            lines = without_checks(text).split("\n")
            return [squeezed(n) for n in lines if n.strip() and not ignored.fullmatch(n[:200])]

        stub = self.origin or self.copy_of
        own = [] if self.is_replaced else telling(self.cell.source)
        return bool(own) and own != telling((stub.handed_out or "") if stub else "")


def find_slots(handed: Sequence[SourceCell], cells: Sequence[Cell]) -> tuple[list[Slot], list[str]]:
    """With the locked cells put back, and notes on what was amiss."""
    places = match_cells(handed, cells)
    slots = [Slot(cell) for cell in cells]
    for index, place in places.items():
        slots[place].origin = handed[index]
    _mark_copies(slots, handed)
    _give_questions(slots)
    notes = []
    lost = [cell for index, cell in enumerate(handed) if index not in places]
    for cell in lost:
        if cell.role == "solution" and not _adopt_answers(slots, cell, handed):
            notes.append(f"The answer cell {_called(cell)} could not be found.")
    for slot in slots:
        if (origin := slot.origin) and slot.is_replaced:
            notes += _restore(slot, origin)
    found = {index: slots[place] for index, place in places.items()}
    above: Slot | None = None
    for index, cell in enumerate(handed):
        if index in found:
            above = found[index]
        elif cell.is_locked:
            restored = _put_back(slots, cell, above)
            # A test may land far below, and must not take the next question's data with it.
            above = above if cell.role == "test" and _is_far(slots, above, restored) else restored
            if cell.is_code:
                notes.append(f"The read-only cell {_called(cell)} was missing, and was put back.")
    return slots, notes


def _is_far(slots: list[Slot], above: Slot | None, test: Slot) -> bool:
    """Whether answers to other questions lie between the two."""
    between = slots[slots.index(above) + 1 if above else 0 : slots.index(test)]
    return any(slot.also_answers or slot.question not in ("", test.question) for slot in between)


def _called(cell: SourceCell) -> str:
    if cell.question:
        return f"of `{cell.part or cell.question}`"
    first = (cell.handed_out or "").strip().partition("\n")[0]
    return f"that starts `{first[:40]}`"


def _mark_copies(slots: list[Slot], handed: Sequence[SourceCell]) -> None:
    by_id = {cell.id: cell for cell in handed if cell.id}
    by_text = {squeezed(cell.handed_out or ""): cell for cell in handed if cell.role != "solution"}
    by_text.pop("", None)
    for slot in slots:
        if slot.origin:
            continue
        same = (by_id[name] for name in ids_of(slot.cell) if name in by_id)
        slot.copy_of = by_text.get(squeezed(slot.cell.source)) or next(same, None)


def _give_questions(slots: list[Slot]) -> None:
    """Set each slot's question. An added cell joins the answer just above, or else the next."""
    coming = ""
    for slot in reversed(slots):
        if slot.origin and slot.origin.question and slot.origin.role != "given":
            coming = slot.origin.question
        slot.question = slot.origin.question if slot.origin else coming
    above, latest = None, ""
    for slot in slots:
        if slot.origin:
            above, latest = slot.origin, slot.origin.question or latest
        elif above and (above.role == "solution" or (above.role == "given" and above.part)):
            slot.question = above.question
        elif not slot.question:
            slot.question = latest


def _adopt_answers(slots: list[Slot], lost: SourceCell, handed: Sequence[SourceCell]) -> bool:
    """Whether other cells define what a lost answer cell should. They join its question."""
    supplied = (bound_by(cell.text) for cell in handed if cell.is_code and cell.role == "given")
    names = bound_by(lost.text).difference(*supplied) if lost.is_code else frozenset()
    own = (slot for slot in slots if slot.cell.is_code and not slot.is_replaced)
    naming = [slot for slot in own if any(name in slot.cell.source for name in names)]
    found = [slot for slot in naming[:_MOST_PARSED] if names & bound_by(slot.cell.source)]
    for slot in found:
        # Names are reused, so another question's answer counts only for those that it need not set.
        if not slot.origin:
            slot.question = lost.question
        elif names & bound_by(slot.cell.source) - bound_by(slot.origin.text):
            slot.also_answers.add(lost.question)
    return any(slot.is_of(lost.question) for slot in found)


def _restore(slot: Slot, origin: SourceCell) -> list[str]:
    text = origin.handed_out or ""
    is_changed = squeezed(slot.cell.source) != squeezed(text)
    if origin.is_code != slot.cell.is_code or (is_changed and origin.is_code):
        slot.cell = replace(slot.cell, source=text, is_code=origin.is_code)
        # The original tool may have worded a test otherwise, so a change there says little.
        if origin.role != "test":
            return [f"The read-only cell {_called(origin)} was changed, and was put back."]
    return []


def _put_back(slots: list[Slot], origin: SourceCell, above: Slot | None) -> Slot:
    """Insert a lost cell below the one that was above it; a test also below its answers."""
    place = slots.index(above) + 1 if above else 0
    if origin.role == "test":
        for index, slot in enumerate(slots[place:], place):
            is_earlier = slot.origin.number < origin.number if slot.origin else True
            if slot.is_of(origin.question) and (is_earlier or slot.also_answers):
                place = index + 1
    slot = Slot(Cell(origin.handed_out or "", origin.is_code), origin, question=origin.question)
    slots.insert(place, slot)
    return slot
