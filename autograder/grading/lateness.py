"""When each student submitted, and under which late options a run is graded."""

from typing import Any

from ..core.errors import UsageError
from ..core.text import code
from ..gradebook.late import LatePolicy, named_zone, read_due
from ..identity.register import Settlement
from ..identity.student import Student
from ..results.record import Lateness, SubmissionResult
from ..results.store import Store
from ..rosters.roster import Person
from ..times import read_time
from .options import GradeOptions

_RULES = ("due", "grace", "late_penalty", "late_cap", "lms_zone")


def late_options(options: GradeOptions, earlier: Store | None) -> dict[str, Any]:
    """Files that are added are judged by the rules of those that are there."""
    given = {name: getattr(options, name) for name in _RULES}
    stored = earlier.fact("late") if earlier and options.add else None
    if stored and stored["due"]:
        is_given = options.due or options.grace or options.late_penalty or options.lms_zone
        if is_given and given != {name: stored[name] for name in _RULES}:
            raise UsageError(
                f"The results in {options.out} were graded with other late options. With --add, "
                "leave them out to use those; to change them, grade the whole class again."
            )
        return dict(stored, extension={**stored["extension"], **options.extension})
    if not options.due and (
        options.grace or options.late_penalty or options.extension or options.lms_zone
    ):
        raise UsageError("Late work is measured from a due time. Add --due TIME.")
    return given | {"extension": dict(options.extension)}


def late_policy(late: dict[str, Any], roster: list[Person]) -> LatePolicy | None:
    if not late["due"]:
        return None
    zone = named_zone(late["lms_zone"]) if late["lms_zone"] else None
    due, penalty, cap = read_due(late["due"]), late["late_penalty"], late["late_cap"]
    return LatePolicy(due, late["grace"], penalty, cap, late["extension"], zone, roster)


def take_time(student: Student, result: SubmissionResult, settled: Settlement) -> None:
    """From the download or the roster. A file that has none, being repaired, keeps the old one."""
    people = settled.matches.people.get(student.label, [])
    times = [student.sender.time if student.sender else "", *(p.submitted for p in people)]
    own, before = next((time for time in times if time not in ("", "-")), ""), student.submitted
    now, then = read_time(own), read_time(before)
    if before and not own and result.traces != student.traces:
        student.warnings.append(f"It has no time, so the earlier file's is used: {code(before)}.")
    elif now and then and bool(now.tzinfo) == bool(then.tzinfo) and now < then:
        student.warnings.append(f"It is older than the attempt of {code(before)} that it replaces.")
    student.submitted = own or before


def judge_lateness(student: Student, policy: LatePolicy | None) -> Lateness | None:
    flagged = bool(student.sender and student.sender.late)
    late, warning = None, "The LMS flags it as late." * flagged
    if policy:
        late, warning = policy.judge(student.names, student.submitted, flagged, student.people)
    student.warnings += filter(None, [warning])
    return late
