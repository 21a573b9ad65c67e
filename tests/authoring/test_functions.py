"""Default arguments, generated trials, and ragged results."""

import json

import numpy as np
import pytest

from autograder.core.errors import UsageError
from autograder.core.marking.assignment import Assignment
from autograder.release.handouts import handout
from tests.authoring.specs import cells_of, course_of, load
from tests.support import finding, judge, marks

STEP = """
- name: step
  kind: function
  prompt: Take a step.
  arguments: [y, h]
  example: [1]
  trials: [[2], [3, 0.25], [5]]
  mistakes: {backwards: The sign is wrong.}
- {name: twice, kind: number, prompt: Take two.}
"""
STEPS = """
RATE, scale, START = 3, 1, 7

def slope(y, scale=scale):
    return scale * y

def step(y: float, h=0.5, rate=RATE):
    return y + h * rate * slope(y)

def backwards(y, h):
    return y - 3 * h * y

def twice(*, step, start=START):
    return step(step(start), h=1)
"""


def test_defaults_reach_both_notebooks(tmp_path, runner):
    course = course_of(tmp_path, STEP, STEPS)
    assert finding(course, "ex", runner).problems == []
    assert "def step(y, h=0.5):" in "".join(cells_of(handout(load(course))))


def test_a_trial_may_leave_a_default_out(tmp_path):
    (key,) = load(course_of(tmp_path, STEP, STEPS)).keys()
    assert key.plain(key.parts["step"]) == {"calls": [5, 5.25, 12.5]}
    assert key.plain(key.parts["twice"]) == 7 * 2.5 * 4
    assert marks(key, step=lambda y, h=0.5: y + 3 * h * y)["step"].credit == 1
    assert marks(key, step=lambda y, h=0.1: y + 3 * h * y)["step"].credit < 1
    assert marks(key, step=lambda y, h=0.5: y - 3 * h * y)["step"].mistake == "backwards"
    with pytest.raises(UsageError, match="leaves out 'h', which has no default"):
        load(course_of(tmp_path, STEP, STEPS.replace("h=0.5", "h")))


TRACE = """
- {name: trace, kind: function, prompt: Add., arguments: [A, f], trials_from: cases,
   example: [[[1, 2], [3, 4]], {function: half}]}
"""
TRACES = """
def half(x):
    return x / 2

def trace(A, f):
    return f(np.trace(A))

def cases(rng):
    for n in (2, 3, 5):
        yield rng.normal(size=(n, n)) + 1j * (n == 3), half
"""


def test_generated_trials_are_seeded_and_stored(tmp_path, runner):
    course = course_of(tmp_path, TRACE, TRACES)
    stored = load(course).to_json()
    assert stored == load(course).to_json() and finding(course, "ex", runner).problems == []
    (key,) = Assignment.from_json(json.loads(stored)).keys()
    assert [len(A) for A, _ in key.parts["trace"].trials] == [2, 3, 5]
    assert (
        marks(key, trace=lambda A, f: sum(f(A[i][i]) for i in range(len(A))))["trace"].credit == 1
    )
    assert marks(key, trace=lambda A, f: f(A[0][0] + A[1][1]))["trace"].credit < 1


@pytest.mark.parametrize(
    "old, new, error",
    [
        ("rng.normal", "np.random.normal", "other trials each time"),
        ("cases(rng)", "cases(n)", "only parameter must be 'rng'"),
        (", half\n", "\n", "a tuple or a list"),
        (", half\n", ", half, 1\n", "one value for each"),
        (", half\n", ", lambda x: x\n", "cannot be stored"),
        ("(2, 3, 5)", "()", "gives no trial"),
        ("(2, 3, 5)", "(1 / 0,)", "line 11: ZeroDivisionError"),
    ],
)
def test_a_bad_generator_is_refused(tmp_path, old, new, error):
    with pytest.raises(UsageError, match=error):
        load(course_of(tmp_path, TRACE, TRACES.replace(old, new)))


@pytest.mark.parametrize(
    "returns, right, value, is_right",
    [
        ("vector", "[y[1], -y[0]]", lambda y: [y[1], [-y[0]]], False),
        ("vector", "[y[1], -y[0]]", lambda y: [y[1], -np.array(y[:1])], False),
        ("vector", "[y[1], -y[0]]", lambda y: [[y[1]], [-y[0]]], True),
        ("matrix", "[y, y]", lambda y: [y, [y[0], [y[1]]]], False),
        ("tuple", "y, y[0]", lambda y: ([y[0], [y[1]]], y[0]), False),
        ("tuple", "y, y[0]", lambda y: (y, y[0]), True),
    ],
)
def test_a_ragged_result_does_not_pass(returns, right, value, is_right):
    options = {"arguments": ["y"], "trials": [[[1.5, 2.5]], [[3.5, 0.5]]], "returns": returns}
    items = ["vector", "number"] if returns == "tuple" else []
    mark = judge("function", right, value, items=items, **options)
    assert (mark.credit == 1) == is_right
    assert is_right or ("mixes numbers with lists" in mark.feedback and mark.review)
