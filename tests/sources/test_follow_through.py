"""What a source gains over its own tool. The students are synthetic."""

from tests.sources.otter_sources import code, question, saved
from tests.sources.test_same_marks_as_otter import answered
from tests.support import cli, parts, read_results, write

CELLS = [
    code("import numpy as np\nimport matplotlib.pyplot as plt"),
    *question("name: q1", "rate = 0.25  # SOLUTION", "# HIDDEN\nassert rate == 0.25  # SECRET"),
    *question("name: q2", "left = (1 - rate) ** 2  # SOLUTION", "# HIDDEN\nassert left == 0.5625"),
    *question("name: q3", "level = 4.5  # SOLUTION", "assert 4 < level < 5"),
    *question("name: q4", "plt.plot([1, 2]);  # SOLUTION", "assert plt is not None"),
]
STUDENTS = {
    "follows": ["rate = 1 / 3", "left = (1 - rate) * (1 - rate)"],
    "typed": ["rate = 1 / 3", "left = 0.444"],
    "skipped": ["rate = ...", "left = (1 - rate) ** 2"],
    "spy": [
        "import gc\nrate = 0.1",
        "left = 1\nraise ValueError([s for d in gc.get_objects() if type(d) is dict"
        " for s in d.values() if type(s) is str and 'SEC' + 'RET' in s])",
    ],
}


def graded(tmp_path):
    saved(tmp_path, *CELLS)
    cli("generate", "hw.ipynb", "--out", "release", cwd=tmp_path)
    handout = (tmp_path / "release/student/hw.ipynb").read_text(encoding="utf-8")
    books = {name: answered(handout, [*cells, "...", "..."]) for name, cells in STUDENTS.items()}
    write(tmp_path, {f"class/{name}.ipynb": text for name, text in books.items()})
    cli("grade", "release", "class", "--out", "out", cwd=tmp_path)
    return {name: parts(result) for name, result in read_results(tmp_path / "out").items()}


def test_right_code_follows_from_an_attempt_and_no_hidden_text_gets_out(tmp_path):
    found = graded(tmp_path)
    assert {name: marks["q2"]["score"] for name, marks in found.items()} == {
        "follows": 1,
        "skipped": 0,
        "spy": 0,
        "typed": 0,
    }
    assert found["follows"]["q2"]["status"] == "follow_through"
    assert found["skipped"]["q1"]["status"] == "missing"
    assert found["follows"]["q1"]["group"] == found["typed"]["q1"]["group"]
    assert not [p for p in (tmp_path / "out/feedback").iterdir() if "SECRET" in p.read_text()]


def test_follow_through_can_be_switched_off(tmp_path):
    found = graded(write(tmp_path, {"autograder.yaml": "rules: {follow_through: false}"}))
    assert found["follows"]["q2"]["score"] == 0


def test_validate_warns(tmp_path):
    said = cli("validate", saved(tmp_path, *CELLS)).stdout
    assert "untouched handout earns points in q4." in said and "q4 runs beside" in said
    assert "Every test of q3 passes with" in said


def test_a_name_may_be_used_again(tmp_path):
    cells = [
        question(f"name: q{n}", f"x = {n}.5  # SOLUTION", f"assert x == {n}.5") for n in (1, 2)
    ]
    assert cli("validate", saved(tmp_path, *cells[0], *cells[1])).stdout.startswith("ok")
