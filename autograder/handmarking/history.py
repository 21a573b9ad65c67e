"""What one tab of the marking page has changed, for undo and redo."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Protocol

from ..core.errors import UsageError
from ..results.added_items import AddedItem, added_item, set_added_item
from ..results.hand import HandMark
from ..results.record import CellComment, RubricLine

if TYPE_CHECKING:
    from .session import MarkingSession

CHANGED_ELSEWHERE = "This {} has been changed in another tab or by someone else. Reload to see it."
# Where the page goes to show a change: its `part` and `students`, and `what` it is, in words.
Place = dict[str, Any]


class Change(Protocol):
    @property
    def place(self) -> Place: ...

    def apply(self, session: "MarkingSession") -> None:
        """Make the change, inside a transaction. Raises UsageError if it no longer fits.

        Each time it writes a new decision, or a merge would bring back what was undone.
        """

    def inverse(self) -> "Change": ...


@dataclass
class History:
    """Each list holds the changes that would be applied, the next one last."""

    undo: list[Change] = field(default_factory=list)
    redo: list[Change] = field(default_factory=list)


@dataclass(frozen=True)
class MarkChange:
    place: Place
    before: dict[str, HandMark | None]  # by the student's key
    after: dict[str, HandMark | None]

    def apply(self, session: "MarkingSession") -> None:
        store, part = session.store, self.place["part"]
        for key, mark in self.before.items():
            if _without_history(store.hand_mark(key, part)) != _without_history(mark):
                raise UsageError(CHANGED_ELSEWHERE.format("mark"))
        for key, mark in self.after.items():
            store.set_hand_mark(key, part, mark and mark.renewed(store.lineage(key, part)))
            session.refresh(key)

    def inverse(self) -> "MarkChange":
        return replace(self, before=self.after, after=self.before)


def _without_history(mark: HandMark | None) -> HandMark | None:
    return mark and mark.renewed([])


@dataclass(frozen=True)
class CellCommentChange:
    place: Place
    key: str
    attempt: str
    cell: int
    before: str
    after: str

    def apply(self, session: "MarkingSession") -> None:
        blank = CellComment(cell=self.cell, text="", marker=session.marker)
        stored = session.store.cell_comments(self.key, self.attempt)
        old = next((c for c in stored if (c.cell, c.marker) == (self.cell, session.marker)), blank)
        if old.text != self.before:
            raise UsageError(CHANGED_ELSEWHERE.format("comment"))
        new = old.model_copy(update={"text": self.after, "version": old.version + 1})
        session.store.set_cell_comment(self.key, self.attempt, new)
        session.refresh(self.key)

    def inverse(self) -> "CellCommentChange":
        return replace(self, before=self.after, after=self.before)


@dataclass(frozen=True)
class RubricChange:
    place: Place
    line: RubricLine
    is_offered: bool

    def apply(self, session: "MarkingSession") -> None:
        old = added_item(session.store, self.place["part"], self.line)
        if bool(old and old.is_offered) == self.is_offered:
            state = "already" if self.is_offered else "no longer"
            raise UsageError(f"That item is {state} in the rubric. Reload to see it.")
        version = old.version + 1 if old else 0
        new = AddedItem(line=self.line, is_offered=self.is_offered, version=version)
        set_added_item(session.store, self.place["part"], new)

    def inverse(self) -> "RubricChange":
        return replace(self, is_offered=not self.is_offered)
