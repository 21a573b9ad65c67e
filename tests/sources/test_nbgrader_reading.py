"""What is read from nbgrader's markup, and what is handed out."""

import json

import nbformat
import pytest

from autograder.core.errors import UsageError
from autograder.sources.assignment import as_assignment
from autograder.sources.reading import read_source
from tests.sources.nbgrader_sources import SHEET, answer, cell, graded, hidden, saved, solution
from tests.support import write


def test_questions_and_handout(tmp_path):
    source = read_source(saved(tmp_path, SHEET))
    parts = {q.name: [(p.name, p.points) for p in q.parts] for q in source.questions}
    assert parts == {
        "double": [("t_double", 2)],
        "total": [("t_total", 1)],
        "mean": [("t_mean", 3)],
        "why": [("why", 2)],
    }
    tests = source.questions[0].parts[0].tests
    assert [(test.public, test.points) for test in tests] == [(True, 0), (False, 2)]
    nbformat.validate(source.handout)
    handout = json.dumps(source.handout)
    assert not any(secret in handout for secret in ("2 * x", "-70", "fsum", "grows", "BEGIN"))
    stub = "def double(x):\n    # YOUR CODE HERE\n    raise NotImplementedError()"
    assert source.handout["cells"][3]["source"] == stub


@pytest.mark.parametrize("shown", ["assert a.pop() == 1", "a[0] = 2\nassert a", "print(a)"])
def test_visible_lines_that_harm_or_add_nothing_are_no_test(tmp_path, shown):
    cells = [answer("a", "a = [1]"), graded("t", 1, f"{shown}\n" + hidden("assert a != 3"))]
    (test,) = read_source(saved(tmp_path, cells)).questions[0].parts[0].tests
    assert not test.public and shown in test.code


def test_a_mark_scheme_and_a_solutions_picture_are_kept_back(tmp_path):
    scheme = "Discuss.\n=== BEGIN MARK SCHEME ===\nsecret\n=== END MARK SCHEME ==="
    drawn = cell("![](attachment:a.png)", "m", "markdown", 1, grade=True, solution=True)
    drawn["attachments"] = {"a.png": {"image/png": "secret"}}
    task = cell(scheme, "task", "markdown", 4, task=True, locked=True)
    source = read_source(saved(tmp_path, [task, drawn]))
    assert "secret" not in json.dumps(source.handout)
    assert as_assignment(source).exercises[0].parts[0].model_answer == "secret"


def test_the_oldest_schema(tmp_path):
    old = cell("assert True")
    old["metadata"]["nbgrader"] = {"grade": True, "grade_id": "1-a", "points": "2"}
    (part,) = read_source(saved(tmp_path, [old])).questions[0].parts
    assert (part.label, part.points, part.name.isidentifier()) == ("1-a", 2, True)


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (cell(solution("x = 1")), "not marked as an answer"),
        (answer("a", "### BEGIN SOLUTION\nx = 1"), "never closed"),
        (graded("b", 1, "### BEGIN HIDEN TESTS\nx\n### END HIDDEN TESTS"), "closes nothing"),
        (graded("b", 1, "# begin hidden tests\nx\n# end hidden tests"), "looks like a marker"),
        (graded("b", "many", "x"), "points"),
        (graded("t", 1, "x"), "same id"),
        (cell("### AUTOTEST 1"), "not marked as an autograder test"),
    ],
)
def test_faulty_markup_names_its_cell(tmp_path, faulty, words):
    with pytest.raises(UsageError, match=f"cell 2.*{words}"):
        read_source(saved(tmp_path, [graded("t", 1, "assert True"), faulty]))


def test_a_courses_own_markers(tmp_path):
    config = "c.ClearHiddenTests.begin_test_delimeter = 'HIDE'\n"
    config += "c.ClearHiddenTests.end_test_delimeter = 'SHOW'"
    write(tmp_path, {"nbgrader_config.py": config})
    source = read_source(saved(tmp_path, [graded("t", 1, "# HIDE\nassert 77\n# SHOW")]))
    assert source.cells[0].handed_out == ""


def test_files_beside_it(tmp_path):
    path = saved(tmp_path, [graded("t", 1, "import helper")])
    kept = {"data/a.csv": "1", "helper.py": "open('b.txt')", "b.txt": ""}
    secret = {"other.ipynb": "{}", "hw.html": "", "paired.py": solution("1"), "out/hw.ipynb": ""}
    write(path.parent, kept | secret | {"out/tests.json": ""})
    assert read_source(path).files.keys() == kept.keys()
    elsewhere = path.parent.rename(tmp_path / "downloads")
    assert read_source(elsewhere / path.name).files.keys() == {"helper.py", "b.txt"}


def test_autotest(tmp_path):
    test = graded("t", 1, "### AUTOTEST x; x > 0\n" + hidden("### HASHED AUTOTEST 'yak' * 2"))
    source = read_source(saved(tmp_path, [answer("x", "x = 1 / 3"), test]))
    assert 'assert str(round(x, 2)) == "0.33", "x is off"' in source.cells[1].handed_out
    assert "yak" not in source.cells[1].handed_out and "yakyak" not in source.cells[1].text
    exec(source.cells[1].text, {"x": 0.333})
