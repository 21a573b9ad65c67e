"""When each attempt was submitted, and what that costs."""

from collections.abc import Sequence

from ..core.text import code
from ..gradebook.late import LatePolicy
from ..identity.student import Student
from ..results.attempts import Attempt, in_order
from ..rosters.roster import Person


def take_time_from_roster(
    attempt: Attempt, attempts: Sequence[Attempt], people: Sequence[Person]
) -> None:
    """A roster's time is that of the student's last submission, so an earlier one keeps its own."""
    time = next((p.submitted for p in people if p.submitted not in ("", "-")), "")
    is_last = attempt.arrival == max(other.arrival for other in attempts)
    if time and is_last and not (attempt.sender and attempt.sender.time):
        attempt.time = time


def judge_lateness(
    student: Student, attempts: Sequence[Attempt], policy: LatePolicy | None
) -> None:
    """An attempt with no time, such as a repaired file, takes that of the one before it."""
    time = ""
    for attempt in in_order(attempts):
        flagged = bool(attempt.sender and attempt.sender.late)
        attempt.late, attempt.warnings = None, []
        if time and not attempt.time and policy:
            attempt.warnings.append(f"It has no time, so the earlier file's is used: {code(time)}.")
        time, warning = attempt.time or time, "The LMS flags it as late." if flagged else ""
        if policy:
            attempt.late, warning = policy.judge(student.names, time, flagged, student.people)
        attempt.warnings += filter(None, [warning])
