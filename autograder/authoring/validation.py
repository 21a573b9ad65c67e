"""`autograder validate`: prove a course sound before students meet it."""

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..course.loading import Course
from ..course.sheets import JOINER
from ..course.variants import from_drawn, varies, varying_groups
from ..files import write_file
from ..grading.pipeline import Grading
from ..release.handouts import handout, solution_notebook
from ..results.record import SubmissionResult
from ..running.runner import Runner
from ..submissions.discovery import discover
from .leaks import leaks
from .probes import cautions, probe, probe_consistency, probe_routes
from .variant_probes import Probed, begin_probing

_RUN_FOR_REAL = 3


@dataclass
class Finding:
    name: str
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    is_unusable: bool = False  # it could not even be loaded


def sheets_of(course: Course, names: Sequence[str]) -> list[str]:
    """The named ones; or else every set, and every exercise that no sound set holds."""
    for member in JOINER.join(names).split(JOINER) if names else []:
        course.folder.check_known(member)
    in_sets: set[str] = set()
    for name in [] if names else course.folder.sets:
        with contextlib.suppress(UsageError):
            members = course.problem_set(name).exercises
            in_sets.update(exercise.name for exercise in course.exercises(members))
    return list(names) or [
        *course.folder.sets,
        *(e for e in course.folder.exercises if e not in in_sets),
    ]


@dataclass
class Sheet:
    """One that has been loaded, and whose variants are being probed meanwhile."""

    finding: Finding
    assignment: Assignment | None = None
    probing: list[Future[Probed]] = field(default_factory=list)


def begin(
    course: Course, names: Sequence[str], variants: int, pool: ProcessPoolExecutor
) -> list[Sheet]:
    """Whatever is wrong with a set or an exercise is reported in its finding, and never raised."""
    sheets = [Sheet(Finding(name)) for name in names]
    jobs: list[tuple[Sheet, Assignment, int, int]] = []
    for sheet in sheets:
        try:
            sheet.assignment = assignment = course.assignment(sheet.finding.name)
            if variants and any(map(varies, assignment.exercises)):
                sheet.finding.name += f" ({variants} variants)"
                groups = enumerate(varying_groups(assignment))
                assignment.answers()  # A solution that fails is reported here, and only once.
                jobs += [(sheet, assignment, index, len(group)) for index, group in groups]
        except UsageError as error:
            sheet.finding.problems += error.problems
            sheet.finding.is_unusable = not sheet.assignment
    # The largest first, so that no core is left alone with one at the end.
    for sheet, assignment, index, _ in sorted(jobs, key=lambda job: -job[3]):
        sheet.probing.append(begin_probing(pool, assignment, index, variants))
    return sheets


def finish(course: Course, sheet: Sheet, runner: Runner) -> Finding:
    finding, assignment = sheet.finding, sheet.assignment
    if not assignment:
        return finding
    try:
        finding.problems += [*_notebooks(assignment, runner), *leaks(assignment)]
        for key in assignment.keys():
            finding.problems += probe(key)
            finding.warnings += cautions(key)
        finding.problems += probe_consistency(assignment.keys())
        finding.problems += probe_routes(assignment.keys(), _answer_names(course, assignment))
        groups = [future.result() for future in sheet.probing]
        finding.problems += [problem for group in groups for problem in group.problems]
        if groups and all(group.variants for group in groups):
            drawn = from_drawn(assignment, [group.variants for group in groups])
            finding.problems += _variant_notebooks(drawn, runner)
    except UsageError as error:
        finding.problems += error.problems
        finding.is_unusable = True
    return finding


def _answer_names(course: Course, assignment: Assignment) -> set[str]:
    """A route may take an answer of an exercise that is on another sheet."""
    names = {part.name for _, part in assignment.parts()}
    for name in course.folder.exercises if any(p.routes for _, p in assignment.parts()) else []:
        with contextlib.suppress(UsageError):
            names.update(part.name for part in course.exercises([name])[0].parts)
    return names


def _variant_notebooks(drawn: Assignment, runner: Runner) -> Iterator[str]:
    count = len(drawn.variants)
    ids = {drawn.variant_for(f"id{number}"): f"id{number}" for number in range(20 * count)}
    sheet = solution_notebook(drawn)
    files = {
        ids[i]: sheet.replace(f"{drawn.name}-solution", ids[i])
        for i in range(_RUN_FOR_REAL)
        if i in ids
    }
    for result in _graded(drawn, files, runner):
        yield from _lost_marks(result, f"the solution notebook of variant {result.variant}")


def _notebooks(assignment: Assignment, runner: Runner) -> Iterator[str]:
    files = {"handout": handout(assignment), "solution": solution_notebook(assignment)}
    empty, solution = _graded(assignment, files, runner)
    yield from _lost_marks(solution, "the solution notebook")
    if empty.score != 0:
        yield f"the untouched handout scores {empty.score}. {' '.join(empty.warnings)}"


def _graded(
    assignment: Assignment, files: dict[str, str], runner: Runner
) -> list[SubmissionResult]:
    with tempfile.TemporaryDirectory() as folder:
        for student, text in files.items():
            write_file(Path(folder, f"{student}.ipynb"), text)
        grading = Grading(assignment, runner, assignment.solutions.limits, jobs=2)
        results = grading.results(discover([Path(folder)], "", grading.limits).submissions)
        return sorted(results, key=lambda result: result.student)


def _lost_marks(result: SubmissionResult, what: str) -> Iterator[str]:
    yield from (f"{what}: {warning}" for warning in result.warnings)
    for part in result.parts:
        if not part.written and part.status != "correct":
            # A student is not told what a function raised, but its author must be.
            gave = f"It gave: {part.raw[:300]}" if part.raw else ""
            why = " ".join(filter(None, [part.feedback, part.review, gave]))
            yield f"{part.name}: {what}'s answer is {part.status}. {why}"
