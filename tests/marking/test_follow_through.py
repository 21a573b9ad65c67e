import dataclasses

import numpy as np
import pytest

from autograder.core.limits import Limits
from autograder.core.marking.key import Key
from autograder.core.marking.sheet import mark_sheet
from autograder.core.spec.model import Exercise, Part
from autograder.core.spec.solutions import Solutions
from autograder.course.sources import read_solutions
from tests.support import ROOT, marks

MISTYPED = [[0, 0, 0.33], [0.81, 0, 0], [0, 0.71, 0.94]]
# The root of x³ − 0.94x² − 0.33 · 0.81 · 0.71.
MISTYPED_LAMBDA = max(np.roots([1, -0.94, 0, -0.33 * 0.81 * 0.71]).real)


def statuses(key, **values):
    return [mark.status for mark in marks(key, **values).values()]


def test_a_mistyped_rate_costs_only_the_matrix(key_of):
    marked = marks(
        key_of("owl_growth"), owl_L=MISTYPED, owl_lambda=MISTYPED_LAMBDA, owl_trend="growing"
    )
    assert [(m.status, m.score) for m in marked.values()] == [
        ("incorrect", 0),
        ("follow_through", 2),
        ("follow_through", 1),
    ]


def test_it_reaches_past_a_missing_step(key_of):
    assert statuses(key_of("owl_growth"), owl_L=MISTYPED, owl_trend="growing") == [
        "incorrect",
        "missing",
        "follow_through",
    ]


def test_a_second_error_is_not_forgiven(key_of):
    assert (
        statuses(key_of("owl_growth"), owl_L=MISTYPED, owl_lambda=7, owl_trend="stable")
        == ["incorrect"] * 3
    )


def test_the_right_value_is_right_after_a_wrong_matrix(key_of):
    assert (
        statuses(key_of("owl_growth"), owl_L=MISTYPED, owl_lambda=0.9836, owl_trend="declining")[1:]
        == ["correct"] * 2
    )


@pytest.mark.parametrize(
    "matrix, rate, trend",
    [
        (np.eye(3), 1, "stable"),
        (1.2 * np.eye(3), 1.2, "growing"),
        (np.zeros((3, 3)), 0, "stable"),
        (np.ones((3, 3)), 3, "growing"),
        (np.diag([0, 0, 1.1]), 1.1, "growing"),
        ([[1.1, 0], [0, 1]], 1.1, "growing"),
        (None, 1.1, "growing"),
    ],
)
def test_a_throwaway_matrix_earns_nothing(key_of, matrix, rate, trend):
    marked = marks(key_of("owl_growth"), owl_L=matrix, owl_lambda=rate, owl_trend=trend)
    assert [mark.score for mark in marked.values()] == [0, 0, 0]


def test_the_spec_sets_the_share(key_of):
    exercise = key_of("owl_growth").exercise
    halved = [dataclasses.replace(part, follow_share=0.5) for part in exercise.parts]
    key = Key(
        dataclasses.replace(exercise, parts=halved),
        read_solutions(ROOT / "solutions", [exercise]),
    )
    assert marks(key, owl_L=MISTYPED, owl_lambda=MISTYPED_LAMBDA)["owl_lambda"].score == 1


def test_a_known_mistake_on_top_of_a_slip_still_draws_its_hint(key_of):
    other = min(np.linalg.eigvals(MISTYPED), key=lambda value: value.imag)
    assert (
        marks(key_of("owl_growth"), owl_L=MISTYPED, owl_lambda=other)["owl_lambda"].mistake
        == "first_eigenvalue"
    )


def test_eigenvectors_and_the_distribution_follow_a_transposed_matrix(key_of):
    assert statuses(
        key_of("two_group"),
        two_group_L=[[1, 0.75], [1, 0]],
        two_group_eigenvalues=[1.5, -0.5],
        two_group_v_plus=[-3j, -2j],
        two_group_v_minus=[-1, 2],
        two_group_trend="growing",
        two_group_distribution=[0.6, 0.4],
    ) == ["incorrect", "correct", "follow_through", "follow_through", "correct", "follow_through"]


def test_a_number_follows_a_mistaken_function(key_of):
    assert statuses(
        key_of("net_reproduction"),
        net_reproduction_rate=lambda f, s: sum(f),
        caribou_r=4,
        caribou_r_trend="growing",
    ) == ["incorrect", "follow_through", "follow_through", "pending"]


def test_a_solution_that_a_students_value_stalls_is_undecided():
    source = (
        "def first():\n    return 1\ndef second(first):\n    while first != 1:\n        pass\n   "
        " return 2"
    )
    parts = [
        Part(name="first", kind="number", prompt=""),
        Part(name="second", kind="number", prompt="", follows=["first"]),
    ]
    key = Key(Exercise(name="e", title="", prompt="", parts=parts), Solutions({"e": source}))
    found = mark_sheet([key], {"first": 1.1, "second": 3}, Limits(answer_seconds=0.1))
    assert [(mark.status, mark.score) for mark in found] == [("incorrect", 0), ("undecided", None)]


@pytest.mark.parametrize("fault, is_reviewed", [("1 / 0", True), ("raise ValueError", False)])
def test_a_solution_that_crashes_on_a_students_value_is_not_a_silent_zero(fault, is_reviewed):
    source = f"def a(): return 1.234\ndef b(a):\n    if a > 2: {fault}\n    return 2 * a"
    both = [Part(name=name, kind="number", prompt="?") for name in "ab"]
    key = Key(Exercise(name="one", title="", prompt="", parts=both), Solutions({"one": source}))
    assert bool(marks(key, a=2.345, b=4.69)["b"].review) == is_reviewed
