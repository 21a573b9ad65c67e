"""`autograder validate`: prove a course sound before students meet it."""

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..course.loading import Course
from ..course.sheets import JOINER
from ..course.variants import varies, with_variants
from ..files import write_file
from ..grading.pipeline import Grading
from ..release.handouts import handout, solution_notebook
from ..results.record import SubmissionResult
from ..running.runner import Runner
from ..submissions.discovery import discover
from .leaks import leaks
from .probes import cautions, probe, probe_routes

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


def validate(course: Course, name: str, runner: Runner, variants: int) -> Finding:
    """Check one set or exercise. Whatever is wrong with it is reported, and never raised."""
    finding = Finding(name)
    try:
        assignment = course.assignment(name)
        finding.problems += [*_notebooks(assignment, runner), *leaks(assignment)]
        for key in assignment.keys():
            finding.problems += probe(key)
            finding.warnings += cautions(key)
        finding.problems += probe_routes(assignment.keys(), _answer_names(course, assignment))
        if variants and any(map(varies, assignment.exercises)):
            finding.problems += _variants(assignment, variants, runner)
            finding.name += f" ({variants} variants)"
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


def _variants(assignment: Assignment, count: int, runner: Runner) -> Iterator[str]:
    try:
        drawn = with_variants(assignment, count, "validate")
    except UsageError as error:
        yield str(error)
        return
    for exercise in filter(varies, drawn.exercises):
        for index in range(count):
            problems = list(probe(drawn.key(exercise, index), is_variant=True))
            yield from (f"variant {index + 1}, {problem}" for problem in problems)
            if problems:
                break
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
        grading = Grading(assignment, runner, jobs=2)
        results = grading.results(discover([Path(folder)], "", grading.limits).submissions)
        return sorted(results, key=lambda result: result.student)


def _lost_marks(result: SubmissionResult, what: str) -> Iterator[str]:
    yield from (f"{what}: {warning}" for warning in result.warnings)
    for part in result.parts:
        if not part.written and part.status != "correct":
            yield f"{part.name}: {what}'s answer is {part.status}. {part.feedback}"
