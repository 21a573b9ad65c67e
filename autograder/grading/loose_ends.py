"""What a run of `grade` settles besides marks, each with its warnings for the instructor."""

import itertools
from collections.abc import Iterator

from ..core.marking.assignment import Assignment
from ..core.text import count, listed
from ..identity.register import Settlement
from ..identity.student import Student
from ..results.record import SubmissionResult
from ..results.store import Store
from .intake import Intake
from .lateness import judge_lateness
from .options import GradeOptions
from .settings import Settings

_MOST_NAMED = 5


def settle_times(intake: Intake, settings: Settings) -> Iterator[str]:
    policy, untimed = settings.policy(), []
    for student in intake.settled.students:
        judge_lateness(student, attempts := intake.attempts[student.key], policy)
        if policy and not any(attempt.late for attempt in attempts):
            untimed.append(student)
    if untimed:
        whom = f"{len(untimed)} of {len(intake.attempts)}"
        yield f"No submission time is known for {whom}, so they have no penalty: {_named(untimed)}."
    known = {name.casefold() for student in intake.settled.students for name in student.names}
    known |= {n.casefold() for p in settings.roster for n in (*p.ids, p.lms_id, p.counter, p.name)}
    for name in (name for name in settings.late.extension if name.casefold() not in known):
        yield f"The extension of '{name}' fits nobody now. Give it again under their new name."


def set_aside_the_record(store: Store, name: str) -> str:
    folders = (store.folder / "earlier" / f"{name}-{number}" for number in itertools.count(1))
    store.copy_to(folder := next(folder for folder in folders if not folder.exists()))
    return (
        f"{store.folder} held the results of '{name}', which these replace. Those are now in "
        f"{folder}, a results folder like any other."
    )


def set_aside_the_unfiled(
    store: Store, intake: Intake, assignment: Assignment, edited: dict[str, str]
) -> list[str]:
    """An earlier format kept no files, so its attempts cannot be marked again by themselves."""
    names, stuck = [part.name for _, part in assignment.parts()], []
    for student in intake.settled.students if edited else ():
        for attempt in (a for a in intake.attempts[student.key] if not a.content):
            old = store.automatic_result(student.key, attempt.id)
            if not (old and old.parts):
                continue
            if [part.name for part in old.parts] != names:
                old = SubmissionResult(student=student.label, file=old.file, status="error")
            old.key, old.attempt = student.key, attempt.id
            outdated = "It was marked against earlier specs. Name its file to mark it again."
            old.warnings = list(dict.fromkeys([*old.warnings, outdated]))
            store.stage(old)
            stuck.append(student)
    told = f"Stored by an earlier version without files, and so not marked again: {_named(stuck)}."
    return [told] if stuck else []


def absences(settled: Settlement, options: GradeOptions) -> Iterator[str]:
    if settled.dropped:
        yield (
            f"Dropped from the results, since their files are gone: {_named(settled.dropped)}. "
            "Their work and marks are kept: 'autograder attempts --restore' puts one back."
        )
    if removed := [student for student in settled.arrived if student.is_removed]:
        yield f"Kept, but left out until 'autograder attempts --restore': {_named(removed)}."
    if settled.kept and options.paths and not options.add:
        yield f"Not among these files, and marked from the record: {_named(settled.kept)}."


def judged_groups(store: Store) -> set[str]:
    """But for those that the course keeps, which may now be marked right."""
    own = {group for group, judgement in store.judgements().items() if not judgement.is_kept}
    parts = (part for result in (store.results() if own else ()) for part in result.parts)
    return own.intersection(part.group for part in parts if part.by_group)


def _named(students: list[Student]) -> str:
    names = [student.label for student in students]
    shown = [*names[:_MOST_NAMED], "others"] if names[_MOST_NAMED:] else names
    return f"{count(len(names), 'student')} ({listed(shown)})"
