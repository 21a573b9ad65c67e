"""When each attempt was submitted, and what that costs."""

from collections.abc import Sequence

from ..core.text import code
from ..gradebook.late import LatePolicy
from ..identity.student import Student
from ..results.attempts import Attempt, in_order
from ..results.changes import score_changes
from ..results.store import Store
from ..rosters.roster import Person
from .options import GradeOptions
from .settings import settings_for


def take_time_from_roster(
    attempts: list[Attempt],
    named: Attempt | None,
    people: Sequence[Person],
    known_up_to: int | None,
) -> str:
    """A roster's time is that of the student's last submission. Returns a warning, or nothing.

    `named` is the attempt whose file this run names. A roster that is only remembered knows the
    attempts that had arrived by `known_up_to`, and corrects no time.
    """
    time = next((p.submitted for p in people if p.submitted not in ("", "-")), "")
    if not time or any(attempt.time == time for attempt in attempts):
        return ""
    last = in_order(attempts)[-1]
    attempt = named if named and not named.time else last
    if attempt.has_own_time:
        return ""
    if known_up_to is not None and (attempt.arrival > known_up_to or any(a.time for a in attempts)):
        return ""
    if attempt.time and attempt.sender and not (named and named.id == attempt.id):
        return f"The roster has a new time, {code(time)}. If they resubmitted, grade the download."
    attempt.time = time
    return ""


def judge_lateness(
    student: Student, attempts: Sequence[Attempt], policy: LatePolicy | None
) -> None:
    """An attempt with no time, such as a repaired file, takes that of the one before it."""
    time = ""
    for attempt in in_order(attempts):
        flagged = bool(attempt.sender and attempt.sender.late)
        attempt.late, attempt.warnings = None, []
        if time and not attempt.time and policy:
            attempt.warnings.append(
                f"It has no time, so the earlier file's is used: {code(time)}. If it is not their "
                "latest work, see 'autograder attempts'."
            )
        time, warning = attempt.time or time, "The LMS flags it as late." if flagged else ""
        if policy:
            attempt.late, warning = policy.judge(student.names, time, flagged, student.people)
        attempt.warnings += filter(None, [warning])


def change_settings(store: Store, options: GradeOptions) -> None:
    """Put these settings in force, and judge each attempt's lateness again. Nothing is marked."""
    with store.sole_writer():
        settings = settings_for(options, store)
        policy = settings.policy()
        with store.revising():
            students = list(store.present())
            attempts = {student.key: store.attempts(student.key) for student in students}
            for student in students:
                judge_lateness(student, attempts[student.key], policy)
            store.take_attempts(students, attempts)
            store.keep_facts(settings.as_facts())
            what = f"settings ({'; '.join(settings.in_words())})"
            store.keep_changes(what, score_changes(store, {}))
