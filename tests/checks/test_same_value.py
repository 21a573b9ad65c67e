"""The checks, in a real kernel, read the same value of each answer as the grader does."""

import json
import os
import re

import pytest
from jupyter_client.manager import start_new_kernel

from autograder.core.checks.checker import Checker
from autograder.core.checks.outline import Outline, outline_as_json
from autograder.release.handouts import handout
from tests.support import notebook, parts

WRONG_L = "owl_L = np.array([[0, 0, .33], [.18, 0, 0], [0, .71, 0]])"
RIGHT_L = "owl_L = np.array([[0, 0, .33], [.18, 0, 0], [0, .71, .94]])"
LAMBDA = "owl_lambda = max(np.linalg.eigvals(owl_L).real)"
TREND = "owl_trend = 'declining'"
CORRECTION = "owl_L[2, 2] = 0.94"
CHECK = "grader.check('owl_growth')"
CHECK_RATE = "grader.check('net_reproduction')"
RATE = """
def net_reproduction_rate(f, s):
    return x * sum(f[k] * np.prod(s[:k]) for k in range(len(f)))"""
HISTORY = """
river_a_L = np.array([[0, 0, 2000], [.005, 0, 0], [0, .1, 0]])
river_a_x0 = np.full(3, 1000.)
river_a_history = np.array([np.linalg.matrix_power(river_a_L, k) @ river_a_x0 for k in range(26)])
"""
DRAW = "plt.semilogy(river_a_history)\n"
CHECK_RIVER = "grader.check('river_a')"
TWO_VALUES = "It has two values: correct it in its own cell, or work on a copy."

# The sheet, the cells, the part in question and its score.
CASES = {
    "a correction further down": (
        "core",
        [RIGHT_L, "owl_lambda = 0.5", CHECK, "owl_lambda = 0.9836"],
        "owl_lambda",
        2,
    ),
    "a change in the cell of a later part": (
        "core",
        [RIGHT_L, f"{LAMBDA}\nowl_L[1, 0] = 0.3", CHECK],
        "owl_L",
        2,
    ),
    "the name reused in the cell of a later part": (
        "core",
        [RIGHT_L, "owl_L = np.eye(3)\nowl_lambda = 0.9836", CHECK],
        "owl_L",
        2,
    ),
    "a change after the check": ("core", [RIGHT_L, LAMBDA, CHECK, "owl_L *= 2"], "owl_L", 2),
    "a name that a function needs": (
        "core",
        ["x = 1", RATE, CHECK_RATE, "x = 5"],
        "net_reproduction_rate",
        3,
    ),
    "coming back at the end": (
        "core",
        [WRONG_L, "owl_lambda = 0.9836", TREND, CHECK, "caribou_r_trend = 'growing'", CORRECTION],
        "owl_L",
        2,
    ),
    "a correction in place": ("core", [WRONG_L, CHECK, CORRECTION, LAMBDA, TREND], "owl_L", 2),
    "all in one cell": ("core", [f"{RIGHT_L}\n{LAMBDA}\nowl_L *= 2", CHECK], "owl_L", 2),
    "gcf after show": (
        "salmon_cycle",
        [HISTORY, DRAW + "plt.show()\nriver_a_plot = plt.gcf()", CHECK_RIVER],
        "river_a_plot",
        1.5,
    ),
    "the result of show": (
        "salmon_cycle",
        [HISTORY, DRAW + "river_a_plot = plt.show()", CHECK_RIVER],
        "river_a_plot",
        1.5,
    ),
    "drawn and shown by a function": (
        "salmon_cycle",
        [HISTORY, f"def draw():\n    {DRAW}    plt.show()\nriver_a_plot = draw()", CHECK_RIVER],
        "river_a_plot",
        1.5,
    ),
}


class Kernel:
    def __init__(self, client, course):
        self.client, self.course, self.setups = client, course, {}

    def run(self, source, cell_id=None, kind="text/plain"):
        """What the cell shows. JupyterLab and VS Code send a cell's id; other editors do not."""
        content = {"code": source, "silent": False, "allow_stdin": False}
        metadata = {"cellId": cell_id} if cell_id else {}
        request = self.client.session.msg("execute_request", content, metadata=metadata)
        self.client.shell_channel.send(request)
        shown = ""
        while True:
            message = self.client.get_iopub_msg(timeout=120)
            content = message["content"]
            if message["parent_header"].get("msg_id") != request["header"]["msg_id"]:
                continue
            assert message["msg_type"] != "error", content["traceback"]
            shown += content.get("text", "") + content.get("data", {}).get(kind, "")
            if content.get("execution_state") == "idle":
                return shown

    def setup(self, sheet, practice):
        if (sheet, practice) not in self.setups:
            cells = json.loads(handout(self.course.assignment(sheet), practice))["cells"]
            sources = ("".join(cell["source"]) for cell in cells)
            self.setups[sheet, practice] = next(s for s in sources if "_start_checks" in s)
        return self.setups[sheet, practice]

    def begin(self, sheet, practice):
        self.run("%reset -f")
        assert not self.run(self.setup(sheet, practice))

    def run_all(self, cells, has_ids):
        for index, source in enumerate(cells):
            self.run(source, f"cell-{index}" if has_ids else None)


@pytest.fixture(scope="module")
def kernel(course, tmp_path_factory):
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    manager, client = start_new_kernel(env=environment, cwd=tmp_path_factory.mktemp("kernel"))
    yield Kernel(client, course)
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def score(said):
    return float(re.search(r"Practice score: ([\d.]+) of", said)[1])


def assert_no_alarm(said):
    assert "ready to submit" in said
    assert not re.search("check this|cannot be read|`None`", said, re.IGNORECASE), said


@pytest.mark.parametrize("case", CASES)
def test_the_checks_agree_with_the_grader(kernel, grade, course, case):
    sheet, cells, name, points = CASES[case]
    text = notebook("import numpy as np, matplotlib.pyplot as plt", *cells)
    graded = parts(grade({"a.ipynb": text}, course.assignment(sheet))["a"])
    assert graded[name]["score"] == points
    check = next(cell for cell in cells if cell.startswith("grader"))
    for has_ids in (True, False):
        kernel.begin(sheet, practice=True)
        kernel.run_all(cells, has_ids)
        total = sum(part["score"] or 0 for part in graded.values())
        assert score(kernel.run("grader.check_all()")) == total
        said = kernel.run(check, f"cell-{cells.index(check)}" if has_ids else None)
        assert re.search(rf"\) {name}\b.*: Right, {points} of", said)
        kernel.begin(sheet, practice=False)
        kernel.run_all(cells, has_ids)
        assert_no_alarm(kernel.run("grader.check_all()"))


@pytest.mark.parametrize(("tries", "points"), [(["0.9836", "0.5"], 2), (["0.9836", "2", "3"], 0)])
def test_the_better_of_two_values_is_marked_but_not_the_best_of_three(kernel, grade, tries, points):
    cells = [f"owl_lambda = {value}" for value in tries]
    assert parts(grade({"a.ipynb": notebook(*cells)})["a"])["owl_lambda"]["score"] == points
    kernel.begin("core", practice=True)
    kernel.run_all(cells, has_ids=True)
    assert score(kernel.run(CHECK)) == points


@pytest.mark.parametrize("has_ids", [True, False])
def test_a_cell_that_is_edited_and_run_again_replaces_its_earlier_values(kernel, has_ids):
    kernel.begin("core", practice=True)
    for _ in range(2):
        kernel.run_all([WRONG_L, CHECK, CORRECTION], has_ids)
        said = kernel.run("grader.check_all()")
        assert f"2(a) owl_L: Right, 2 of 2. {TWO_VALUES}" in said
    for source, points in [(RIGHT_L, 2), (WRONG_L, 0), (RIGHT_L, 2), ("owl_L = ...", 0)]:
        kernel.run_all([source], has_ids)
        said = kernel.run(CHECK)
        assert score(said) == points and "values" not in said


def test_the_remedy_works_when_the_variable_holds_the_same_object(kernel):
    kernel.begin("core", practice=False)
    kernel.run_all(["owl_trend = 'growing'", TREND], has_ids=True)
    assert TWO_VALUES in kernel.run(CHECK)
    kernel.run_all([TREND], has_ids=True)
    assert "values" not in kernel.run(CHECK)


@pytest.mark.parametrize("has_ids", [True, False])
def test_an_edited_plot_replaces_the_earlier_one(kernel, has_ids):
    kernel.begin("salmon_cycle", practice=True)
    for draw, state in [(DRAW, "Right"), ("plt.plot([1, 2])\n", "Not right"), ("", "Not answered")]:
        kernel.run_all([HISTORY, draw + "river_a_plot = plt.show()"], has_ids)
        said = kernel.run(CHECK_RIVER)
        assert re.search(f"river_a_plot.*: {state}", said) and "values" not in said


def test_an_eigenvalue_of_neither_matrix_is_still_doubted(kernel):
    kernel.begin("core", practice=False)
    kernel.run_all([WRONG_L, CHECK, CORRECTION, "owl_lambda = 0.7"], has_ids=True)
    assert "0.7 is not an eigenvalue" in kernel.run("grader.check_all()")


def test_watching_calls_no_function_and_a_check_leaves_the_names_alone(kernel):
    kernel.begin("core", practice=False)
    assert not kernel.run("def net_reproduction_rate(f, s):\n    print('called')\n    return x")
    assert not kernel.run("x = 1\nowl_lambda = lambda: print('called')")
    kernel.run_all([CHECK_RATE, "x = 5", "grader.check_all()"], has_ids=True)
    assert kernel.run("x") == "5"


def test_the_setup_cell_can_be_run_again(kernel):
    kernel.begin("core", practice=True)
    kernel.run_all([RIGHT_L, CHECK, "owl_L *= 2"], has_ids=True)
    hooks = "len(get_ipython().events.callbacks['post_run_cell'])"
    before = kernel.run(hooks)
    for _ in range(3):
        kernel.run(kernel.setup("core", practice=True))
    assert kernel.run(hooks) == before and score(kernel.run("grader.check_all()")) == 2


def test_without_ipython_the_current_values_are_checked(core):
    namespace = {"owl_L": [[0, 0, 0.33], [0.18, 0, 0], [0, 0.71, 0]]}
    checker = Checker(Outline.from_json(outline_as_json(core)), core, namespace)
    questions = [q for q in checker.outline.questions if q.check == "owl_growth"]
    assert checker.rows(questions)[0].state == "Not right"
    namespace["owl_L"][2][2] = 0.94
    assert checker.rows(questions)[0].state == "Right"


def test_all_of_a_seven_by_seven_matrix_is_shown(kernel):
    kernel.begin("core", practice=False)
    kernel.run("caribou_L = np.arange(1, 50).reshape(7, 7) / 51")
    check = "grader.check('caribou_projection')"
    table = kernel.run(check, kind="text/markdown")
    assert table.count("&") == 7 * 6 and "dots" not in table
    assert "0.9607843]: " in kernel.run(check)
