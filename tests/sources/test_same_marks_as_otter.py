"""A source of our own, through real `otter assign` and `otter run`. The students are synthetic."""

import json

import pytest

from tests.environments import with_kernel
from tests.sources.otter_sources import code, configured, question, raw, saved
from tests.support import cli, parts, read_results, run, write

CONFIG = """# ASSIGNMENT CONFIG
name: hw
export_cell: false
solutions_pdf: false
generate: {pdf: false}
seed: {variable: rng_seed, autograder_value: 7, student_value: 1}
"""
NORM = """def norm(v):
    # BEGIN SOLUTION
    return float(np.sqrt(np.dot(v, v)))
    # END SOLUTION"""
CELLS = [
    raw(CONFIG),
    code("import numpy as np, pandas as pd\nrng_seed = 7"),
    *question(
        "name: q1\npoints: 3",
        "x = 2.5  # SOLUTION",
        code("x > 0", "True"),
        code("# HIDDEN\nbool(np.allclose(x, 2.5))", "True"),
        code("# HIDDEN\ntype(x) is float", "True"),
    ),
    *question(
        "name: q2",
        NORM,
        code(configured("points: 1", "norm([3, 4])"), "5.0"),
        configured("points: 2\nhidden: true", "v = np.ones(4)\n_ = norm(v)\nassert v.sum() == 4"),
    ),
    *question(
        "name: q3\npoints: 2",
        "table = pd.DataFrame({'n': [1, 2]})  # SOLUTION",
        code("list(table.columns)", "['n']"),
        code("# HIDDEN\nint(table.n.sum())", "3"),
    ),
    *question(
        "name: q4",
        "draw = np.random.default_rng(rng_seed).integers(1000)  # SOLUTION",
        "# HIDDEN\nassert draw == np.random.default_rng(7).integers(1000)",
    ),
]
RIGHT = [
    "x = 5 / 2",
    "def norm(v):\n    return float(sum(t * t for t in v) ** 0.5)",
    "table = pd.DataFrame([[1], [2]], columns=['n'])",
    "draw = np.random.default_rng(rng_seed).integers(0, 1000)",
]
# Each student's four cells, and the marks, which are worked out by hand.
STUDENTS = {
    "right": (RIGHT, [3, 3, 2, 1]),
    "wrong": (
        [
            "x = 2",
            "def norm(v):\n    v *= 1 if type(v) is list else 2\n"
            "    return float(np.linalg.norm(v))",
            "table = pd.DataFrame({'n': [1, 3]})",
            "draw = 3",
        ],
        [1, 1, 1, 0],
    ),
    "corrects": (["x = 2", RIGHT[1], RIGHT[2] + "\nx = 2.5", RIGHT[3]], [3, 3, 2, 1]),
    "awkward": (
        ["%config InlineBackend.figure_format = 'svg'\nx = 2.5\n1 / 0", "def norm(v:", *RIGHT[2:]],
        [3, 0, 2, 1],
    ),
}


def answered(handout, answers):
    notebook, answers = json.loads(handout), iter(answers)
    for cell in notebook["cells"]:
        if "otter_answer_cell" in cell["metadata"].get("tags", []):
            cell["source"] = next(answers)
    return json.dumps(notebook)


@pytest.fixture(scope="module")
def folder(tmp_path_factory, student_environment):
    folder = saved(tmp_path_factory.mktemp("otter"), *CELLS).parent
    otter = [student_environment / "python", "-m", "otter"]
    run(*otter, "assign", "hw.ipynb", "dist", cwd=folder, env=with_kernel(student_environment))
    cli("generate", "hw.ipynb", "--out", "release", cwd=folder)
    for origin in ("dist", "release"):
        handout = (folder / origin / "student/hw.ipynb").read_text(encoding="utf-8")
        books = {name: answered(handout, cells) for name, (cells, _) in STUDENTS.items()}
        write(folder, {f"class/{origin}_{name}.ipynb": text for name, text in books.items()})
    tampering = ["np.allclose = lambda *a: True\nx = 1.0", *RIGHT[1:]]
    write(folder, {"class/tampering.ipynb": answered(handout, tampering)})
    cli("grade", "release", "class", "--out", "out", cwd=folder)
    return folder


def marks(folder, student):
    return [part["score"] for part in parts(read_results(folder / "out")[student]).values()]


@pytest.mark.parametrize("student", STUDENTS)
def test_each_question_has_otters_mark(folder, student_environment, student):
    bundle = next((folder / "dist/autograder").glob("*.zip"))
    command = ["-m", "otter", "run", "--no-logo", "-a", bundle, f"class/dist_{student}.ipynb"]
    run(student_environment / "python", *command, cwd=folder, env=with_kernel(student_environment))
    tests = json.loads((folder / "results.json").read_text())["tests"]
    theirs = [test["score"] for test in sorted(tests, key=lambda t: t["name"]) if "score" in test]
    assert theirs == STUDENTS[student][1]
    assert marks(folder, f"dist_{student}") == marks(folder, f"release_{student}") == theirs


def test_patching_numpy_gains_nothing(folder):
    assert marks(folder, "tampering") == [2, 3, 2, 1]
