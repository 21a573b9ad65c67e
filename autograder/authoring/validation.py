"""`autograder validate`: prove a course sound before students meet it."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..course.loading import Course
from ..course.variants import varies, with_variants
from ..files import write_file
from ..grading.pipeline import Grading
from ..release.notebooks import handout, solution_notebook
from ..results.record import SubmissionResult
from ..running.runner import Runner
from ..submissions.discovery import discover
from .leaks import leaks
from .probes import probe, probe_routes

_RUN_FOR_REAL = 3


def validate(
    course: Course, names: Sequence[str], runner: Runner, variants: int
) -> Iterator[tuple[str, list[str]]]:
    """Each thing that was checked, with its problems. An unusable spec raises UsageError."""
    for name in names:
        course.folder.check_known(name)
    for name in course.folder.exercises:
        course.exercises([name])
    try:
        exercises = course.exercises(list(course.folder.exercises))
    except UsageError as clash:
        yield "names", [str(clash)]
        return
    yield "names", []
    answer_names = {part.name for exercise in exercises for part in exercise.automatic_parts}
    in_sets = {
        member for name in course.folder.sets for member in course.problem_set(name).exercises
    }
    for name in names or [
        *course.folder.sets,
        *(e for e in course.folder.exercises if e not in in_sets),
    ]:
        assignment = course.assignment(name)
        problems = [*_notebooks(assignment, runner), *leaks(assignment)]
        for exercise in assignment.exercises:
            problems += probe(assignment.key(exercise))
        problems += probe_routes(assignment.keys(), answer_names)
        if variants and any(map(varies, assignment.exercises)):
            problems += _variants(assignment, variants, runner)
            name += f" ({variants} variants)"
        yield name, problems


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
