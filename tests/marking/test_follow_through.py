import dataclasses

import numpy as np
import pytest
import sympy as sp

from autograder.core.limits import Limits
from autograder.core.marking.evidence import CodeFacts, Evidence
from autograder.core.marking.key import Key
from autograder.core.marking.sheet import mark_sheet
from autograder.core.spec.model import Exercise, Part
from autograder.core.spec.solutions import Solutions
from autograder.course.sources import read_solutions
from tests.support import ROOT, from_answers, marks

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
    found = mark_sheet([key], from_answers({"first": 1.1, "second": 3}), Limits(answer_seconds=0.1))
    assert [(mark.status, mark.score) for mark in found] == [("incorrect", 0), ("undecided", None)]


@pytest.mark.parametrize("fault, is_reviewed", [("1 / 0", True), ("raise ValueError", False)])
def test_a_solution_that_crashes_on_a_students_value_is_not_a_silent_zero(fault, is_reviewed):
    source = f"def a(): return 1.234\ndef b(a):\n    if a > 2: {fault}\n    return 2 * a"
    both = [Part(name=name, kind="number", prompt="?") for name in "ab"]
    key = Key(Exercise(name="one", title="", prompt="", parts=both), Solutions({"one": source}))
    assert bool(marks(key, a=2.345, b=4.69)["b"].review) == is_reviewed


def test_an_unfinished_table_does_not_make_the_next_question_shorter(key_of):
    # The first two steps from (10, 2, 8, 5, 12, 0, 1), by hand.
    rows = [[23.2, 3, 1.4, 7.2, 4.5, 10.8, 0], [21.03, 6.96, 2.1, 1.26, 6.48, 4.05, 6.48]]
    matrix = np.diag([0.3, 0.7, 0.9, 0.9, 0.9, 0.6], -1)
    matrix[0] = 0, 0.2, 0.9, 0.9, 0.9, 0.8, 0.3
    answers = {"caribou_L": matrix, "caribou_projection": rows, "caribou_totals": [50.1, 48.36]}
    marked = marks(key_of("caribou_projection"), **answers)
    assert marked["caribou_totals"].credit == pytest.approx(2 / 5)


def test_work_that_rests_on_an_unread_answer_goes_to_a_person_with_it(key_of):
    marked = marks(key_of("owl_growth"), owl_L=object(), owl_lambda=MISTYPED_LAMBDA)
    assert marked["owl_L"].review and "`owl_L`" in marked["owl_lambda"].review
    assert not marks(key_of("owl_growth"), owl_lambda=MISTYPED_LAMBDA)["owl_lambda"].review


@pytest.mark.parametrize("gain, status", [(0.01, "follow_through"), (0, "incorrect")])
def test_an_even_plan_is_an_attempt_at_an_open_question(key_of, gain, status):
    matrix = np.diag([0.6747, 0.0486, 0.0147, 0.0518, 0.8091, 0.8091], -1)
    matrix += np.diag([0, 0.7370, 0.6610, 0.6907, 0, 0, 0.8089])
    matrix *= 1 + gain
    matrix[0, 4:] = 127, 4, 80
    rate = max(np.linalg.eigvals(matrix).real)
    marked = marks(key_of("turtle_plan"), turtle_gains=[gain] * 7, turtle_plan_lambda=rate)
    assert (marked["turtle_gains"].credit, marked["turtle_plan_lambda"].status) == (0, status)


def test_a_formula_follows_from_a_transposed_c(key_of):
    # The rows of C are the eigenvectors (-2, 3) and (2, 1), and C (-0.25, 2.5) is the start (8, 2).
    t = sp.Symbol("t")
    formula = -0.25 * (-0.5) ** t * sp.Matrix([-2, 2]) + 2.5 * 1.5**t * sp.Matrix([3, 1])
    marked = marks(
        key_of("leslie_diagonalization"),
        diagonal_CD=([[-2, 3], [2, 1]], np.diag([-0.5, 1.5])),
        diagonal_weights=[-0.25, 2.5],
        diagonal_formula=formula,
    )
    assert [mark.status for mark in marked.values()] == ["partial", *["follow_through"] * 2]


def test_negative_totals_do_not_follow(key_of):
    table = -np.arange(35).reshape(5, 7) / 7.3
    marked = marks(
        key_of("caribou_projection"), caribou_projection=table, caribou_totals=table.sum(axis=1)
    )
    assert marked["caribou_totals"].score == 0
    assert "at least 0" in marked["caribou_totals"].feedback


def test_a_slip_of_scale_is_marked_against_the_students_own_matrix(key_of):
    # This matrix has the eigenvalue 1.5, with the eigenvector (3, 1).
    marked = marks(
        key_of("two_group"), two_group_L=[[1, 1.5], [0.5, 0]], two_group_distribution=[75, 25]
    )
    assert marked["two_group_distribution"].credit == 0.5


def test_the_ratios_of_a_vector_to_its_copy_earn_nothing(key_of):
    p15 = [747.6, 307.7, 363.7]
    marked = marks(key_of("seal_growth"), seal_p15=p15, seal_p16=p15, seal_ratios=[1, 1, 1])
    assert (marked["seal_p16"].score, marked["seal_ratios"].score) == (0, 0)


@pytest.mark.parametrize("r, credit", [(0.7512, 1), (-2.7318, 0)])
def test_no_word_follows_from_an_impossible_number(key_of, r, credit):
    key = key_of("salmon_boom")
    evidence = {
        "river_c_r": Evidence(r, code=CodeFacts(is_computed=True)),
        "river_c_fate": Evidence("declining"),
    }
    marked = {mark.part.name: mark for mark in mark_sheet([key], evidence)}
    assert marked["river_c_fate"].credit == credit


def test_a_lost_replay_casts_doubt_only_after_an_error(key_of):
    answers = {"owl_L": [[0, 0, 0.33], [0.81, 0, 0], [0, 0.71, 0.94]], "owl_lambda": 0.9512}
    lost = {"lost": "ran for more than 30 s"}
    evidence = {name: Evidence(plain, replayed=lost) for name, plain in answers.items()}
    first, second, *_ = mark_sheet([key_of("owl_growth")], evidence)
    assert first.review is None and "the replay ran" in second.review


def test_a_replay_does_not_credit_a_declared_mistake(key_of):
    phi = [0.3, 0.6, *[0.8] * 6]
    wrong = [0.3, 0.6, 0.6412, *[0.8] * 5]
    evidence = {"medfly_phi": Evidence(wrong), "medfly_P3": Evidence(wrong, replayed=phi)}
    marked = mark_sheet([key_of("medfly_matrices")], evidence)
    assert [mark.credit for mark in marked if mark.part.name == "medfly_P3"] == [0]
