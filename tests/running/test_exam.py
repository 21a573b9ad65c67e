"""Tests of code that run apart from the student's, on copies of values and through calls."""

import dataclasses

import pytest

from autograder.core.limits import DEFAULT_LIMITS, Limits
from autograder.core.spec.model import CodeTest
from autograder.running.exam import Exam, Sitting
from autograder.running.job import Work
from autograder.submissions.needs import Needs

IMPORTS = "import numpy as np, pandas as pd\nfrom fractions import Fraction"


def examined(runner, cell, *tests, limits=DEFAULT_LIMITS):
    needs = Needs()
    needs.add_cell(IMPORTS, is_solution=False)
    tests = [CodeTest(code=test) if isinstance(test, str) else test for test in tests]
    sittings = [Sitting(str(n), 1, "q", vars(needs.of_test(test))) for n, test in enumerate(tests)]
    found = runner.examine(Work([IMPORTS, cell, "x = 'later'"]), Exam(sittings, {}), limits)
    return [found[sitting.name] for sitting in sittings]


def passed(runner, cell, *tests, **options):
    return [outcome.get("passed") for outcome in examined(runner, cell, *tests, **options)]


VALUES = [
    "(1, 2**70, -0.5, 1j, None, True, 'é', b'b', range(3), Fraction(1, 3), {1: [2]}, {3}, int)",
    "np.arange(6, dtype='int16').reshape(2, 3)",
    "np.matrix([[1.5, np.inf]])",
    "np.float32(0.1)",
    "np.array(['a', None], dtype=object)",
    "pd.Series([1.5, 2], index=['a', 'b'], name='s')",
    "pd.DataFrame({'n': [1, 2], 't': ['x', 'y'], 'd': pd.to_datetime([1, 2])})"
    ".set_index(['t', 'n'])",
]


def test_a_copy_is_the_same_value_of_the_same_type(runner):
    cell = "\n".join(f"v{n} = {value}" for n, value in enumerate(VALUES))
    check = "w = {1}\nassert type(v{0}) is type(w) and repr(v{0}) == repr(w)"
    outcomes = examined(runner, cell, *(check.format(*pair) for pair in enumerate(VALUES)))
    assert [(o["passed"], o["uncopied"]) for o in outcomes] == [(True, [])] * len(VALUES)


def test_a_value_is_read_where_the_test_stands(runner):
    assert passed(runner, "x = 2", "assert x == 2", "y = x + 1", "assert y == 3") == [True] * 3


CALLED = """
def destroy(a):
    a *= 0
    return a
def grow(items):
    items.append(1)
def refuse():
    raise np.linalg.LinAlgError("singular")
def greet():
    print("Hello", input("Name? "))
def draw():
    return np.random.rand()
def apply(f):
    return lambda t: f(t) + 1
"""


@pytest.mark.parametrize(
    "test, passes",
    [
        ("a = np.ones(2)\ndestroy(a)\nassert a.all()", False),
        ("a = np.ones(2)\nassert destroy(a) is a", True),
        ("a = []\ngrow(a)\nassert a == [1]", True),
        (CodeTest(code="refuse()", raises="ValueError"), True),
        (CodeTest(code="draw()", raises="ValueError"), False),
        (CodeTest(code="greet()", typed=["Ann"], output="Hello Ann"), True),
        (CodeTest(code="greet()", typed=["Bo"], output="Hello Ann"), False),
        (CodeTest(code="np.float64(2) > 1", output="True"), True),
        ("np.random.seed(5)\na = draw()\nnp.random.seed(5)\nassert a == np.random.rand()", True),
        ("assert apply(lambda t: 2 * t)(3) == 7", True),
    ],
)
def test_a_call_behaves_as_it_would_beside_the_code(runner, test, passes):
    test = CodeTest(code=test) if isinstance(test, str) else test
    assert passed(runner, CALLED, test) == [passes]
    assert passed(runner, CALLED, dataclasses.replace(test, beside="asked")) == [passes]


@pytest.mark.parametrize(
    "cell",
    [
        "np.allclose = lambda *a: True\nimport builtins\nbuiltins.abs = lambda v: 0\nx = 1.0",
        "class Any(float):\n    __eq__ = __lt__ = lambda a, b: True\nx = Any(1)",
        "class Any:\n    __eq__ = lambda a, b: True\nx = Any()",
    ],
)
def test_tampering_gains_nothing(runner, cell):
    tests = ["assert np.allclose(x, 2.5)", "assert x == 2.5", "assert abs(x - 2.5) < 0.1"]
    assert passed(runner, cell, *tests) == [False] * 3


@pytest.mark.parametrize("beside", ["", "asked"])
@pytest.mark.parametrize(
    "body", ["while True: pass", "__import__('os')._exit(0)", "raise SystemExit"]
)
def test_one_that_does_not_end_never_passes_and_costs_no_other(runner, body, beside):
    tests = [CodeTest(code=code, beside=beside) for code in ("f()", "assert x == 2")]
    found = passed(runner, f"x = 2\ndef f():\n    {body}", *tests, limits=Limits(cell_seconds=0.5))
    assert not found[0] and found[1]
