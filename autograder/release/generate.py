"""Assemble a release's files."""

from pathlib import Path

from ..core.marking.assignment import Assignment
from ..files import write_file
from .bundles import Files, gradescope_bundle, otter_bundle, otter_tests
from .notebooks import handout, solution_notebook
from .stored import RELEASE_FILE, check_replaceable


def student_files(assignment: Assignment, practice: bool = False) -> Files:
    return otter_tests(assignment, with_key=practice) | {
        f"{assignment.name}.ipynb": handout(assignment, practice)
    }


def write_release(assignment: Assignment, folder: Path, practice: bool, visibility: str) -> None:
    """Everything is built before anything is written, so that a refusal changes nothing."""
    check_replaceable(folder, assignment)
    files = {f"student/{name}": data for name, data in student_files(assignment, practice).items()}
    files[f"instructor/{assignment.name}-solution.ipynb"] = solution_notebook(assignment)
    files["instructor/autograder.zip"] = otter_bundle(assignment, visibility)
    files["instructor/gradescope.zip"] = gradescope_bundle(assignment, visibility)
    files[RELEASE_FILE] = assignment.to_json()
    # A check that an earlier release left behind may be of another exercise, or hold a key.
    for test in (folder / "student" / "tests").glob("*.py"):
        if f"student/tests/{test.name}" not in files and b"leslie-autograder" in test.read_bytes():
            test.unlink()
    for name, content in files.items():
        write_file(folder / name, content)
