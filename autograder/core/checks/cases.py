"""The test cases of one exercise, for the test files of a release.

An Otter case passes or fails for fixed points. Otter runs a test file afresh at each check, so
the answers are marked first and the cases made to fit: one passes for the points earned, and one
fails for the points lost.
"""

import functools
import json
import pkgutil
import sys
import traceback
from dataclasses import dataclass
from typing import Any

from ..answers import Plain, Request, is_missing
from ..answers.capture import capture
from ..marking.assignment import Assignment
from ..marking.given import changed_given
from ..marking.kinds import request_for
from ..marking.sheet import mark_sheet
from ..marking.typed_id import ID_VARIABLE, typed_id
from .public import faults

_NOT_COVERED = (
    "These checks look at form only. They do not know the right values and do not read written "
    "answers, so passing is not full marks."
)
_CHECKS_OF_EVERYTHING = {"check_all", "check_if_not_already_checked"}
_at_check_cell: dict[str, Plain] = {}
_last_marked: dict[str, Plain] = {}  # for follow-through into later exercises


@dataclass(frozen=True)
class Case:
    title: str
    passed: bool
    message: str | None
    points: float = 0
    hidden: bool = False


def _namespace() -> dict[str, Any]:
    return vars(sys.modules["__main__"])


def form_cases(view: str) -> list[Case]:
    found = faults(json.loads(view), _namespace())
    cases = [Case(name, not fault, fault or None) for name, fault in found]
    return [*cases, Case("Note", True, _NOT_COVERED)]


@functools.cache
def _assignment() -> Assignment:
    return Assignment.from_json(json.loads(pkgutil.get_data(__package__, "key.json") or b""))


def marked_cases(name: str, visibility: str | None) -> list[Case]:
    """`visibility` is None on a practice sheet."""
    hidden = visibility not in (None, "visible")
    assignment = _assignment()
    exercise = next(exercise for exercise in assignment.exercises if exercise.name == name)
    requests = [request_for(name, part) for part in exercise.automatic_parts]
    requests += [Request(given, name) for given in exercise.given]
    answers = {
        request.name: capture(_namespace().get(request.name), request) for request in requests
    }
    student_id = typed_id(_namespace().get(ID_VARIABLE))
    if assignment.release and not student_id:
        empty = (
            "missing, 0 of {:g}. `student_id` is empty, so there are no numbers to mark against."
        )
        return [
            Case(p.name, False, empty.format(p.points), p.points, hidden)
            for p in exercise.automatic_parts
        ]
    if visibility:
        answers = _values_that_count(answers)
    _last_marked.update(answers)
    keys = assignment.keys(assignment.variant_for(student_id))
    keys = keys[: assignment.exercises.index(exercise) + 1]
    # This also shows up a handout from another release.
    cases = [Case("Given data", False, warning) for warning in changed_given(keys[-1:], answers)]
    if visibility == "hidden":  # Otter would tell the student that all cases passed.
        cases.append(Case("Marks", False, "Your marks are not shown here."))
    for mark in mark_sheet(keys, _last_marked)[-len(exercise.parts) :]:
        part, earned = mark.part, mark.score or 0
        if part.by_hand:
            continue
        message = f"{mark.status}, {earned:g} of {part.points:g}. {mark.feedback}"
        if earned:
            cases.append(Case(part.name, True, message, earned, hidden))
        if earned < part.points:
            title = f"{part.name} (the rest)" if earned else part.name
            cases.append(Case(title, False, message, part.points - earned, hidden))
    return cases


def _values_that_count(now: dict[str, Plain]) -> dict[str, Plain]:
    """Otter keeps an exercise's last result, which is that of the closing check of everything."""
    callers = {frame.f_code.co_name for frame, _ in traceback.walk_stack(None)}
    if not callers & _CHECKS_OF_EVERYTHING:
        _at_check_cell.update({name: value for name, value in now.items() if not is_missing(value)})
    return {name: _at_check_cell.get(name, value) for name, value in now.items()}
