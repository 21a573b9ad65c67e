"""The check and the grader agree on each way of writing an answer that docs/marking.md shows."""

import re

import pytest

from autograder.core.checks.checker import Checker
from autograder.core.checks.outline import Outline, outline_as_json
from autograder.core.checks.rows import READY, UNREADABLE
from autograder.course.loading import Course
from autograder.grading.single import grade_one
from tests.support import ROOT, notebook, write

MANUAL = (ROOT / "docs/marking.md").read_text(encoding="utf-8")
OPENING = "import numpy as np, sympy as sp\nfrom sympy import *\nx, t, f1 = symbols('x t f1')"
TREND = "choice, choices: [growing, declining]", "'declining'"
VALUES, PAIR = ("values", "[1.5, -0.5]"), ("vector", "[2, 1]")
SQUARE = "expression", "sp.S('x**2 - 3')"
# As the manual writes it: the kind, the right answer, and the share.
EXAMPLES = {
    '"Declining."': (*TREND, 1),
    '"7/6"': ("number", "7 / 6", 1),
    '"1½"': ("number", "1.5", 1),
    '"33%"': ("number", "0.33", 1),
    '"λ ≈ 1.492"': ("number", "1.4917", 1),
    '"(1+√5)/2"': ("number", "1.618034", 1),
    '"5 x 10^-8"': ("number", "5e-8", 1),
    '"1.5, -0.5"': (*VALUES, 1),
    '"1.5 -0.5"': (*VALUES, 1),
    '"[0 1.5; 1/4 0]"': ("matrix", "[[0, 1.5], [0.25, 0]]", 1),
    '"x^2 - f1 x - 3"': ("expression", "sp.S('x**2 - f1*x - 3')", 1),
    '"0 < r < 2"': ("condition", "sp.S('r < 2')", 1),
    '"47.18 years"': ("number", "47.18", 1),
    '"0,9836"': ("number", "0.98359", 1),
    "0,9836": ("number", "0.98359", 1),
    '"It declines, since λ < 1"': (*TREND, 1),
    '"anything but declining"': (*TREND, 1),
    "{t: 47.18}": ("number", "47.18", 1),
    '{"young": 2, "old": 1}': (*PAIR, 1),
    '{"old": 1, "young": 2}': (*PAIR, 1),
    '{"group 2": 1, "group 1": 2}': (*PAIR, 1),
    '"(1 ± √5)/2"': ("values", "[1.618034, -0.618034]", 1),
    "np.diag([1.5, -0.5])": (*VALUES, 1),
    "[2*t, t]": ("eigenvector", "[2, 1]", 1),
    '"2:1"': ("eigenvector", "[2, 1]", 1),
    "Eq(x**2, 3)": (*SQUARE, 1),
    "Lambda(t, t**2 - 3)": (*SQUARE, 1),
    "Poly(t**2 - 3)": (*SQUARE, 1),
    "[1, 0, -3]": (*SQUARE, 1),
    '"x^2 - 3"': (*SQUARE, 1),
    "1.49": ("number", "1.4917", 0.75),
    "0.93": ("number", "0.92718", 0.5),
    "0.9298": ("number", "0.92718", 0.5),
    "32.96": ("number", "0.3296", 0.5),
    "4718": ("number", "47.18", 0),
    "1.01": ("number", "0.9836", 0),
    "0.984": ("number", "0.98359", 1),
    "(8.2, 41.1)": ("vector", "[0, 0, 8.2, 41.1]", 0.75),
}
NAMES = {example: f"answer_{number}" for number, example in enumerate(EXAMPLES)}
CELLS = [OPENING, *(f"{name} = {example}" for example, name in NAMES.items())]


@pytest.fixture(scope="module")
def assignment(tmp_path_factory):
    parts = [f"  - {{name: {NAMES[e]}, prompt: A, kind: {EXAMPLES[e][0]}}}" for e in EXAMPLES]
    solutions = [f"def {NAMES[e]}():\n    return {EXAMPLES[e][1]}" for e in EXAMPLES]
    files = {
        "assignments/course.yaml": "labels: [[young], [old]]",
        "assignments/all.yaml": "\n".join(["title: All", "prompt: Go.", "parts:", *parts]),
        "solutions/all.py": "\n".join(["import sympy as sp", *solutions]),
    }
    return Course(write(tmp_path_factory.mktemp("manual"), files)).assignment("all")


@pytest.fixture(scope="module")
def seen(assignment, tmp_path_factory):
    """By name: the grader's part, the practice sheet's row, and the ordinary check's."""
    folder = write(tmp_path_factory.mktemp("work"), {"a.ipynb": notebook(*CELLS)})
    graded = grade_one(assignment, folder / "a.ipynb", []).parts
    exec("\n".join(CELLS), namespace := {})
    outline = Outline.from_json(outline_as_json(assignment))
    rows = [Checker(outline, key, namespace).rows(outline.questions) for key in (assignment, None)]
    return {part.name: (part, *pair) for part, *pair in zip(graded, *rows, strict=True)}


@pytest.mark.parametrize("example", EXAMPLES)
def test_they_agree(seen, example):
    graded, practice, ordinary = seen[NAMES[example]]
    assert example in MANUAL
    assert graded.score == practice.mark.score == EXAMPLES[example][2]
    assert graded.review == practice.mark.review
    if graded.review:
        assert ordinary.state == UNREADABLE
        assert re.search("Write just the|as two numbers|Expected one", ordinary.message)
    elif graded.score == 1:
        assert ordinary.state == READY


def test_every_text_of_the_grammar_is_among_them():
    section = MANUAL.partition("## Text")[2].partition("## Numbers")[0]
    assert set(re.findall(r'`("[^`]*")`', section)) <= EXAMPLES.keys()


@pytest.mark.parametrize(
    "exercise, names, fault",
    [
        ("leslie_diagonalization", {"diagonal_CD": ([[2, 2], [1, -3]], [1.5, -0.5])}, ""),
        ("leslie_diagonalization", {"diagonal_CD": ([[2, 1], [2, -3]], [1.5, -0.5])}, "not C D"),
        ("turtle_growth", {"turtle_values": [1, 2, 0, 0, 0, 0, 0]}, ""),
        ("turtle_growth", {"turtle_values": [1, 0, 0, 0, 0, 0, 0]}, "transposed times"),
    ],
)
def test_the_check_tries_an_answer_on_the_students_own_matrix(course, exercise, names, fault):
    # (1, 2) times the corner [[0, 2], [1, 1]] is twice itself.
    own = [[0, 2, *[0] * 5], [1, 1, *[0] * 5], *[[0] * 7] * 5]
    namespace = {"diagonal_L": [[1, 1], [0.75, 0]], "turtle_A": own, **names}
    outline = Outline.from_json(outline_as_json(course.assignment(exercise)))
    rows = Checker(outline, None, namespace).rows(outline.questions)
    (row,) = [row for row in rows if row.question.part.name in names]
    assert (row.state == READY) == (not fault) and fault in row.message
