"""Grade a class into a results folder."""

import contextlib
import dataclasses
from dataclasses import dataclass, field

from .. import __version__
from ..core.marking.assignment import Assignment
from ..core.text import count, listed
from ..files import write_file
from ..identity.register import Settlement
from ..identity.settling import settle
from ..identity.shared_ids import warn_of_shared_ids
from ..identity.student import Student, Traces, digest
from ..reports import ci
from ..reports.publish import publish
from ..reports.summary import Summary
from ..results.changes import changes
from ..results.store import FILE_NAME, Store
from ..rosters.roster import Person, Roster
from ..running.runner import Runner
from ..submissions.discovery import Submission, discover
from ..submissions.lms import return_address
from .alike import similar_facts
from .lateness import judge_lateness, late_options, late_policy, take_time
from .options import CHANGES_FILE, GradeOptions, Progress
from .pipeline import Grading
from .regrading import check_may_join, choose_basis, relative_path
from .traces import read_traces

_MOST_NAMED = 5


@dataclass
class GradedClass:
    assignment: Assignment
    summary: Summary
    changes: list[str]
    reused: int
    warnings: list[str] = field(default_factory=list)


def grade_class(options: GradeOptions, runner: Runner, progress: Progress) -> GradedClass:
    """A wrong call raises UsageError before any notebook runs, and changes nothing."""
    with contextlib.ExitStack() as stack:
        earlier = None
        if (options.out / FILE_NAME).is_file() or options.add:
            earlier = stack.enter_context(contextlib.closing(Store(options.out)))
        basis = choose_basis(options, earlier)
        assignment = basis.assignment
        if basis.course:
            runner.protected.append(options.out / basis.course)
        roster = _roster(options, earlier)
        late = late_options(options, earlier)
        policy = late_policy(late, roster)
        found = discover(
            options.paths, assignment.name, options.limits, options.out, options.commit_times
        )
        store = earlier or stack.enter_context(contextlib.closing(Store(options.out, create=True)))
        check_may_join(options, store, assignment)
        settled = _settle(found.submissions, options, assignment, store, roster)
        if policy:
            enrolled = [name for p in roster for name in (*p.ids, p.lms_id, p.counter, p.name)]
            policy.check_extensions([*enrolled, *(n for s in settled.students for n in s.names)])

        grading = Grading(
            assignment,
            runner,
            options.limits,
            options.jobs,
            options.show_answers,
            options.require_isolation,
            options.rerun,
        )
        students = {student.label: student for student in settled.arrived}
        untimed = 0
        with progress(len(students)) as advance:
            for result in grading.results(found.submissions, store):
                student = students[result.student]
                take_time(student, result, settled)
                student.traces = result.traces if result.parts else student.traces
                student.typed_id = result.student_id or ""
                result.late = judge_lateness(student, policy)
                untimed += bool(policy and not result.late)
                store.stage(student.key, result)
                advance()
        for student in settled.kept:  # An extension may be theirs.
            result = store.automatic_result(student.key)
            result.late = judge_lateness(student, policy) if policy else result.late
            store.stage(student.key, result)
        warn_of_shared_ids(settled.students)

        changed = changes(store, assignment, settled)
        if options.add:
            grading.not_enforced.update((store.fact("isolation") or {}).get("not_enforced", []))
        facts = {
            "engine": __version__,
            "isolation": grading.isolation(),
            "no_submission": [person.label for person in settled.matches.absent],
            "no_student": [s.label for s in settled.students if roster and not s.people],
            "ignored_files": found.ignored,
            "course": basis.course,
            "late": late,
            "roster": [dataclasses.asdict(person.without_time()) for person in roster],
        }
        store.finish(assignment, settled, facts | similar_facts(store, assignment, settled))
        summary = publish(store)
        if changed:
            write_file(options.out / CHANGES_FILE, "\n".join(changed) + "\n")
        else:
            (options.out / CHANGES_FILE).unlink(missing_ok=True)
        if options.junit:
            ci.write_junit(options.junit, store.results())
    warnings = [*basis.warnings, *_dropped_warning(settled), *runner.advice()]
    if untimed:
        warnings.append(
            f"No submission time is known for {untimed} of {len(students)}, so they have no "
            "penalty."
        )
    return GradedClass(assignment, summary, changed, grading.reused, warnings)


def _roster(options: GradeOptions, earlier: Store | None) -> list[Person]:
    """The last one given is remembered, though not when each student submitted."""
    if options.roster:
        return Roster(options.roster, options.encoding).people
    stored = earlier.fact("roster") if earlier else None
    return [Person(**fields | {"ids": tuple(fields["ids"])}) for fields in stored or []]


def _settle(
    submissions: list[Submission],
    options: GradeOptions,
    assignment: Assignment,
    store: Store,
    roster: list[Person],
) -> Settlement:
    def traces(place: int) -> Traces:
        return read_traces(submissions[place], assignment, options.limits)

    origins = {o: digest(relative_path(o, options.out)) for o in {s.origin for s in submissions}}
    arrived = [
        Student(
            label=s.student,
            stem=s.student,
            file=s.label,
            sender=s.sender,
            origin=origins[s.origin],
            address=return_address(s.sender, s.label),
        )
        for s in submissions
    ]
    settled = settle(arrived, traces, store.register(), roster, options.match, options.add)
    for submission, student in zip(submissions, arrived, strict=True):
        submission.student = student.label
        submission.ids = student.ids if student.people else submission.ids
    return settled


def _dropped_warning(settled: Settlement) -> list[str]:
    if not (names := [student.label for student in settled.dropped]):
        return []
    shown = names[:_MOST_NAMED] + ["others"] * bool(names[_MOST_NAMED:])
    return [
        f"Dropped from the results: {count(len(names), 'student')} whose files were not named "
        f"({listed(shown)}). Grade those files with --add to put them back; with --add, nobody "
        "is dropped."
    ]
