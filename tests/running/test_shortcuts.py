"""What saves time in a large class changes nothing that a notebook can see."""

import contextlib
import hashlib
import sys

import matplotlib.pyplot as plt
import pytest

from autograder.core.answers import Request
from autograder.core.limits import Limits
from autograder.running.compiled import packed_cells
from autograder.running.job import Work
from autograder.running.runner import Runner

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only the fork server has them")


@pytest.fixture(scope="module")
def seasoned():
    """A runner whose fork server has rehearsed."""
    with contextlib.closing(Runner()) as runner:
        for _ in range(10):
            runner.run(Work(["pass"]), [], Limits())
        yield runner


def run(runner, cells):
    return runner.run(Work(cells), [Request("seen", "e")], Limits())


# Each notebook's cells, and what it sees in Jupyter.
NOTEBOOKS = {
    "history": (
        ["a = 1", "\n\nmax(a, 7)", "b = (2);", "seen = [In[1], _i, _, Out[2], len(In), len(Out)]"],
        ["a = 1", "b = (2);", 7, 7, 5, 1],
    ),
    "nothing left over": (
        ["seen = [len(In), _, _i, *[n for n in ('A', 'rows', 'np', 'f') if n in dir()]]"],
        [2, "", ""],
    ),
    "events": (
        [
            "seen, events = [], get_ipython().events\n"
            "events.register('pre_run_cell', lambda info: seen.append(info.raw_cell))",
            "x = 1",
        ],
        ["x = 1"],
    ),
    "source": (
        [
            "def f():\n    def g(): return 1\n    return g",
            "import inspect\nseen = inspect.getsource(f())",
        ],
        "    def g(): return 1\n",
    ),
    "future": (
        [
            "from __future__ import annotations",
            "def f(x: Nowhere): pass\nseen = f.__annotations__['x']",
        ],
        "Nowhere",
    ),
    "every value shown": (
        ["get_ipython().ast_node_interactivity = 'all'", "abs(5)\nx = 1", "seen = (_)"],
        5,
    ),
    "transformer": (
        [
            "import ast\nclass Double(ast.NodeTransformer):\n"
            "    def visit_Constant(self, node): return ast.Constant(2 * node.value)\n"
            "get_ipython().ast_transformers.append(Double())",
            "seen = 21",
        ],
        42,
    ),
    "order of a set": (["seen = list({16, 8, 0, 24})"], eval("list({16, 8, 0, 24})")),
    "error": (["\nseen = 1\nseen = 1 / 0\nseen = 3"], 1),
}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_compiled_cell_runs_as_in_jupyter(seasoned, name):
    cells, expected = NOTEBOOKS[name]
    found = run(seasoned, cells)
    assert found.answers == {"seen": expected}
    assert [error.line for error in found.errors] == ([3] if name == "error" else [])


def test_an_unclosed_bracket_is_a_syntax_error_in_every_python(seasoned):
    assert [error.type for error in run(seasoned, ["x = ("]).errors] == ["SyntaxError"]


def test_only_what_is_safe_to_compile_is_compiled_in_the_grader():
    def is_compiled(source):
        return bool(packed_cells([source]).get(0))

    assert is_compiled("seen_for_the_first_time = [1, 2]")
    assert is_compiled(f"variants = {[{'rate': [0.5, 0.25]}] * 2000}")
    assert len(packed_cells([f"x = {n}" for n in range(5000)])) < 1000
    doubling = (
        "".join(f"{' ' * n}try: f()\n{' ' * n}finally:\n" for n in range(19)) + " " * 19 + "f()"
    )
    keywords = f"f({', '.join(f'a{n}=1' for n in range(5000))})"
    constants = f"x = {', '.join(f'{chr(97 + n)!r} * 4000' for n in range(20))}"
    for source in (doubling, keywords, constants, "%time x = 1", "x = (", "await f()"):
        assert not is_compiled(source)


PICTURE = """
import hashlib
plt.gcf().canvas.draw()
seen = [hashlib.sha1(plt.gcf().canvas.buffer_rgba()).hexdigest(), len(plt.gcf().axes)]"""


@pytest.mark.parametrize(
    "drawing",
    [
        "plt.plot([1, 3, 2], 'o-'); plt.xlabel('year')",
        "plt.figure()",
        "plt.figure(figsize=(3, 2)); plt.bar([0, 1], [2, 1]); plt.tight_layout()",
        "figure, axes = plt.subplots(figsize=(4, 3)); figure.colorbar(axes.imshow([[1, 2]]))",
        "figure, axes = plt.subplots(gridspec_kw={'left': 0.4}); axes.twinx().plot([2, 1])",
        "plt.subplots(1, 2, sharey=True)[1][1].plot([1, 2])",
        "plt.figure(dpi=50).add_subplot(projection='polar').plot([1, 2])",
        "plt.figure().add_subplot(projection='3d')",
        "plt.figure(); plt.subplots_adjust(left=0.5); plt.plot([1, 2])",
        "plt.figure(); plt.clf(); plt.plot([1, 2]); plt.figure(); plt.plot([2, 1])",
        "plt.style.use('ggplot'); plt.plot([1, 2])",
        "plt.figure(); plt.rcParams['axes.grid'] = True; plt.plot([1, 2])",
    ],
)
def test_the_first_figure_is_the_one_that_matplotlib_would_make(seasoned, drawing):
    expected = {"plt": plt, "hashlib": hashlib}
    plt.close("all")  # Another test may have left one open.
    with plt.style.context("default"):
        exec(drawing + PICTURE, expected)
    plt.close("all")
    found = run(seasoned, [f"import matplotlib.pyplot as plt\n{drawing}{PICTURE}"])
    assert (found.errors, found.answers) == ([], {"seen": expected["seen"]})
