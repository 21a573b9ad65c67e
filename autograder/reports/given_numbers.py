"""The numbers that a student's own handout gave them."""

import json
from typing import Any

from ..core.marking.assignment import Assignment
from ..core.spec.model import Exercise
from ..core.values import FRACTION

_LONGEST = 400
Number = tuple[str, str, str]  # the variable, its value and what it means


def given_numbers(
    assignment: Assignment, exercise: Exercise, variant: int | None
) -> tuple[Number, ...]:
    """`variant` counts from 1. Without one, the numbers that vary are not known."""
    values = assignment.key(exercise, variant and variant - 1).given
    return tuple(
        (name, _cut(_written(values[name])), given.about)
        for name, given in exercise.given.items()
        if variant or not (assignment.release and given.vary)
    )


def _written(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value[:_LONGEST]))}]"
    if isinstance(value, str) and not FRACTION.fullmatch(value):
        return json.dumps(value, ensure_ascii=False)
    return str(value)


def _cut(text: str) -> str:
    if len(text) <= _LONGEST:
        return text
    return (
        f"{text[:_LONGEST].rpartition(', ')[0] or text[:_LONGEST]}, … (the rest is in your handout)"
    )
