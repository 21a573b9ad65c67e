"""Record a decision about a part or a student. Each returns whose scores it changed."""

from collections.abc import Sequence

from ..core.errors import UsageError, suggest
from ..core.marking.assignment import Assignment
from ..core.text import count, printable
from .adjustments import Adjustment, total_points
from .changes import score_changes
from .finding import is_label
from .store import Store


def adjust_parts(store: Store, names: Sequence[str], remedy: str, reason: str) -> list[str]:
    """`remedy` is that of an Adjustment, or "undo". A part has one at a time."""
    with store.sole_writer(), store.revising():
        assignment, adjustments = store.graded_assignment(), store.adjustments()
        for name in names:
            parts = [name] if name in adjustments else _parts_named(assignment, name)
            if remedy != "undo":
                decided = {"remedy": remedy, "reason": printable(reason).strip()}
                adjustments |= dict.fromkeys(parts, Adjustment.model_validate(decided))
            elif adjustments.keys().isdisjoint(parts):
                raise UsageError(f"'{name}' is not adjusted, so there is nothing to undo.")
            else:
                adjustments = {n: kept for n, kept in adjustments.items() if n not in parts}
        if not total_points(assignment, adjustments):
            raise UsageError("That would leave no points at all. Drop fewer parts.")
        store.keep_facts({"adjustments": {n: a.model_dump() for n, a in adjustments.items()}})
        what = f"adjust {' '.join(names)} ({remedy})"
        store.keep_changes(what, changes := score_changes(store, {}))
    return changes


def _parts_named(assignment: Assignment, name: str) -> list[str]:
    """By its name or its label, or every part of an exercise."""
    labels = assignment.labels
    found = [part for part, label in labels.items() if name == part or is_label(name, label)]
    found = found or [part.name for e, part in assignment.parts() if name == e.name]
    if not found:
        raise UsageError(f"no part is named '{name}'. {suggest(name, labels)}")
    return found


def decide_for_student(store: Store, key: str, decision: str, number: int | None) -> list[str]:
    """`decision` is "pick", with the attempt's `number`, or "unpick", "remove" or "restore"."""
    with store.sole_writer(), store.revising():
        student, attempts = store.student(key), store.attempts(key)
        if number and number > len(attempts):
            raise UsageError(f"{student.label} has only {count(len(attempts), 'attempt')}.")
        if decision in ("pick", "unpick"):
            student.picked = attempts[number - 1].id if number else ""
        else:
            student.is_removed = decision == "remove"
            if decision == "restore" and any(s.key != key for s in store.present(student.label)):
                raise UsageError(f"Another student is now called {student.label}. Use --match.")
            store.set_present(key, not student.is_removed)
        store.keep_students([student])
        what = f"attempts {student.label} ({decision} {number or ''}".strip() + ")"
        store.keep_changes(what, changes := score_changes(store, {}))
    return changes
