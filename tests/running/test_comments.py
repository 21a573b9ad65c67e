"""A word in a comment or a docstring changes nothing about how a notebook runs."""

import ast
import contextlib
import sys
import time

import pytest

from autograder.core.answers import Request
from autograder.core.limits import Limits
from autograder.running.comments import without_comments
from autograder.running.job import Work
from autograder.running.runner import Runner
from tests.support import ROOT

WORDS = "numba async await grader.check('a') %load_ext google.colab pandas scipy.integrate"
PROSE = ["# {}", '"""{}"""', 'def f():\n    r"""Its\n    {}."""  # too', 'class A: "{}"']


@pytest.mark.parametrize(
    "source, code",
    [
        ("x = 1  # it's\ny = 2", "x = 1  \ny = 2"),
        ("# a\r\n'b'\r\nx", '\r\n""\r\nx'),
        ("'''a\n# b ' \\''' c'''\nx", '""\nx'),
        ("!echo it's\nx = = 1 # a", "!echo it's\nx = = 1 "),
        ("x\n'''never closed\ny", 'x\n""'),
    ],
)
def test_prose_goes(source, code):
    assert without_comments(source) == code


@pytest.mark.parametrize(
    "source",
    [
        "x = '#a', \"\\\"#b\", '''\n#c'''",
        "exec(\n    'import numba'\n)",
        "x = \\\n    'numba'",
        "x = 'a' 'numba'",
        "'numba'.upper()",
        "f'{grader.check(1)}'",
    ],
)
def test_code_stays(source):
    assert without_comments(source) == source


def test_it_agrees_with_pythons_own_parser():
    """A handout's copy of the package's code relies on this."""
    for path in (ROOT / "autograder").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        expected = ast.parse(source)
        for node in ast.walk(expected):
            match node:
                case ast.Expr(value=ast.Constant(value=str()) as text):
                    text.value = ""
        assert ast.dump(ast.parse(without_comments(source))) == ast.dump(expected), path


@pytest.mark.parametrize(
    "piece", ["'", '"\\', "'''\\", "'''a''", "\n", " ", "(", "#\n", "r", "'' "]
)
def test_the_time_is_linear(piece):
    began = time.process_time()
    without_comments("'' " + piece * 200_000)
    assert time.process_time() - began < 5  # Reading it again from each piece would take minutes.


@pytest.mark.parametrize("prose", PROSE)
def test_the_surroundings_are_the_same(prose, runner):
    look = (
        "import sys\nv = [type(print).__name__, get_ipython().loop is None, 'grader' in dir(), "
        "[type(finder).__name__ for finder in sys.meta_path]]"
    )
    plain, worded = (
        runner.run(Work([prose.format(words), look]), [Request("v", "")], Limits())
        for words in ("nothing", WORDS)
    )
    assert plain.answers == worded.answers and plain.answers["v"][:3] == ["function", True, False]


def test_a_script_keeps_its_loop(runner):
    cells = ["import asyncio  # not asyncio.run(main())", "v = bool(asyncio.get_running_loop())"]
    run = runner.run(Work(cells, is_script=True), [Request("v", "")], Limits())
    assert run.answers == {"v": True}


def test_a_magic_without_its_sign_may_have_a_comment(runner):
    assert not runner.run(Work(["pwd  # (where = here)"]), [], Limits()).errors


@pytest.mark.skipif(sys.platform != "linux", reason="only the fork server loads ahead")
def test_only_code_has_a_library_loaded_ahead():
    look = "import sys\nv = 'pan' + 'das' in sys.modules"
    with contextlib.closing(Runner()) as fresh:
        loaded = [
            fresh.run(Work(cells), [Request("v", "")], Limits()).answers["v"]
            for cells in ([look, "# pandas"], [look + "  # last", "import pandas"])
        ]
    assert loaded == [False, True]
