"""What a new author meets."""

import io

import openpyxl
import pytest
from pytest import approx

from autograder.core.errors import UsageError
from autograder.course.data_files import DataFolder
from autograder.course.loading import Course
from tests.support import cli, finding, read_results, write


def exercise(name, value, more="", kind="number", body="A[0][0] * 3", prompt="Go."):
    spec = f"title: T\nprompt: Go.\ngiven:\n  A: {{value: {value}}}\nparts:\n"
    spec += f"  - {{name: {name}, kind: {kind}, prompt: {prompt}{more}}}\n"
    return {
        f"assignments/{name}.yaml": spec,
        f"solutions/{name}.py": f"def {name}(A): return {body}\n",
    }


def test_two_exercises_of_one_sheet_may_each_have_an_A(tmp_path):
    write(tmp_path, exercise("p", [[2.5]]) | exercise("q", [[7.5]]))
    cli("generate", "p", "q", "--out", "release", cwd=tmp_path)
    for options in ([], ["--course", "."]):
        solution = "release/instructor/p+q-solution.ipynb"
        cli("grade", "release", solution, "--out", "out", *options, cwd=tmp_path)
        (result,) = read_results(tmp_path / "out").values()
        assert (result["score"], result["warnings"]) == (2, [])


def test_an_answers_name_need_differ_only_within_a_sheet(tmp_path):
    files = exercise("p", [[2.5]])
    write(tmp_path, files | {name.replace("/p.", "/q."): text for name, text in files.items()})
    assert Course(tmp_path).assignment("q").answers() == {"p": 7.5}
    with pytest.raises(UsageError, match="already uses the name 'p'"):
        Course(tmp_path).assignment("p+q")


def test_validate_reports_every_error_and_goes_on(tmp_path):
    broken = exercise("p", [[1]], ", pionts: 2, tolerance: 3") | exercise("r", [[1]], body="1 / 0")
    write(tmp_path, broken | exercise("q", [[7.5]]) | {"assignments/sets/s.yaml": "title: ["})
    said = cli("validate", cwd=tmp_path, status=2).stdout
    assert all(
        text in said
        for text in ("pionts", "'tolerance' needs", "ZeroDivision", "ok      q", "FAILED  s")
    )
    cli("validate", "q", cwd=tmp_path)


@pytest.mark.parametrize(
    "more, accept, prompt, expected",
    [
        ("", "", "Find any solution.", "it asks for 'any solution'"),
        (", accept: ok", "sum(answer) >= 0", "Go.", "accepts all that was tried"),
        (", accept: ok", "sum(answer) < 0", "Go.", "does not accept the solution's own"),
        (", accept: ok", "answer[0] * 2 == answer[1]", "Go.", "zero earns full marks"),
        (", accept: ok", "[1]", "Go.", "must return true, false, a share"),
    ],
)
def test_validate_tries_open_parts(tmp_path, runner, more, accept, prompt, expected):
    files = exercise("p", [[1]], more, "vector", "[2, 4]", prompt)
    files["solutions/p.py"] += f"def ok(answer): return {accept}\n"
    found = finding(write(tmp_path, files), "p", runner)
    assert expected in " ".join(found.problems + found.warnings)


@pytest.mark.parametrize(
    "change, message",
    [
        (
            {"body": "[1, 2], [[1, 0], [0, 1]]", "kind": "matrix"},
            "several unlike things.*kind: tuple",
        ),
        ({"prompt": "'![a](gone.png)'"}, "has no 'gone.png'"),
    ],
)
def test_messages_name_the_remedy(tmp_path, change, message):
    with pytest.raises(UsageError, match=message):
        Course(write(tmp_path, exercise("p", [[1]], **change))).assignment("p")


def test_a_set_of_ones_own(tmp_path):
    cli("init", tmp_path)
    sheet = "title: Week 3\ncourse: MATH 2\ndue: Friday\nexercises: [owl_growth, seal_harvest]\n"
    write(
        tmp_path,
        {"assignments/sets/week.yaml": sheet + "points: {owl_growth: 10, seal_harvest_risk: 5}"},
    )
    week = Course(tmp_path).assignment("week")
    assert [part.points for _, part in week.parts()] == [4, 4, 2, 1, 2, 2, 5]
    assert week.subtitle == "MATH 2 · Due: Friday" and "**Leslie matrix**" in week.introduction


def workbook():
    book = openpyxl.Workbook()
    for row in (["Age", "f", "s"], [0, 0, 0.5], [1, 2.25, 0]):
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"0,0.5\n2.25,0\n",
        b"f,s\r\n0,0.5\r\n2.25,0\r\n,\r\n",
        "sep=;\nÂge;f;s\nun;0;0,5\ndeux;2,25;0\n".encode("utf-8-sig"),
        b"0;0,5\n2,25;0\n",
        'Our voles\n\nage\tf\ts\n0\t0\t50%\n1\t"2.25"\t0\n'.encode("utf-16"),
        b'stage,f,s\n"0-1",0,"0,5"\n"1+","2,25",0\n',
        pytest.param(workbook(), id="xlsx"),  # its bytes hold the time, and an id must not vary
    ],
)
def test_numbers_as_spreadsheets_save_them(tmp_path, data):
    folder = DataFolder(write(tmp_path, {"t.csv": data}))
    assert folder.numbers("t.csv", "") == [[0, 0.5], [2.25, 0]]
    assert data[:1] == b"0" or folder.numbers("t.csv", "F") == [0, 2.25]


def test_a_comma_that_may_group_thousands_is_not_guessed(tmp_path):
    tables = {"counts.csv": 'n\n850\n"1,234"\n', "rates.csv": "f;s\n1,234;0,5\n"}
    folder = DataFolder(write(tmp_path, tables))
    with pytest.raises(ValueError, match=r"1234 or 1\.234"):
        folder.numbers("counts.csv", "")
    assert folder.numbers("rates.csv", "") == [[1.234, 0.5]]
    assert folder.numbers("rates.csv", "f") == [1.234]


def test_a_gap_in_a_table_is_not_read_as_zero(tmp_path):
    with pytest.raises(ValueError, match="an empty cell"):
        DataFolder(write(tmp_path, {"t.csv": "f,s\n1,0.5\n2,\n"})).numbers("t.csv", "")


@pytest.mark.parametrize(
    "table", ["f,s\n1,0.75\n1,0\n", ",a,b,c\na,1,1,0\nb,0.75,0,0\nc,0,0.5,0.25\n"]
)
def test_the_general_exercise_takes_a_life_table_or_a_matrix(tmp_path, table):
    cli("init", tmp_path)
    write(tmp_path, {"assignments/data/population.csv": table})
    assert Course(tmp_path).assignment("own_population").answers()["population_lambda"] == approx(
        1.5
    )
