"""Submissions get the marks that `nbgrader autograde` gives them.

It needs nbgrader's command, beside this Python or on the PATH.
"""

import copy
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from autograder.sources.reading import read_source
from tests.sources.nbgrader_sources import SHEET, answer, graded, hidden, saved
from tests.support import cli, parts, read_results, write

PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
NBGRADER = shutil.which("nbgrader", path=PATH)
pytestmark = pytest.mark.skipif(not NBGRADER, reason="nbgrader is not installed")

# No question uses another's answer, so follow-through has nothing to add.
CELLS = [
    *SHEET[:-1],
    answer("rate", "rate = counts[2] / counts[1]"),
    graded("t_rate", 2, "### AUTOTEST rate > 1\n" + hidden("### HASHED AUTOTEST rate")),
]
RIGHT = {
    "double": "def double(x):\n    return x + x",
    "total": "total = sum(counts)",
    "mean": "total = math.fsum(counts) / size",
    "rate": "rate = 2.2501",
}
STUDENTS = {
    "blank": {},
    "right": RIGHT,
    "wrong": {
        "double": "def double(x):\n    return abs(2 * x)",
        "total": "total = 14",
        "mean": "total = 4",
        "rate": "rate = 2.0",
    },
    "edits": RIGHT | {"data": "counts = [1]", "double": "double = abs", "t_double": "pass"},
    "raises": RIGHT | {"total": "total = 15\n1 / 0", "mean": "total = (", "rate": "rate = None"},
    "copies": RIGHT,
}


def nbgrader(course, *arguments):
    path = os.pathsep.join([str(Path(NBGRADER).parent), PATH])
    done = subprocess.run(
        [NBGRADER, *arguments],
        cwd=course,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def submission(handout, student):
    notebook = copy.deepcopy(handout)
    for cell in notebook["cells"]:
        name = cell["metadata"].get("nbgrader", {}).get("grade_id")
        cell["source"] = STUDENTS[student].get(name, cell["source"])
    if student == "copies":
        # nbgrader refuses a whole notebook in which a copy has kept its id.
        notebook["cells"].insert(3, notebook["cells"][4] | {"metadata": {}, "id": "copied"})
    return notebook


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    saved(course, CELLS)
    nbgrader(course, "generate_assignment", "hw")
    return course


@pytest.fixture(scope="module")
def handout(course):
    return json.loads((course / "release/hw/hw.ipynb").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def their_marks(course, handout):
    sent = {f"{name}/hw/hw.ipynb": json.dumps(submission(handout, name)) for name in STUDENTS}
    write(course / "submitted", sent)
    nbgrader(course, "autograde", "hw")
    query = """
        SELECT sent.student_id, cell.name, grade.auto_score FROM grade
        JOIN base_cell cell ON cell.id = grade.cell_id
        JOIN submitted_notebook notebook ON notebook.id = grade.notebook_id
        JOIN submitted_assignment sent ON sent.id = notebook.assignment_id
    """
    with closing(sqlite3.connect(course / "gradebook.db")) as database:
        marks = {(student, part): score for student, part, score in database.execute(query)}
    assert len(marks) == 4 * len(STUDENTS) and marks["wrong", "t_mean"] == 1.5
    return marks


def test_the_same_handout(course, handout):
    ours = read_source(course / "source/hw/hw.ipynb").handout
    assert [c["source"] for c in ours["cells"]] == ["".join(c["source"]) for c in handout["cells"]]


@pytest.mark.parametrize("is_stripped", [False, True])
def test_the_same_marks(course, handout, their_marks, tmp_path, is_stripped):
    for student in STUDENTS:
        notebook = submission(handout, student)
        for cell in notebook["cells"] if is_stripped else ():
            cell["metadata"] = {}
            cell.pop("id", None)
        write(tmp_path / "in", {f"{student}.ipynb": json.dumps(notebook)})
    cli("generate", course / "source/hw/hw.ipynb", "--out", tmp_path / "release")
    cli("grade", tmp_path / "release", tmp_path / "in", "--out", tmp_path / "out")
    results = read_results(tmp_path / "out")
    ours = {
        (student, part): parts(results[student])[part]["score"] for student, part in their_marks
    }
    assert ours == their_marks
