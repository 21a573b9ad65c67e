"""The release of an assignment that was written as a notebook."""

from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..files import write_file
from ..sources.model import Source
from .bundles import Files, gradescope_bundle
from .notebook_text import as_text, new_cell
from .stored import RELEASE_FILE, check_replaceable, read_release


def handout_of(source: Source) -> str:
    return as_text(source.handout)


def solution_of(source: Source) -> str:
    """The handout as a student with full marks would send it, and with every test in its place."""
    handed_out = iter(source.handout["cells"])
    cells = []
    for place, cell in enumerate(source.cells):
        is_new = cell.handed_out is None
        blank = new_cell("", cell.is_code, f"solution-{place}") if is_new else next(handed_out)
        is_changed = cell.text and (cell.is_code or cell.role != "given" or not cell.handed_out)
        cells.append(blank | {"source": cell.text.splitlines(True)} if is_changed else blank)
    has_ids = source.handout.get("nbformat_minor", 0) >= 5
    cells = [{k: v for k, v in cell.items() if has_ids or k != "id"} for cell in cells]
    return as_text(source.handout | {"cells": cells})


def write_source_release(
    source: Source, assignment: Assignment, path: Path, folder: Path, visibility: str
) -> None:
    """`path` is the source's. All is built before any is written, so a refusal changes nothing."""
    check_replaceable(folder, assignment)
    if path.resolve().is_relative_to((folder / "student").resolve()):
        raise UsageError(
            f"{path} is in {folder / 'student'}, which is for students. Name another --out folder."
        )
    files: Files = {f"student/{name}": data for name, data in source.files.items()}
    files |= {f"instructor/{n}": data for n, data in (source.files | source.private_files).items()}
    files[f"student/{source.name}.ipynb"] = handout_of(source)
    files[f"instructor/{source.name}-solution.ipynb"] = solution_of(source)
    files["instructor/gradescope.zip"] = gradescope_bundle(assignment, visibility)
    files[RELEASE_FILE] = assignment.to_json()
    if any((folder / name).resolve() == path.resolve() for name in files):
        raise UsageError(f"The release would replace {path}. Name another --out folder.")
    # A file that an earlier release handed out may have been made private since.
    if (folder / RELEASE_FILE).is_file():
        for name, data in read_release(folder / RELEASE_FILE).solutions.files.items():
            old = folder / "student" / name
            if name not in source.files and old.is_file() and old.read_bytes() == data:
                old.unlink()
    for name, content in files.items():
        write_file(folder / name, content)
