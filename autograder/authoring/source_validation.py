"""`autograder validate SOURCE.ipynb`."""

import tempfile
from pathlib import Path

from ..core.errors import UsageError
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..course.variants import varies, with_variants
from ..files import write_file
from ..grading.pipeline import Grading
from ..grading.proving import prove_variants, settle_tests
from ..release.from_source import handout_of, solution_of
from ..release.source_additions import with_additions
from ..results.record import SubmissionResult
from ..running.runner import Runner
from ..sources.assignment import as_assignment
from ..sources.model import Source
from ..sources.reading import read_source
from ..submissions.discovery import discover
from .leaks import source_leaks
from .probes import cautions, probe, probe_routes
from .validation import Finding

_VARIANTS, _RUN_IN_FULL = 100, 3


def validate_source(path: Path, runner: Runner, limits: Limits) -> Finding:
    """Whatever is wrong with it is reported in the finding, and never raised."""
    finding = Finding(str(path))
    try:
        source = read_source(path)
        assignment, warnings = settle_tests(as_assignment(source), runner, limits)
        finding.warnings += warnings
        _check_notebooks(*with_additions(source, assignment), runner, limits, finding)
        finding.warnings += source_leaks(source, assignment)
        keys = [key for key in assignment.keys() if not any(p.tests for p in key.parts.values())]
        for key in keys:
            finding.problems += probe(key)
            finding.warnings += cautions(key)
        finding.problems += probe_routes(keys, set(assignment.labels))
        if any(map(varies, assignment.exercises)):
            source, drawn = with_additions(source, with_variants(assignment, _VARIANTS, ""))
            prove_variants(drawn, runner, limits, _RUN_IN_FULL)
            _check_notebooks(source, drawn, runner, limits, finding)
            finding.warnings[:] = dict.fromkeys(finding.warnings)
        if worthless := [
            part.label for q in source.questions for part in q.parts if not part.points
        ]:
            finding.warnings.append(
                f"These are worth no points: {', '.join(worthless)}. If they should be, add them."
            )
    except UsageError as error:
        finding.problems += error.problems
        finding.is_unusable = True
    return finding


def _check_notebooks(
    source: Source, assignment: Assignment, runner: Runner, limits: Limits, finding: Finding
) -> None:
    """A source may demonstrate an error, or give a point away, so those only draw a warning."""
    blank, solution = (
        _graded(assignment, text, runner, limits)
        for text in (handout_of(source), solution_of(source))
    )
    finding.warnings += [f"the solution notebook: {warning}" for warning in solution.warnings]
    if solution.status != "graded":
        finding.problems.append(f"the solution notebook is {solution.status}.")
    for part in solution.parts:
        if not part.written and part.status != "correct":
            finding.problems.append(
                f"{part.name}: the solution notebook's answer is {part.status}. {part.feedback}"
            )
    tested = {part.name for _, part in assignment.parts() if part.tests}  # Settling tells of these.
    for part in blank.parts:
        if part.score and not part.written and part.name not in tested:
            finding.warnings.append(
                f"{part.name}: the untouched handout scores {part.score:g} of {part.max_score:g}. "
                "Check that all of its solution is marked as such."
            )


def _graded(assignment: Assignment, text: str, runner: Runner, limits: Limits) -> SubmissionResult:
    with tempfile.TemporaryDirectory() as folder:
        write_file(Path(folder, "trial.ipynb"), text)
        submissions = discover([Path(folder)], "", limits).submissions
        (result,) = Grading(assignment, runner, limits).results(submissions)
        return result
