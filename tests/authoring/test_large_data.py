"""Large given data and answers, and the limits of `validate` and `generate`."""

import json

import numpy as np
import pytest

from autograder import generate
from autograder.authoring.validation import begin, finish
from autograder.core.errors import UsageError
from autograder.core.limits import Limits
from autograder.core.marking.assignment import Assignment
from autograder.course.correcting import corrected
from autograder.course.loading import Course
from autograder.release.generate import student_files
from tests.authoring.specs import cells_of, course_of, filled, load
from tests.support import finding, marks, parts

TABLE = np.random.default_rng(1).uniform(1, 200, (1000, 30)).round(2)


def large_course(folder, table=TABLE):
    rows = [",".join(f"c{n}" for n in range(30)), *(",".join(map(str, r)) for r in table.tolist())]
    return course_of(
        folder,
        "- {name: Z, kind: matrix, prompt: 'Divide by 7, as in section 12.5.'}",
        "def Z(X):\n    return np.array(X) / 7",
        "given: {X: {file: table.csv}}",
        **{"assignments/data/table.csv": "\n".join(rows)},
    )


def test_large_data_lie_beside_the_handout(tmp_path, grade, runner):
    assignment = load(course := large_course(tmp_path))
    files = student_files(assignment)
    assert json.loads(files["X.json"]) == TABLE.tolist()
    assert sorted(map(len, cells_of(files["ex.ipynb"])))[-2] < 2000  # all but the setup cell
    work = filled(files["ex.ipynb"], "Z = ...", "Z = [[x / 7 for x in row] for row in X]")
    stored = Assignment.from_json(json.loads(assignment.to_json()))
    assert parts(grade({"a.ipynb": work}, stored)["a"])["Z"]["status"] == "correct"
    assert finding(course, "ex", runner).problems == []


def test_a_wrong_large_answer_is_marked_in_time(tmp_path):
    (key,) = load(large_course(tmp_path)).keys()
    for wrong in (TABLE**2, TABLE[:500] + 1):
        assert marks(key, Z=wrong)["Z"].status in ("incorrect", "partial", "malformed")


@pytest.mark.filterwarnings("ignore:The given data")
def test_a_correction_keeps_the_file_that_students_have(tmp_path):
    released = load(large_course(tmp_path, TABLE[:40]))
    files = student_files(corrected(load(large_course(tmp_path, TABLE[:2])), released))
    assert json.loads(files["X.json"]) == TABLE[:40].tolist()


def test_a_raised_limit_holds_for_the_key(tmp_path):
    spec = "- {name: v, kind: vector, prompt: Count.}"
    course = course_of(tmp_path, spec, "def v():\n    return np.arange(60_000.0)")
    with pytest.raises(UsageError, match="--limit answer_values="):
        load(course)
    stored = Course(course, Limits(answer_values=70_000)).assignment("ex").to_json()
    (key,) = Assignment.from_json(json.loads(stored)).keys()
    assert key.solved(key.parts["v"]).plain == list(range(60_000))


def test_a_time_limit_holds_in_validate_and_generate(tmp_path, runner):
    spec = "- {name: a, kind: number, prompt: Go., before: [code: 'import time; time.sleep(2)']}"
    course = Course(course_of(tmp_path, spec, "def a(): return 1"), Limits(cell_seconds=0.5))
    assert "0.5 s" in finish(course, *begin(course, ["ex"], 0, None), runner).problems[0]
    with pytest.raises(UsageError, match=r"(?s)more than 1 s.*time\.sleep"):
        generate("ex", tmp_path / "out", course=tmp_path / "course", limits={"cell_seconds": 1})
