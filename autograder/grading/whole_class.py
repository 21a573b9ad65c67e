"""Grade a class into a results folder."""

import contextlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field

from .. import __version__
from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..core.text import count, listed
from ..identity.register import Register, Settlement
from ..identity.shared_ids import warn_of_shared_ids
from ..identity.student import Student
from ..reports import ci
from ..reports.publish import publish
from ..reports.summary import Summary
from ..results.changes import changes, edits
from ..results.record import SubmissionResult
from ..results.store import FILE_NAME, Store
from ..running.runner import Runner
from ..submissions.discovery import Discovery, Submission, discover
from .alike import similar_facts
from .grouping import Grouping
from .intake import Intake, settle_owners, take_in
from .lateness import judge_lateness
from .options import GradeOptions, Progress
from .pipeline import Grading
from .receiving import as_submission
from .regrading import GradingBasis, check_may_join, choose_basis
from .settings import Settings, settings_for

_MOST_NAMED = 5


@dataclass
class GradedClass:
    assignment: Assignment
    summary: Summary
    changes: list[str]
    reused: int
    in_force: list[str]
    warnings: list[str] = field(default_factory=list)


@dataclass
class _Plan:
    """All that a run is to do, found without changing anything."""

    basis: GradingBasis
    settings: Settings
    found: Discovery
    settled: Settlement
    submissions: list[Submission]
    is_afresh: bool  # The folder holds nothing of this assignment.


def grade_class(options: GradeOptions, runner: Runner, progress: Progress) -> GradedClass:
    """A wrong call raises UsageError before any notebook runs, and changes nothing."""
    is_new = not (options.add or (options.out / FILE_NAME).is_file())
    plan = _plan(options, None) if is_new else None
    with contextlib.closing(Store(options.out, create=is_new)) as store, store.sole_writer():
        if plan is None or store.revision():  # Another run may have been quicker.
            plan = _plan(options, store)
        assignment, settings, settled = plan.basis.assignment, plan.settings, plan.settled
        if plan.basis.course:
            runner.protected.append(options.out / plan.basis.course)
        intake = take_in(store, settled, plan.submissions, options, assignment, plan.is_afresh)
        grading = Grading(
            assignment,
            runner,
            options.limits,
            options.jobs,
            options.show_answers,
            options.require_isolation,
            options.rerun,
        )
        earlier, before = store.assignment(), store.register()
        edited = edits(earlier, assignment) if earlier else {}
        _mark_attempts(store, intake, grading, options.add and not edited, progress)
        warnings = [
            *plan.basis.warnings,
            *_settle_times(intake, settings),
            *_absences(settled, options),
        ]
        if options.add:
            grading.not_enforced.update((store.fact("isolation") or {}).get("not_enforced", []))
        counted = [student for student in settled.students if not student.is_removed]
        facts = settings.as_facts() | {
            "engine": __version__,
            "isolation": grading.isolation(),
            "no_submission": [person.label for person in settled.matches.absent],
            "no_student": [s.label for s in counted if settings.roster and not s.people],
            "ignored_files": plan.found.ignored,
            "course": plan.basis.course,
            "roster_knows": intake.roster_knows,
        }
        warnings += _set_aside_the_unfiled(store, intake, assignment, edited)
        if earlier and plan.is_afresh:
            warnings.append(_set_aside_the_record(store, earlier.name))
        judged = _judged_groups(store) if earlier else set()
        with store.revising():
            store.finish(assignment, settled, intake.attempts, edited, plan.is_afresh)
            store.keep_facts(facts)
            changed = changes(store, before, settled, edited) if earlier else []
            if earlier:
                store.keep_changes(f"grade ({'; '.join(settings.in_words())})", changed)
            store.keep_facts(similar_facts(store, assignment))
        for group in sorted(judged and judged - _judged_groups(store)):
            warnings.append(f"The judgement of the group {group} fits no answer now.")
        summary = publish(store)
        if options.junit:
            ci.write_junit(options.junit, store.results())
        course = [f"the course {plan.basis.course}"] if plan.basis.course else []
        adjusted = [f"{name} adjusted ({a.remedy})" for name, a in store.adjustments().items()]
    in_force = [*settings.in_words(), *course, *adjusted]
    return GradedClass(
        assignment, summary, changed, grading.reused, in_force, warnings + runner.advice()
    )


def _plan(options: GradeOptions, store: Store | None) -> _Plan:
    basis = choose_basis(options, store)
    assignment, earlier = basis.assignment, store.assignment() if store else None
    if store:
        check_may_join(options, store, assignment)
    is_afresh = not earlier or earlier.name != assignment.name
    settings = settings_for(options, None if is_afresh else store)
    policy, found = settings.policy(), Discovery()
    if options.paths:
        found = discover(
            options.paths, assignment.name, options.limits, options.out, settings.commit_times
        )
    elif is_afresh:
        raise UsageError("No submission was named. Name notebooks, or a folder or zip of them.")
    register = store.register() if store and not is_afresh else Register()
    if "roster" in options.clear:
        for student in register.students:
            student.people, student.is_matched_by_hand = [], False
    owners = settle_owners(found.submissions, options, assignment, register, settings.roster)
    if policy:
        enrolled = [n for p in settings.roster for n in (*p.ids, p.lms_id, p.counter, p.name)]
        known = [*enrolled, *(name for student in owners[0].students for name in student.names)]
        policy.check_extensions(known, among=options.extension)
    return _Plan(basis, settings, found, *owners, is_afresh)


def _mark_attempts(
    store: Store, intake: Intake, grading: Grading, is_adding: bool, progress: Progress
) -> None:
    """Stage the result of each attempt that has files; when adding, only of those named."""
    students = {student.key: student for student in intake.settled.students}
    wanted = [
        (students[key], attempt)
        for key, attempts in intake.attempts.items()
        for attempt in attempts
        if attempt.content and (not is_adding or (key, attempt.id) in intake.named)
    ]
    submissions = (as_submission(store, student, attempt) for student, attempt in wanted)
    last_named = {s.key: a.id for s, a in wanted if (a.stem, a.origin) == (s.stem, s.origin)}
    with progress(len(wanted)) as advance:
        for result in grading.results(submissions, store):
            student = students[result.key]
            if last_named.get(student.key) == result.attempt and result.parts:
                student.traces, student.typed_id = result.traces, result.student_id or ""
            store.stage(result)
            advance()
    Grouping(store, grading.assignment, grading.limits).assign_all()
    warn_of_shared_ids(intake.settled.students)


def _settle_times(intake: Intake, settings: Settings) -> Iterator[str]:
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


def _set_aside_the_record(store: Store, name: str) -> str:
    folders = (store.folder / "earlier" / f"{name}-{number}" for number in itertools.count(1))
    store.copy_to(folder := next(folder for folder in folders if not folder.exists()))
    return (
        f"{store.folder} held the results of '{name}', which these replace. Those are now in "
        f"{folder}, a results folder like any other."
    )


def _set_aside_the_unfiled(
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


def _absences(settled: Settlement, options: GradeOptions) -> Iterator[str]:
    if settled.dropped:
        yield (
            f"Dropped from the results, since their files are gone: {_named(settled.dropped)}. "
            "Their work and marks are kept: 'autograder attempts --restore' puts one back."
        )
    if removed := [student for student in settled.arrived if student.is_removed]:
        yield f"Kept, but left out until 'autograder attempts --restore': {_named(removed)}."
    if settled.kept and options.paths and not options.add:
        yield f"Not among these files, and marked from the record: {_named(settled.kept)}."


def _judged_groups(store: Store) -> set[str]:
    """But for those that the course keeps, which may now be marked right."""
    own = {group for group, judgement in store.judgements().items() if not judgement.is_kept}
    parts = (part for result in (store.results() if own else ()) for part in result.parts)
    return own.intersection(part.group for part in parts if part.by_group)


def _named(students: list[Student]) -> str:
    names = [student.label for student in students]
    shown = [*names[:_MOST_NAMED], "others"] if names[_MOST_NAMED:] else names
    return f"{count(len(names), 'student')} ({listed(shown)})"
