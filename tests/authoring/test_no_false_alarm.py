"""`validate` reports what is wrong, with its cause, and nothing else."""

import pytest

from autograder.authoring.leaks import leaks
from autograder.authoring.probes import cautions
from tests.authoring.specs import course_of, load
from tests.support import finding

NUMBER = "- {name: a, kind: number, prompt: Go., %s}"


@pytest.mark.parametrize(
    "spec, solution, more",
    [
        (NUMBER % "points: 104", "def a(): return 104.2", ""),
        (NUMBER % "between: [0, 104]", "def a(): return 103.9", ""),
        (NUMBER % "points: 1", "def a(): return 104", "source: Strang, page 104"),
        (NUMBER % "starter: a = 104.0", "def a(): return 104.3", ""),
        (
            "- {name: a, kind: function, prompt: Go., arguments: [x], example: [104.0], "
            "trials: [[52], [3]]}",
            "def a(x): return 2 * x",
            "",
        ),
    ],
)
def test_a_number_that_gives_nothing_away_is_no_leak(tmp_path, spec, solution, more):
    assert list(leaks(load(course_of(tmp_path, spec, solution, more)))) == []


@pytest.mark.parametrize("place", ["starter: 'a = ...  # near 104'", "before: [text: near 104]"])
def test_a_leak_is_quoted(tmp_path, place):
    (leak,) = leaks(load(course_of(tmp_path, NUMBER % place, "def a(): return 104.2")))
    assert "near 104" in leak


def test_nobody_rounds_what_a_function_returns(tmp_path):
    spec = """
    - {name: root, kind: function, prompt: Go., arguments: [x], example: [4], trials: [[2], [3]],
       accept: squares}
    - {name: typed, kind: number, prompt: Go., accept: is_root}
    """
    solution = """
    def root(x): return x**0.5
    def squares(answer, x): return abs(answer**2 - x) < 1e-9
    def typed(): return 2**0.5
    def is_root(answer): return squares(answer, 2)
    """
    (key,) = load(course_of(tmp_path, spec, solution)).keys()
    assert [caution.partition(":")[0] for caution in cautions(key)] == ["typed"]


def test_it_says_why_the_solution_notebook_failed(tmp_path, runner):
    spec = "- {name: f, kind: function, prompt: Go., arguments: [x], example: [1], trials: [[2]]}"
    solution = "globals()['hidden'] = 2\ndef f(x):\n    return hidden * x"
    problems = finding(course_of(tmp_path, spec, solution), "ex", runner).problems
    assert "name 'hidden' is not defined" in " ".join(problems)
