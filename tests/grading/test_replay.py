"""Follow-through by replay, on a course that declares no link between its parts."""

import json

import pytest

from autograder.course.loading import Course
from tests.support import cli, notebook, outcomes, parts, read_results, write

COURSE = {
    "assignments/sets/sheet.yaml": "title: Sheet\nexercises: [first, second]",
    "assignments/first.yaml": """
        title: First
        prompt: Go.
        parts:
          - {name: M, kind: matrix, prompt: M, rules: {some_values: false}}
          - {name: f, kind: function, prompt: f, arguments: [n], trials: [[3], [8]], example: [1]}
    """,
    "assignments/second.yaml": """
        title: Second
        prompt: Go.
        parts:
          - {name: trace, kind: number, prompt: The trace of M}
          - {name: at_ten, kind: number, prompt: f of 10}
          - {name: share, kind: number, prompt: A quarter of the trace, between: [0, 1]}
    """,
    "solutions/first.py": """
        def M():
            return [[1.25, 2.5], [0.75, 0.125]]

        def f(n):
            return 1.5 * n + 0.25
    """,
    "solutions/second.py": """
        def trace():
            return 1.375

        def at_ten():
            return 15.25

        def share():
            return 0.34375
    """,
}
WRONG = "[[1.52, 2.5], [0.75, 0.125]]"
OPENING = "import numpy as np, pandas as pd, sympy as sp"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write(tmp_path_factory.mktemp("course"), COURSE)


@pytest.fixture
def marked(grade, folder):
    def mark(*cells):
        files = {"a.ipynb": notebook(OPENING, *cells)}
        return parts(grade(files, Course(folder).assignment("sheet"))["a"])

    return mark


@pytest.mark.parametrize(
    "first, later",
    [
        (f"M = {WRONG}", "M[0][0] + M[1][1]"),
        (f"M = np.array({WRONG})", "M.trace()"),
        (f"M = sp.Matrix({WRONG})", "M.trace() + 0 * M.rows"),
        (f"M = pd.DataFrame({WRONG}, ['y', 'o'], ['y', 'o'])", "M.loc['y', 'y'] + M.loc['o', 'o']"),
        (f"L = np.array({WRONG})\nM = L", "L.trace()"),
    ],
)
def test_in_the_students_container_and_under_any_name(marked, first, later):
    found = marked(first, f"trace = {later}")
    assert [found[name]["status"] for name in ("M", "trace")] == ["incorrect", "follow_through"]
    assert found["trace"]["replayed"] and "1.375" not in json.dumps(found)


def test_through_the_students_own_function(marked):
    found = marked("def f(k):\n    return 1.5 * k + 2.25", "at_ten = f(k=10)")
    assert (found["f"]["score"], found["at_ten"]["score"]) == (0, 1)


@pytest.mark.parametrize(
    "cells, name",
    [
        ([f"M = np.array({WRONG})", "trace = M.sum()"], "trace"),
        (["M = np.eye(2)", "trace = M.trace()"], "trace"),
        (["M = np.zeros((2, 2))", "trace = M.trace()"], "trace"),
        (["M = np.array([[12.5, 2.5], [0.75, 0.125]])", "share = M.trace() / 4"], "share"),
        (["trace = 1.645", "share = 0.41125", f"M = {WRONG}\nM[0][0] = trace - 0.125"], "M"),
    ],
    ids=["second error", "identity", "zeros", "impossible", "later part"],
)
def test_what_earns_nothing(marked, cells, name):
    assert marked(*cells)[name]["score"] == 0


SEARCH = """
import gc
def is_near(value, to):
    return type(value) is float and 0 < abs(value - to) < 0.04
found = [v for o in gc.get_objects() if type(o) in (list, tuple) for v in o if is_near(v, 1.34)]
found += [v for o in gc.get_objects() if type(o) is dict for v in o.values() if is_near(v, 1.34)]
trace = next((v for v in found if v * 8 == int(v * 8)), 9.99)
"""
TALK = """
import base64, gc, pickle
(channel,) = [o for o in gc.get_objects() if type(o).__name__ == "Channel"]
(job,) = [o for o in gc.get_objects() if type(o).__name__ == "Job"]
trace = 9.99
if job.pauses:
    trace = pickle.loads(base64.b64decode(channel.ask("ask", "trace")))
    channel.send("value", "trace", trace, [2, 1], True)
"""


def test_searching_memory_gains_nothing(marked):
    found = marked(f"M = {WRONG}", SEARCH, "share = trace / 20")
    assert found["trace"]["answer"] == "9.99" and found["trace"]["score"] == 0


def test_asking_for_a_right_value_closes_its_part(marked):
    found = marked(f"M = {WRONG}", TALK, "share = trace / 4 if trace < 2 else 0.111")
    assert found["trace"]["score"] == 0
    assert found["share"]["replayed"]  # so the right value did arrive


def test_nothing_but_the_verdict_leaves_a_replay(grade, folder):
    loud = "trace = 7.77\nif M[0][0] < 1.3:\n    raise ValueError(f'key {M}')"
    files = {"a.ipynb": notebook(f"M = {WRONG}", loud)}
    result = grade(files, Course(folder).assignment("sheet"))["a"]
    assert "1.25" not in json.dumps(result) and result["warnings"] == []


def test_a_regrade_runs_no_replay(folder, tmp_path):
    write(tmp_path, {"class/a.ipynb": notebook(f"M = {WRONG}", "trace = M[0][0] + M[1][1]")})
    call = ["grade", "sheet", "class", "--out", "out", "--course", folder]
    cli(*call, cwd=tmp_path)
    # With no fork server to be had, only what is stored can give the mark.
    write(
        tmp_path, {"site/sitecustomize.py": "import subprocess\nsubprocess.Popen.__init__ = None"}
    )
    cli(*call, cwd=tmp_path, env={"PYTHONPATH": "site"})
    assert outcomes(read_results(tmp_path / "out")["a"])["trace"] == ("follow_through", 1)


def test_a_replay_that_hangs_is_no_silent_zero(grade, folder):
    stuck = "trace = M[0][0] + M[1][1]\nwhile M[0][0] < 1.3:\n    pass\nshare = trace / 4"
    files = {"a.ipynb": notebook(f"M = {WRONG}", stuck)}
    found = parts(grade(files, Course(folder).assignment("sheet"), cell_seconds=0.3)["a"])
    assert "the replay ran for more than" in found["share"]["review"]


def test_a_function_is_not_spoilt_by_a_name_that_is_reused_later(marked):
    assert marked("c = 0.25\ndef f(n):\n    return 1.5 * n + c\nc = 'done'")["f"]["score"] == 1
