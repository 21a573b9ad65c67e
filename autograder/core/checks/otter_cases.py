"""The test cases of one exercise, for Otter's test files.

An Otter case passes or fails for fixed points. Otter runs a test file afresh at each check, so
the answers are marked first and the cases made to fit: one passes for the points earned, and one
fails for the points lost.
"""

import functools
import traceback
from dataclasses import dataclass

from ..answers import Plain, Request, is_missing
from ..marking.assignment import Assignment
from ..marking.changed_given import changed_given
from ..marking.evidence import Evidence
from ..marking.kinds import request_for
from ..marking.sheet import mark_sheet
from .checker import NO_ID, start
from .display import line, plain
from .reading import capture_in_time
from .rows import WRITTEN
from .tested import tested

_NOT_COVERED = (
    "These checks look at form only. They do not know the right values and do not read written "
    "answers, so passing is not full marks."
)
_CHECKS_OF_EVERYTHING = {"check_all", "check_if_not_already_checked"}
_at_check_cell: dict[str, Plain] = {}
_last_marked: dict[str, Plain] = {}  # for follow-through into later exercises
_checker = functools.cache(start)


@dataclass(frozen=True)
class Case:
    title: str
    passed: bool
    message: str
    points: float = 0
    hidden: bool = False


def form_cases(name: str) -> list[Case]:
    """Each is worth a point, since `otter check` divides by their total."""
    checker = _checker()
    if checker.lacks_id():
        return [Case("Your id", False, NO_ID, 1)]
    rows = checker.rows(
        [question for question in checker.outline.questions if question.check == name]
    )
    cases = [
        Case(row.question.part.name, not row.needs_work, line(row), 1)
        for row in rows
        if row.state != WRITTEN
    ]
    return [*cases, Case("Note", True, _NOT_COVERED)]


def marked_cases(name: str, visibility: str | None) -> list[Case]:
    """`visibility` is None on a practice sheet."""
    checker, hidden = _checker(), visibility not in (None, "visible")
    assignment: Assignment | None = checker.key
    assert assignment
    exercise = next(exercise for exercise in assignment.exercises if exercise.shown_name == name)
    if checker.lacks_id():
        empty = (
            "missing, 0 of {:g}. `student_id` is empty, so there are no numbers to mark against."
        )
        parts = exercise.automatic_parts
        return [Case(p.name, False, empty.format(p.points), p.points, hidden) for p in parts]
    requests = [request_for(name, part) for part in exercise.automatic_parts if not part.tests]
    requests += [Request(given, name) for given in exercise.given]
    answers = {r.name: capture_in_time(checker.namespace.get(r.name), r) for r in requests}
    answers |= {p.name: tested(p, checker.namespace) for p in exercise.parts if p.tests}
    if visibility:
        answers = _values_that_count(answers)
    _last_marked.update(answers)
    keys = assignment.keys(assignment.variant_for(checker.student_id()))
    keys = keys[: assignment.exercises.index(exercise) + 1]
    # This also shows up a handout from another release.
    cases = [Case("Given data", False, warning) for warning in changed_given(keys[-1:], answers)]
    if visibility == "hidden":  # Otter would tell the student that all cases passed.
        cases.append(Case("Marks", False, "Your marks are not shown here."))
    evidence = {name: Evidence(answer) for name, answer in _last_marked.items()}
    for mark in mark_sheet(keys, evidence)[-len(exercise.parts) :]:
        part, earned = mark.part, mark.score or 0
        if part.by_hand:
            continue
        message = f"{mark.status}, {earned:g} of {part.points:g}. {plain(mark.feedback)}"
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
