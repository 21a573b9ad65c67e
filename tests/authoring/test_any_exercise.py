"""One exercise for each need of other courses, by our command and by Otter."""

import base64
import json

import pytest

from examples.synthetic import fill
from tests.environments import otter_run
from tests.support import ROOT, cli, outcomes, parts, read_results, write

SPEC = """
title: A bit of everything
prompt: '![A diagram](cycle.png)'
files: [counts.csv]
given:
  B: {value: [[1, 2, 3], [2, 4, 6]]}
  S: {value: [[2, 1], [1, 2]]}
symbols: {r: real, s: [0, 1]}
parts:
  - {name: solution, kind: vector, prompt: 'Any x with Bx = (6, 12)', accept: solves}
  - {name: length, kind: number, prompt: The length of your x}
  - {name: kernel, kind: basis, prompt: A basis of the kernel of B}
  - {name: factors, kind: eigendecomposition, prompt: Diagonalise S}
  - {name: svd, kind: tuple, items: [matrix, vector, matrix], prompt: SVD, accept: rebuilds}
  - {name: pos, kind: number, prompt: The first entry of your U}
  - {name: facts, kind: choices, choices: [symmetric, singular, positive], prompt: S is}
  - name: root
    kind: function
    returns: mixed
    arguments: [z]
    prompt: (1, 1/z), or (0, NaN) if z is 0, or an empty list if it is negative
    example: [4]
    trials: [[2], [0], [-3], [1+1j]]
  - name: step
    kind: function
    arguments: [f, y]
    prompt: One Euler step of 1/2
    forbid: [solve_ivp, while]
    example: [{function: decay}, 1]
    trials: [[{function: decay}, 3], [{function: swing}, 0.25]]
  - {name: curve, kind: plot, prompt: Plot exp(-t) from 0 to 3}
  - {name: heat, kind: plot, prompt: Show B as a heat map}
  - {name: draw, kind: function, returns: plot, arguments: [n], prompt: Plot the first n squares,
     example: [3], trials: [[4], [6]]}
  - {name: total, kind: number, prompt: Add up counts.csv,
     starter: "# Read it here.\\nrows = []\\ntotal = ..."}
  - {name: stable, kind: condition, prompt: When is |1 - r| below s}
  - {name: rate, kind: expression, prompt: The logarithm of 1 - s}
"""
SOLUTION = """
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from scipy.linalg import null_space

RATE = 2

def solution(B): return np.linalg.pinv(B) @ [6, 12]
def solves(answer, B): return np.allclose(B @ answer, [6, 12], rtol=1e-3)
def length(solution): return np.linalg.norm(solution)
def kernel(B): return null_space(B)
def factors(S): return np.linalg.eig(S)
def svd(S): return tuple(np.linalg.svd(S))
def rebuilds(answer, S):
    U, sizes, Vt = answer
    pairs = [(U * sizes @ Vt, S), (U.T @ U, np.eye(2)), (Vt @ Vt.T, np.eye(2))]
    return min(sizes) >= 0 and all(np.allclose(a, b, atol=2e-3) for a, b in pairs)
def pos(svd): return svd[0][0, 0]
def facts(): return ["symmetric", "positive"]
def root(z): return (0, np.nan) if z == 0 else [] if z.real < 0 else (1, 1 / z)
def decay(y): return -RATE * y
def swing(y): return np.cos(y)
def step(f, y): return y + f(y) / 2
def curve():
    t = np.linspace(0, 3, 100)
    return plt.subplots()[1].plot(t, np.exp(-t))
def heat(B): return plt.subplots()[1].imshow(B)
def draw(n): return plt.plot(np.arange(n) ** 2)
def total(): return np.loadtxt("counts.csv").sum()
def stable(r, s): return (r > 1 - s) & (r < 1 + s)
def rate(s): return sp.log(1 - s)
"""
# For each part: two different valid answers, and a wrong one.
ANSWERS = {
    "solution": ["[6, 0, 0]", "sp.Matrix([1, 1, 1])", "[1, 2, 3]"],
    "length": ["6", "3 ** 0.5", "1.6036"],
    "kernel": [
        "sp.Matrix(B).nullspace()",
        "np.array([[1, 1, -1], [5, -1, -1]]).T",
        "[[2, -1, 0], [4, -2, 0]]",
    ],
    "factors": [
        "sp.Matrix(S).diagonalize()",
        "[[7, 2], [7, -2]], np.diag([3, 1])",
        "[[1, 1], [1, -1]], np.diag([1, 3])",
    ],
    "svd": [
        "np.linalg.svd(S)",
        "(Q := np.array([[1, 1], [1, -1]]) / 2**0.5), [3, 1], Q",
        "np.eye(2), [1, 1], S",
    ],
    "pos": ["svd[0][0, 0]", "0.70711", "7"],
    "facts": [
        "{'positive', 'Symmetric'}",
        "'symmetric, positive'",
        "['symmetric', 'singular', 'positive']",
    ],
    "root": [
        "lambda z: (False, float('nan')) if z == 0 else [] if z.real < 0 else (True, z**-1)",
        "lambda z: [0, np.nan] if z == 0 else np.array([]) if z.real < 0 else np.array([1, 1 / z])",
        "lambda z: (1, 1 / (z or 1))",
    ],
    "step": [
        "lambda f, y: y + 0.5 * f(y)",
        "lambda g, x: (2 * x + g(x)) / 2",
        "lambda f, y: y + f(y)",
    ],
    "curve": [
        f"plt.subplots()[1].plot(t := {grid}, np.exp(-t))"
        for grid in ("np.arange(0, 3, 0.2)", "np.linspace(-1, 4, 999)", "np.linspace(0, 1)")
    ],
    "heat": ["plt.matshow(B)", "plt.subplots()[1].pcolormesh(B)", "plt.matshow(np.square(B))"],
    "draw": [
        "lambda n: (plt.plot([k * k for k in range(n)]), plt.show())[1]",
        "lambda n: plt.subplots()[1].bar(range(n), np.arange(n) ** 2).patches[0].figure",
        "lambda n: plt.plot(np.arange(n) ** 3)",
    ],
    "total": ["sum(map(float, open('counts.csv')))", "np.loadtxt('counts.csv').sum()", "5"],
    "stable": ["abs(1 - r) < s", "'1 - s <= r <= 1 + s'", "(r > 1 - s) & (r < 1.02 + s)"],
    "rate": ["-sp.log(1 / (1 - s))", "sp.log((1 - s) ** 2) / 2", "sp.log(1 + s)"],
}
RIGHT = dict.fromkeys(ANSWERS, ("correct", 1))
PICTURE = (ROOT / "assignments/data/turtle_cycle.png").read_bytes()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    home = tmp_path_factory.mktemp("any")
    cli("init", home, "--empty")
    files = {"assignments/all.yaml": SPEC, "solutions/all.py": SOLUTION}
    write(
        home,
        files | {"assignments/data/counts.csv": "3\n4.5\n", "assignments/data/cycle.png": PICTURE},
    )
    cli("generate", "all", "--out", "release", cwd=home)
    handout = (home / "release/student/all.ipynb").read_text(encoding="utf-8")
    for index, student in enumerate(["one", "other", "wrong"]):
        answers = {name: f"{name} = {forms[index]}" for name, forms in ANSWERS.items()}
        write(home, {f"class/{student}.ipynb": fill(handout, answers).encode()})
    looping = "def helper(f, y):\n    while True:\n        return y + f(y) / 2\n"
    looping += "step = lambda f, y: helper(f, y)"
    write(home, {"class/looping.ipynb": fill(handout, {"step": looping}).encode()})
    write(home, {"class/untouched.ipynb": handout.encode()})
    cli("grade", "release", "class", "--out", "out", cwd=home)
    return home


def test_valid_answers_earn_full_marks_and_wrong_ones_do_not(folder):
    results = read_results(folder / "out")
    assert outcomes(results["one"]) == outcomes(results["other"]) == RIGHT
    assert [name for name, (_, score) in outcomes(results["wrong"]).items() if score > 0.5] == [
        "length"
    ]
    assert [
        p["name"]
        for name in ("one", "other", "wrong", "untouched")
        for p in results[name]["parts"]
        if p["review"]
    ] == []


@pytest.mark.parametrize("student", ["one", "other", "wrong"])
def test_otter_agrees(folder, student, student_environment, tmp_path):
    bundle, work = folder / "release/instructor/autograder.zip", folder / f"class/{student}.ipynb"
    assert otter_run(student_environment, bundle, work, tmp_path)[0] == outcomes(
        read_results(folder / "out")[student]
    )


def test_a_part_follows_through_from_a_wrong_tuple(folder):
    handout = (folder / "release/student/all.ipynb").read_text(encoding="utf-8")
    answers = {"svd": "svd = np.array([[0.6, 0.8], [0.8, -0.6]]), [3, 1], S", "pos": "pos = 0.6"}
    write(folder, {"turned.ipynb": fill(handout, answers).encode()})
    cli("grade", "release", "turned.ipynb", "--out", "turned", cwd=folder)
    assert outcomes(read_results(folder / "turned")["turned"])["pos"] == ("follow_through", 1)


def test_a_rule_on_the_code_shows_the_line_and_takes_no_mark(folder):
    part = parts(read_results(folder / "out")["looping"])["step"]
    assert (
        part["score"] == 1
        and "rules out `while`" in part["review"]
        and "`while True:`" in part["review"]
    )


def test_files_images_and_starter_code_reach_the_student(folder):
    assert (folder / "release/student/counts.csv").read_text() == "3\n4.5\n"
    cells = json.loads((folder / "release/student/all.ipynb").read_bytes())["cells"]
    text = "".join(line for cell in cells for line in cell["source"])
    assert base64.b64encode(PICTURE).decode() in text and "# Read it here." in text


def test_it_validates(folder):
    assert cli("validate", cwd=folder).stdout == "ok      all\n"
