"""Rubric items that markers add while marking. They belong to the record, not to the spec."""

from pydantic import BaseModel

from .record import RubricLine
from .store import Store


class AddedItem(BaseModel):
    """An added rubric item. A mark copies those it ticks, so withdrawing one changes no mark."""

    line: RubricLine  # Its text is plain, and its points may be negative.
    is_offered: bool = True
    version: int = 0  # It rises with each change, so that a merge takes the later one.


def added_items(store: Store) -> dict[str, list[AddedItem]]:
    """By part. Withdrawn ones keep their places, since an open page ticks by place."""
    stored = store.fact("added_items") or {}
    return {part: [AddedItem(**item) for item in items] for part, items in stored.items()}


def added_item(store: Store, part: str, line: RubricLine) -> AddedItem | None:
    return next((item for item in added_items(store).get(part, []) if item.line == line), None)


def set_added_item(store: Store, part: str, item: AddedItem) -> None:
    """Add an item, or replace the one with its line in place. Call it inside a transaction."""
    stored = store.fact("added_items") or {}
    items, new = stored.setdefault(part, []), item.model_dump()
    lines = [known["line"] for known in items]
    if new["line"] in lines:
        items[lines.index(new["line"])] = new
    else:
        items.append(new)
    store.keep_facts({"added_items": stored})
