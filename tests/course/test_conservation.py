"""The catalogue's values for the turtles."""

import numpy as np
import pytest
import sympy as sp
from pytest import approx

from tests.support import marks, notebook, outcomes


@pytest.fixture(scope="module")
def answers(course):
    return course.assignment("conservation").answers()


@pytest.mark.parametrize(
    "name, value",
    {
        "turtle_lambda": 0.94503098,
        "turtle_stages": [0.206505, 0.669750, 0.114600, 0.006624, 0.000363, 0.000311, 0.001848],
        "turtle_values": [1, 1.400668, 5.995523, 115.8445, 568.7809, 507.3730, 587.6693],
        "turtle_damping": 1.2178365,
        "turtle_safe_eggs": 0.96495616,
        "turtle_stable_P3": 0.87590617,
    }.items(),
)
def test_values(answers, name, value):
    assert answers[name] == approx(value, rel=1e-6, abs=6e-7)


def test_elasticities(answers):
    E = np.array(answers["turtle_E"])
    assert (E[0].sum(), E.sum()) == approx((0.051002, 1), abs=1e-6)
    assert E.diagonal() == approx([0, 0.180687, 0.118693, 0.138509, 0, 0, 0.229523], abs=1e-6)
    assert E.diagonal(-1) == approx([0.051002] * 4 + [0.038952, 0.038627], abs=1e-6)
    assert answers["turtle_key_rate"] == "staying"


@pytest.mark.parametrize(
    "gains, credit",
    [
        ([0, 0, 0.36, 0, 0, 0, 0], 1),
        ([0, 0.09, 0.09, 0.09, 0, 0, 0.09], 1),
        ([0, 0.1, 0, 0, 0, 0, 0], 0),  # too little
        ([0, 0.2, 0.2, 0.2, 0, 0, 0], 0),  # over the budget
        ([0, 0, 0, 0, 0, 0, 0.3], 0),  # survival over 1
    ],
)
def test_plans(key_of, gains, credit):
    assert marks(key_of("turtle_plan"), turtle_gains=gains)["turtle_gains"].credit == credit


def test_later_parts_go_on_from_the_students_own_factors(key_of):
    t = sp.Symbol("t")
    found = marks(
        key_of("leslie_diagonalization"),
        diagonal_CD=([[-2, 2], [3, 1]], np.diag([-0.5, 1.5])),
        diagonal_weights=[-0.5, 3.5],
        diagonal_formula=[7 * 1.5**t + (-0.5) ** t, 3.5 * 1.5**t - 1.5 * (-0.5) ** t],
    )
    assert [mark.status for mark in found.values()] == ["correct"] * 3


def test_a_replay_keeps_the_students_own_valid_plan(grade, course):
    cells = [
        "import numpy as np\nF, P, G = np.genfromtxt('turtle_rates.csv', delimiter=',')[1:, 2:].T",
        "turtle_A = np.diag(P) + np.diag(G[:-1], -1)\nturtle_A[0] = F / 2",
        "turtle_gains = np.array([0, 0, 0.36, 0, 0, 0, 0])",
        "B = turtle_A.copy()\nB[1:] *= 1 + turtle_gains",
        "turtle_plan_lambda = max(np.linalg.eigvals(B).real)",
    ]
    found = outcomes(grade({"a.ipynb": notebook(*cells)}, course.assignment("conservation"))["a"])
    assert (found["turtle_gains"][0], found["turtle_plan_lambda"][0]) == (
        "correct",
        "follow_through",
    )
