"""Assemble a release's files."""

from pathlib import Path

from ..files import write_file
from ..marking.assignment import Assignment
from .notebooks import handout, solution_notebook
from .stored import RELEASE_FILE


def release_files(assignment: Assignment) -> dict[str, str | bytes]:
    return {
        f"student/{assignment.name}.ipynb": handout(assignment),
        f"instructor/{assignment.name}-solution.ipynb": solution_notebook(assignment),
        RELEASE_FILE: assignment.to_json(),
    }


def write_release(files: dict[str, str | bytes], folder: Path) -> None:
    for name, content in files.items():
        write_file(folder / name, content)
