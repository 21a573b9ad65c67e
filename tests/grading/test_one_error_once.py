"""One error is charged once, and a failure that may be the grader's is no silent zero."""

import json
import time

import pytest

from autograder.core.marking import sheet
from tests.support import cli, notebook, parts, read_results, write

NUMPY = "import numpy as np"
OWL = f"{NUMPY}\nowl_L = np.array([[0, 0, .33], [.18, 0, 0], [0, .71, .94]])"
GROWTH = "owl_lambda = np.linalg.eigvals(owl_L).real.max()"
TRANSPOSING = """
def leslie(f, s):
    L = np.diag(np.array(s[:-1], float), -1)
    L[0], L[-1, -1] = f, s[-1]
    return L.T
"""
MATRICES = {
    "two_group_L": "[1, 1], [0.75, 0]",
    "owl_L": "[0, 0, 0.33], [0.18, 0.71, 0.94]",
    "seal_L": "[0, 1.26, 2], [0.614, 0.808, 0.808]",
}


def saved(*cells, counts=None):
    """As saved after its cells ran with no error, in the order of `counts`."""
    book = json.loads(notebook(*cells))
    for cell, count in zip(book["cells"], counts or range(1, len(cells) + 1), strict=True):
        cell["execution_count"] = count
    return json.dumps(book)


@pytest.fixture
def marked(grade):
    return lambda text, **limits: parts(grade({"a.ipynb": text}, **limits)["a"])


def test_a_faulty_helper_costs_one_matrix(marked):
    cells = [f"{name} = leslie({rates})" for name, rates in MATRICES.items()]
    first, *later = (marked(notebook(NUMPY, TRANSPOSING, *cells))[name] for name in MATRICES)
    assert (first["score"], first["mistake"], first["review"]) == (0, "transposed", None)
    assert all(part["score"] == part["max_score"] and "leslie" in part["review"] for part in later)


def test_follow_through_holds_when_the_name_is_reused(marked):
    cells = [OWL.replace(".18", ".81"), GROWTH, "owl_L = np.arange(100.0).reshape(10, 10)"]
    found = marked(notebook(*cells))
    assert "Row 2 is wrong" in found["owl_L"]["feedback"]
    assert (found["owl_lambda"]["status"], found["owl_lambda"]["review"]) == (
        "follow_through",
        None,
    )


def test_cells_that_work_only_in_their_own_order_are_marked_so_for_now(marked):
    cells = [NUMPY, GROWTH, OWL]
    part = marked(saved(*cells, counts=[1, 3, 2]))["owl_lambda"]
    assert part["score"] == part["max_score"] and "order" in part["review"]
    assert marked(saved(*cells))["owl_lambda"]["score"] == 0


def test_the_summary_names_what_fails_only_here_once(tmp_path):
    gone = "np.name_of_another_version"
    function = f"def net_reproduction_rate(f, s):\n    return {gone}(f)"
    files = {
        "class/a.ipynb": saved(NUMPY, f"caribou_r = {gone}(0.7222)"),
        "class/b.ipynb": saved(NUMPY, function, "net_reproduction_rate([1], [1])"),
        "class/c.ipynb": saved(NUMPY, function),
    }
    call = ["grade", "net_reproduction", "class", "--out", "out"]
    printed = cli(*call, cwd=write(tmp_path, files)).stdout
    assert printed.count("may have worked for 3 students: AttributeError: module 'numpy'") == 1
    for result in read_results(tmp_path / "out").values():
        assert any("may have worked" in (part["review"] or "") for part in result["parts"])


def test_an_import_that_nothing_needs_excuses_no_other_error(marked):
    found = marked(saved(f"{NUMPY}\nfrom IPython.html import gone", "owl_lambda = np.pi *"))
    assert "SyntaxError" in found["owl_lambda"]["review"]
    assert "may have worked" not in found["owl_lambda"]["review"]


def test_a_function_that_returns_nothing_is_told_so(marked):
    found = marked(notebook("def net_reproduction_rate(f, s):\n    r = sum(f)"))
    assert "returns nothing" in found["net_reproduction_rate"]["feedback"]


def test_accept_says_which_property_failed(grade, course):
    files = {"a.ipynb": notebook("turtle_gains = [0, 0.2, 0.2, 0.2, 0, 0, 0]")}
    part = parts(grade(files, course.assignment("turtle_plan"))["a"])["turtle_gains"]
    assert "more than the budget" in part["feedback"]


def test_no_unrelated_answer_changes_a_mark(marked):
    cells = [OWL, "owl_L = 2 * owl_L\nowl_L[0, 0] = 1"]
    rescaled = [
        f"two_group_v_plus = [{2 * k}, {k}]\ntwo_group_v_minus = [{-2 * k}, {3 * k}]"
        for k in range(1, 9)
    ]
    alone = marked(notebook(*cells))["owl_L"]
    assert marked(notebook(*rescaled, *cells))["owl_L"] == alone | {"cell": len(rescaled)}


def test_an_answer_that_runs_out_of_time_does_so_once(marked, monkeypatch):
    tried, decide = [], sheet.decide

    def stalling(case):
        tried.append(case.part.name)
        while case.part.name == "two_group_L":
            time.process_time()
        return decide(case)

    monkeypatch.setattr(sheet, "decide", stalling)
    cells = [OWL.replace(".18", ".81"), f"{GROWTH} + 0.125"]  # so that it is replayed
    assert marked(notebook(*cells), answer_seconds=0.5)["two_group_L"]["status"] == "undecided"
    assert (tried.count("two_group_L"), tried.count("owl_lambda")) == (1, 2)
