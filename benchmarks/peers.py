"""The same notebooks under Otter and nbgrader, with plain tests of the same 21 answers."""

import json
import sys
import zipfile
from pathlib import Path

import nbformat

from autograder.core.marking.assignment import Assignment

# What an instructor would write by hand: no follow-through, partial credit or hints.
_ARRAY = "np.array({name}, dtype=complex).squeeze()"
_TESTS = {
    "choice": "assert {name}.strip().lower() == {right!r}",
    "values": (
"found = np.array(list({name}), dtype=complex)\nassert all(min(abs(found - v)) < 1e-3 "
    "for v in {right})"
),
    "eigenvector": (
f"v = {_ARRAY}\nassert np.allclose(v / v[0], np.array({{right}}) / {{right}}[0], "
    f"rtol=1e-3)"
),
    "function": "assert np.allclose([{name}(*trial) for trial in {trials}], {right}, rtol=1e-3)",
}  # fmt: skip
_CLOSE = f"assert np.allclose({_ARRAY}, {{right}}, rtol=1e-3)"


def plain_tests(assignment: Assignment) -> list[tuple[str, str, float, str]]:
    tests = []
    for exercise, part in assignment.parts():
        if not part.by_hand:
            right = assignment.key(exercise).solved(part)
            value = (
                right.plain["calls"]
                if part.trials
                else right.native.tolist()
                if hasattr(right.native, "tolist")
                else right.native
            )
            code = _TESTS.get(part.kind, _CLOSE).format(
                name=part.name, right=value, trials=part.trials
            )
            tests.append((exercise.name, part.name, part.points, f"import numpy as np\n{code}"))
    return tests


def otter_bundle(assignment: Assignment, path: Path) -> None:
    files = {
        e.name: f"from otter.test_files import test_case\nOK_FORMAT = False\nname = {e.name!r}\n"
        for e in assignment.exercises
    }
    for exercise, name, points, code in plain_tests(assignment):
        body = code.replace("\n", "\n    ")
        files[exercise] += (
            f"@test_case(points={points}, hidden=True)\ndef test_{name}({name}):\n    {body}\n"
        )
    with zipfile.ZipFile(path, "w") as bundle:
        bundle.writestr("otter_config.json", "{}")
        for exercise, text in files.items():
            bundle.writestr(f"tests/{exercise}.py", text)


def otter_api(bundle: Path, notebooks: list[Path]) -> list[str]:
    """A command that prints each notebook's seconds and score. Otter's import is not timed."""
    program = (
        "import json, sys, time\nfrom otter.api import grade_submission\nrows = []\n"
        "for path in sys.argv[2:]:\n    start = time.perf_counter()\n"
        "    score = grade_submission(path, sys.argv[1], quiet=True).total\n"
        "    rows.append([time.perf_counter() - start, score])\nprint(json.dumps(rows))"
    )
    return [sys.executable, "-c", program, str(bundle), *map(str, notebooks)]


def nbgrader_course(
    assignment: Assignment, handout: str, notebooks: list[Path], folder: Path
) -> None:
    """nbgrader has test cells in place of Otter's checks, and does not import Otter."""
    tests = plain_tests(assignment)

    def write(text: str, path: Path) -> None:
        notebook = nbformat.reads(text, 4)
        cells = []
        for cell in notebook.cells:
            if not cell.source.startswith("grader."):
                cell.source = cell.source.partition("\ndef _start_checks")[0]
                cells.append(cell)
            for exercise, name, points, code in tests:
                if json.dumps(exercise) in cell.source and cell.source.startswith("grader."):
                    grade = {"grade": True, "grade_id": name, "locked": True, "points": points}
                    metadata = {
                        "nbgrader": grade | {"schema_version": 3, "solution": False, "task": False}
                    }
                    cells.append(nbformat.v4.new_code_cell(code, metadata=metadata))
        notebook.cells = cells
        path.parent.mkdir(parents=True)
        nbformat.write(notebook, path)

    write(handout, folder / "source/core/core.ipynb")
    for path in notebooks:
        write(path.read_text(encoding="utf-8"), folder / f"submitted/{path.stem}/core/core.ipynb")
