"""What to grade against: a set or exercise of a course, a source notebook, or a release."""

import contextlib
import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.assignment import Assignment
from ..core.text import listed
from ..release.stored import find_release, read_release

if TYPE_CHECKING:
    from ..sources.model import Source


def names_source(name: str | Path) -> bool:
    """Whether it is meant as a source notebook, and not as a set, a release or a course."""
    return str(name).lower().endswith(".ipynb")


def load_source(
    path: Path, limits: Limits, numbered: Callable[[Assignment], Assignment] = lambda same: same
) -> tuple["Source", Assignment]:
    """Its solution is run, and must pass its tests, also with each variant that `numbered` adds."""
    from ..release.source_additions import with_additions
    from ..running.runner import Runner
    from ..sources.assignment import as_assignment
    from ..sources.reading import read_source
    from .proving import prove_variants, settle_tests

    source = read_source(path)
    with contextlib.closing(Runner()) as runner:
        assignment, _ = settle_tests(as_assignment(source), runner, limits)
        source, assignment = with_additions(source, numbered(assignment))
        prove_variants(assignment, runner, limits)
    return source, assignment


def load_target(name: str, course: Path | None, limits: Limits = DEFAULT_LIMITS) -> Assignment:
    if names_source(name):
        if course:
            raise UsageError(f"{name} holds its own solutions and tests. Leave out --course.")
        return load_source(Path(name), limits)[1]
    release = find_release(name)
    if release and not course:
        return read_release(release)
    if course and names_source(course):
        if not release:
            raise UsageError(
                f"--course {course} corrects a release, and {name} is not one. Name the --out "
                "folder of 'autograder generate', or the notebook in its place."
            )
        return _corrected(read_release(release), course, limits)
    from ..course.loading import Course  # A release alone needs no YAML.

    if release:
        if (released := read_release(release)).source:
            raise UsageError(
                f"{name} was generated from a notebook. Give --course the corrected notebook."
            )
        return Course(course, limits).assignment(released.name, released)
    if Path(name).name != name:
        raise UsageError(
            f"{name} is not a release. Name the --out folder of 'autograder generate'."
        )
    return Course(course, limits).assignment(name)


def _corrected(released: Assignment, path: Path, limits: Limits) -> Assignment:
    """A corrected copy may have another name than the one that students' notebooks carry."""
    if not released.source:
        raise UsageError(
            f"'{released.name}' was generated from specs. Give --course their folder, not {path}."
        )

    def as_released(today: Assignment) -> Assignment:
        if today.name != released.name and today.labels.keys() != released.labels.keys():
            raise UsageError(
                f"{path} has another name and other questions than the release of "
                f"'{released.name}'. If it is that notebook corrected, name it "
                f"{released.name}.ipynb."
            )
        varying = {name for exercise in today.exercises for name in exercise.given}
        if released.release and varying != released.variants[0].numbers.keys():
            raise UsageError(
                f"Students have their own {listed(list(released.variants[0].numbers))}. In {path}, "
                "give 'vary' for those variables and no others."
            )
        today = dataclasses.replace(today, name=released.name)
        return today.with_numbers_of(released) if varying else today

    return load_source(path, limits, as_released)[1]


def target_warning(name: str, course: Path | None) -> str:
    """An instructor who has just edited a spec will expect the edit to count."""
    release = find_release(name)
    if course or not release:
        return ""
    files = [*Path("assignments").rglob("*.y*ml"), *Path("solutions").glob("*.py")]
    if any(file.stat().st_mtime > release.stat().st_mtime for file in files):
        return (
            "This folder's course is newer than the release, which was used as it is. To use the "
            "edits, add '--course .'."
        )
    return ""
