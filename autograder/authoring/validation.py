"""`autograder validate`: prove a course sound before students meet it."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..course.loading import Course
from ..errors import UsageError
from ..files import write_file
from ..grading.pipeline import Grading
from ..marking.assignment import Assignment
from ..release.notebooks import handout, solution_notebook
from ..running.runner import Runner
from ..submissions.discovery import discover
from .leaks import leaks
from .probes import probe


def validate(
    course: Course, names: Sequence[str], runner: Runner
) -> Iterator[tuple[str, list[str]]]:
    """Each thing that was checked, with its problems. An unusable spec raises UsageError."""
    for name in names:
        course.folder.check_known(name)
    for name in course.folder.exercises:
        course.exercises([name])
    try:
        course.exercises(list(course.folder.exercises))
    except UsageError as clash:
        yield "names", [str(clash)]
        return
    yield "names", []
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
        yield name, problems


def _notebooks(assignment: Assignment, runner: Runner) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        write_file(Path(folder, "solution.ipynb"), solution_notebook(assignment))
        write_file(Path(folder, "handout.ipynb"), handout(assignment))
        grading = Grading(assignment, runner)
        results = list(grading.results(discover([Path(folder)], "", grading.limits).submissions))
    empty, solution = sorted(results, key=lambda result: result.student)
    for warning in solution.warnings:
        yield f"the solution notebook: {warning}"
    for part in solution.parts:
        if not part.written and part.status != "correct":
            yield f"{part.name}: the solution notebook's answer is {part.status}. {part.feedback}"
    if empty.score != 0:
        yield f"the untouched handout scores {empty.score}. {' '.join(empty.warnings)}"
