"""Grade one student's work without a results folder, for pytest and Gradescope."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.assignment import Assignment
from ..results.record import SubmissionResult
from ..running.runner import Runner
from ..submissions.discovery import Submission
from ..submissions.entries import file_entry, folder_entries
from .pipeline import Grading


def grade_one(
    assignment: Assignment,
    path: Path,
    protected: Sequence[Path],
    limits: Limits = DEFAULT_LIMITS,
    ids: list[str] | None = None,
) -> SubmissionResult:
    """A path that holds nothing readable gives an `unreadable` result, not an error."""
    entries = folder_entries(path) if path.is_dir() else [file_entry(path)]
    student = path.resolve().name if path.is_dir() else entries[0].stem
    if not entries:
        result = SubmissionResult(student=student, file=path.name, status="unreadable")
        result.note("It holds no notebook.")
        return result
    with contextlib.closing(Runner([*protected, path, Path.cwd()])) as runner:
        grading = Grading(assignment, runner, limits)
        (result,) = grading.results([Submission(student, entries, ids=ids)])
    if grading.not_enforced:
        result.warnings.append(f"Not enforced here: {', '.join(sorted(grading.not_enforced))}.")
    result.warnings += runner.advice()
    return result
