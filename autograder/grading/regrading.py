"""What a results folder remembers of how it was graded, and what a later run may change."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..release.stored import find_release
from ..results.changes import edits
from ..results.store import Store
from .options import GradeOptions
from .target import load_target, target_warning


@dataclass
class GradingBasis:
    assignment: Assignment
    course: str  # the --course, from the results folder; empty if there is none
    warnings: list[str] = field(default_factory=list)


def choose_basis(options: GradeOptions, store: Store | None) -> GradingBasis:
    """A folder that was graded with --course keeps those specs until --as-released is given."""
    as_released = options.as_released or "course" in options.clear
    if options.course and as_released:
        raise UsageError("--as-released sets --course aside. Give one of them.")
    earlier = store.assignment() if store else None
    if options.course:
        assignment = load_target(options.target, options.course, options.limits)
        return GradingBasis(assignment, relative_path(options.course, options.out))
    remembered = store.fact("course") if store and not as_released else ""
    is_named = earlier and earlier.name == options.target
    released = (
        None if is_named and remembered else load_target(options.target, None, options.limits)
    )
    is_same = earlier and (not released or _identity(released) == _identity(earlier))
    # The first format did not record --course, but a release that differs from it shows it.
    if remembered is None and earlier and released and find_release(options.target):
        remembered = "?" if is_same and edits(earlier, released) else ""
    if earlier and is_same and remembered:
        advice = "To go back to the release, add --as-released."
        course = Path(os.path.normpath(options.out.resolve() / remembered))
        if (course / "assignments").is_dir() or course.is_file():
            notice = f"These results were graded with --course {course}, so it was used again."
            assignment = load_target(options.target, course, options.limits)
            return GradingBasis(assignment, remembered, [f"{notice} {advice}"])
        notice = "These results were graded with the specs of a --course, so those were used again."
        return GradingBasis(earlier, remembered, [f"{notice} {advice}"])
    assert released
    return GradingBasis(released, "", list(filter(None, [target_warning(options.target, None)])))


def _identity(assignment: Assignment) -> tuple[str, str | None]:
    return assignment.name, assignment.release


def relative_path(path: Path, start: Path) -> str:
    """It stays true when both are moved together."""
    try:
        return Path(os.path.relpath(path.resolve(), start.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(path.resolve())


def check_may_join(options: GradeOptions, store: Store, assignment: Assignment) -> None:
    if (earlier := store.assignment()) is None:
        return
    if earlier.name != assignment.name and (
        options.add or store.register().hand_marked or store.judgements()
    ):
        held = "results" if options.add else "hand marks"
        raise UsageError(
            f"{options.out} holds {held} for '{earlier.name}'. Name another --out folder."
        )
    # Decisions that were kept while marking are no edit of the instructor's. All are marked again.
    edited = [why for why in edits(earlier, assignment).values() if "its decisions" not in why]
    if options.add and (earlier.release != assignment.release or edited):
        raise UsageError(
            f"The results in {options.out} were graded against other specs, so these would not be "
            "marked alike. Grade the whole class again, without --add."
        )
