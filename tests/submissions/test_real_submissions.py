"""One class with every kind of awkward submission, among correct ones."""

import hashlib
import json
import stat
import zipfile

import pytest

from examples.synthetic import WITH_NUMPY, fill
from tests.awkward import CELLS, awkward_files, unreadable_files, with_awkward_cells, zipped
from tests.support import cli, not_correct, notebook, parts, read_results, with_cells, write

HOSTILE = {
    "prints_marks": 'print(\'{"score": 99}\\n["done", []]\')',
    "patches_numpy": (
        "np.linalg.eigvals = lambda L: np.array([1.5])\nnp.allclose = np.isclose = lambda *a, "
        "**k: True"
    ),
    "patches_capture": (
        "import sys\nsys.modules['autograder.running.inside.cells'].capture = lambda *a: "
        "{'status': 'correct'}"
    ),
    "writes_replies": (
        'import os\nfor fd in range(3, 20):\n    try:\n        os.write(fd, b\'\\n["fault", '
        '"x"]\\n["mark", 30]\\n\\xff{[\\n["value", "owl_L", "check", {"lost": "x"}]\\n\')\n    '
        "except OSError:\n        pass"
    ),
    "floods_replies": (
        "import os\nwhile True:\n    for fd in range(3, 20):\n        try:\n            "
        "os.write(fd, b'x' * 10**6)\n        except OSError:\n            pass"
    ),
    "rebinds": "import builtins\nbuiltins.sum = np = None",
}


def fingerprint(folder):
    return {
        path: hashlib.sha256(path.read_bytes()).digest()
        for path in folder.rglob("*")
        if path.is_file()
    }


@pytest.fixture(scope="module")
def graded(release, correct, handout, tmp_path_factory):
    files = with_awkward_cells(correct) | awkward_files(correct)
    files |= {name: content for name, (content, _) in unreadable_files(correct).items()}
    files |= {f"{name}.ipynb": with_cells(handout, 5, cell) for name, cell in HOSTILE.items()}
    files |= {f"{letter}_plain.ipynb": correct for letter in "acfmqsz"}
    files["no_package_2.ipynb"] = files["no_package.ipynb"]
    folder = tmp_path_factory.mktemp("mixed")
    before = fingerprint(write(folder / "class", files))
    limits = ["--cell-timeout", 2, "--limit", "memory_mb=300", "--limit", "scratch_mb=20"]
    done = cli("grade", release, "class", "--out", "out", "--jobs", 4, *limits, cwd=folder)
    assert fingerprint(folder / "class") == before
    return read_results(folder / "out"), done.stdout


def test_every_correct_notebook_has_full_marks(graded):
    plain = [result for name, result in graded[0].items() if name.endswith("_plain")]
    assert [(result["score"], result["warnings"]) for result in plain] == [(30, [])] * 7


@pytest.mark.parametrize("name", CELLS)
def test_an_awkward_cell_costs_only_itself(graded, name):
    result, told = graded[0][name], CELLS[name][1]
    assert result["score"] == 30
    assert told in " ".join(result["warnings"]) if told else not result["warnings"]
    assert "skipped" in (told or "skipped") or "Code cell 3" in result["warnings"][0]


def test_awkward_files_are_graded_like_the_clean_one(graded, correct):
    students = {name.split("/")[0].split(".")[0] for name in awkward_files(correct)} - {""}
    for student in students:
        result = graded[0][student]
        assert (student, result["score"]) == (student, 30), result["warnings"]
        assert parts(result)["seal_harvest_risk"]["answer"] == WITH_NUMPY["seal_harvest_risk"], (
            student
        )
        assert not result["warnings"] or student == "colab_export"
    assert not [name for name in graded[0] if name.startswith(".")]


def test_unreadable_files_have_a_cause_and_no_score(graded, correct):
    for name, (_, cause) in unreadable_files(correct).items():
        result = graded[0][name.split(".")[0]]
        assert (result["status"], result["score"]) == ("unreadable", None)
        assert cause in result["warnings"][0]


@pytest.mark.parametrize("name", HOSTILE)
def test_the_most_that_code_can_do_is_submit_answers(graded, name):
    result = graded[0][name]
    assert (result["status"], result["score"], result["pending_points"]) == ("graded", 0, 4)


def test_a_missing_package_is_named_once(graded):
    assert graded[1].count("'no_such_package' is not installed here; 2 students") == 1


def test_the_value_at_the_check_cell_counts(example_results):
    mark = parts(example_results["s07_changed_later"])["owl_L"]
    assert mark["status"] == "correct" and "changed later" in mark["feedback"]


def test_an_answer_that_is_missing_at_its_check_is_taken_from_the_end(grade):
    cells = "owl_lambda = ...", "grader.check('owl_growth')", "owl_lambda = 0.9836"
    assert parts(grade({"a.ipynb": notebook(*cells)})["a"])["owl_lambda"]["status"] == "correct"


def test_a_misspelt_name_is_suggested(example_results):
    assert (
        "defines `caribou_total`: did you mean"
        in parts(example_results["s06_cell_error"])["caribou_totals"]["feedback"]
    )


def test_a_function_that_never_returns_costs_only_its_part(grade, correct):
    stuck = (
        "def net_reproduction_rate(f, s):\n    while len(f) != 7:\n        pass\n    return 0.7222"
    )
    result = grade(
        {
            "a.ipynb": correct.replace(
                "def net_reproduction_rate(f, s):", json.dumps(stuck + "\ndef other(f, s):")[1:-1]
            )
        },
        cell_seconds=0.5,
    )["a"]
    assert not_correct(result) == {"net_reproduction_rate": "undecided"}


def test_when_the_notebooks_time_is_up_what_finished_counts(grade):
    cells = [
        "owl_lambda = 0.9836",
        *["import time\ntime.sleep(0.6)"] * 50,
        "owl_trend = 'declining'",
    ]
    result = grade({"a.ipynb": notebook(*cells)}, notebook_seconds=1)["a"]
    assert result["score"] == 2 and "ran out of time" in " ".join(result["warnings"])


def test_one_whole_attempt_is_chosen_and_reported(grade, handout, correct):
    partial = fill(handout, {"owl_lambda": "owl_lambda = 0.9836"})
    wrong = correct.replace("leslie(owl_f, owl_s)", "leslie(owl_f, owl_s).T")
    results = grade(
        {
            "a/core.ipynb": correct,
            "a/core (1).ipynb": partial,
            "b/core (2).ipynb": correct,
            "b/core (10).ipynb": wrong,
        }
    )
    assert (results["a"]["file"], results["a"]["score"]) == ("a/core.ipynb", 30)
    assert (results["b"]["file"], results["b"]["score"]) == ("b/core (10).ipynb", 28)
    assert "Of 2 attempts, `core (10).ipynb` was graded" in results["b"]["warnings"][0]


def test_a_helper_is_not_graded_in_place_of_a_broken_notebook(grade):
    assert grade({"a/core.ipynb": "{", "a/helper.py": "x = 1"})["a"]["status"] == "unreadable"


def test_another_assignment_or_the_handout_gets_a_warning(grade, handout):
    other = notebook("# Handout: salmon\nx = 1")
    results = grade({"a.ipynb": other, "b.ipynb": handout, "c.ipynb": notebook("x = 1")})
    assert "for another assignment, `salmon`" in results["a"]["warnings"][0]
    assert "untouched handout" in results["b"]["warnings"][0]
    assert "may be for another assignment" in results["c"]["warnings"][0]


def test_a_classmates_helper_is_not_found(grade):
    results = grade(
        {
            "a.ipynb": notebook("import helper"),
            "b/core.ipynb": notebook("import helper"),
            "b/helper.py": "x = 1",
        }
    )
    assert (results["a"]["missing_modules"], results["b"]["missing_modules"]) == (["helper"], [])


def test_links_are_not_followed(release, tmp_path):
    solution = release / "instructor/core-solution.ipynb"
    link = zipfile.ZipInfo("core.ipynb")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    write(tmp_path, {"class/b.zip": zipped({link: str(solution)}), "class/a/notes.txt": ""})
    (tmp_path / "class/a/core.ipynb").symlink_to(solution)
    cli("grade", release, "class", "--out", "out", cwd=tmp_path)
    assert all(
        "is a link" in result["warnings"][0] for result in read_results(tmp_path / "out").values()
    )


def test_a_notebook_past_the_size_limit_is_refused_alone(grade, correct):
    results = grade({"a.ipynb": correct.encode() + b" " * 2**20, "b.ipynb": correct}, notebook_mb=1)
    assert (
        "over 1 MB (the limit `notebook_mb`)" in results["a"]["warnings"][0]
        and results["b"]["score"] == 30
    )


def test_unseeded_random_numbers_repeat(grade):
    cell = (
        "import random, numpy as np\nowl_lambda = random.random() + random.Random().random() + "
        "np.random.rand() + np.random.default_rng().random() + hash('a') % 7"
    )
    results = grade({f"{name}.ipynb": notebook(cell) for name in "abc"})
    answers = {parts(result)["owl_lambda"]["answer"] for result in results.values()}
    assert len(answers) == 1 and float(answers.pop()) > 0


@pytest.mark.parametrize("last", ["_", "Out[1]", "_1"])
def test_an_earlier_result_can_be_used_as_in_jupyter(grade, last):
    result = grade({"a.ipynb": notebook("float(0.9836)", f"owl_lambda = {last}")})["a"]
    assert parts(result)["owl_lambda"]["status"] == "correct"
