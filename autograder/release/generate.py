"""Assemble a release's files."""

from pathlib import Path

from ..core.limits import DEFAULT_LIMITS
from ..core.marking.assignment import Assignment
from ..course.notices import warn
from ..files import write_file
from .bundles import Files, gradescope_bundle, otter_bundle, otter_tests
from .handouts import handout, solution_notebook
from .outputs import with_outputs
from .printable import printable
from .stored import RELEASE_FILE, check_replaceable


def student_files(assignment: Assignment, practice: bool = False) -> Files:
    notebook = handout(assignment, practice)
    return (
        otter_tests(assignment, with_key=practice)
        | assignment.solutions.files
        | {
            f"{assignment.name}.ipynb": notebook,
            f"{assignment.name}.html": printable(assignment.title, notebook),
        }
    )


def write_release(assignment: Assignment, folder: Path, practice: bool, visibility: str) -> None:
    """Everything is built before anything is written, so that a refusal changes nothing."""
    check_replaceable(folder, assignment)
    files = {f"student/{name}": data for name, data in student_files(assignment, practice).items()}
    solutions = assignment.solutions
    solution = with_outputs(solution_notebook(assignment), solutions.files, solutions.limits)
    files[f"instructor/{assignment.name}-solution.ipynb"] = solution
    files[f"instructor/{assignment.name}-solution.html"] = printable(assignment.title, solution)
    files["instructor/autograder.zip"] = otter_bundle(assignment, visibility)
    files["instructor/gradescope.zip"] = gradescope_bundle(assignment, visibility)
    files |= {f"instructor/{name}": data for name, data in assignment.solutions.files.items()}
    files[RELEASE_FILE] = assignment.to_json()
    # A check that an earlier release left behind may be of another exercise, or hold a key.
    for test in (folder / "student" / "tests").glob("*.*"):
        is_ours = test.match("checks_*.zip") or (
            test.suffix == ".py" and b"leslie-autograder" in test.read_bytes()
        )
        if is_ours and f"student/tests/{test.name}" not in files:
            test.unlink()
    for name, content in files.items():
        write_file(folder / name, content)
    if (most := solutions.limits.answer_values) > DEFAULT_LIMITS.answer_values:
        warn(
            f"Give 'grade' '--limit answer_values={most:.0f}' too. A handout's checks, Otter and "
            f"Gradescope read no answer of over {DEFAULT_LIMITS.answer_values} values."
        )
