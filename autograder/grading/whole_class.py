"""Grade a class into a results folder."""

import contextlib
from dataclasses import dataclass, field

from .. import __version__
from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..identity.register import Register, Settlement
from ..identity.shared_ids import warn_of_shared_ids
from ..reports import ci
from ..reports.publish import publish
from ..reports.summary import Summary
from ..results.changes import changes, edits
from ..results.database import FILE_NAME
from ..results.deriving import is_empty_hand_in
from ..results.facts import Isolation
from ..results.store import Store
from ..running.runner import Runner
from ..submissions.discovery import Discovery, Submission, discover
from .alike import similar_facts
from .grouping import Grouping
from .intake import Intake, settle_owners, take_in
from .loose_ends import (
    absences,
    judged_groups,
    set_aside_the_record,
    set_aside_the_unfiled,
    settle_times,
)
from .options import GradeOptions, Progress
from .pipeline import Grading
from .receiving import as_submission
from .regrading import GradingBasis, check_may_join, choose_basis
from .settings import Settings, settings_for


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
        earlier = store.assignment()
        edited = edits(earlier, assignment) if earlier else {}
        _mark_attempts(store, intake, grading, options.add and not edited, progress)
        if options.add:
            grading.not_enforced.update((store.fact("isolation") or {}).get("not_enforced", []))
        warnings = [
            *plan.basis.warnings,
            *settle_times(intake, settings),
            *absences(settled, options),
            *set_aside_the_unfiled(store, intake, assignment, edited),
        ]
        if earlier and plan.is_afresh:
            warnings.append(set_aside_the_record(store, earlier.name))
        judged = judged_groups(store) if earlier else set()
        changed = _revise(store, plan, intake, grading.isolation(), edited)
        for group in sorted(judged and judged - judged_groups(store)):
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
    elif is_afresh and not options.may_be_empty:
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
            is_work = result.parts and not is_empty_hand_in(result)
            if last_named.get(student.key) == result.attempt and is_work:
                student.traces, student.typed_id = result.traces, result.student_id or ""
            store.stage(result)
            advance()
    Grouping(store, grading.assignment, grading.limits).assign_all()
    warn_of_shared_ids(intake.settled.students)


def _revise(
    store: Store, plan: _Plan, intake: Intake, isolation: Isolation, edited: dict[str, str]
) -> list[str]:
    """Put the run into the record, all at once. Returns the lines of changes.txt."""
    assignment, settings, settled = plan.basis.assignment, plan.settings, plan.settled
    counted = [student for student in settled.students if not student.is_removed]
    facts = settings.as_facts() | {
        "engine": __version__,
        "isolation": isolation,
        "no_submission": [person.label for person in settled.matches.absent],
        "no_student": [s.label for s in counted if settings.roster and not s.people],
        "ignored_files": plan.found.ignored,
        "course": plan.basis.course,
        "roster_knows": intake.roster_knows,
    }
    is_first, before = not store.assignment(), store.register()
    with store.revising():
        store.finish(assignment, settled, intake.attempts, edited, plan.is_afresh)
        store.keep_facts(facts)
        store.keep_facts(similar_facts(store, assignment))
        if is_first:
            return []
        changed = changes(store, before, settled, edited)
        store.keep_changes(f"grade ({'; '.join(settings.in_words())})", changed)
    return changed
