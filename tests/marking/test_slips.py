"""Partial credit and true feedback, with nothing declared in the spec."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from autograder.core.spec.model import Tolerance
from tests.support import judge

TABLE = np.array([[12.5, 3.25], [14.5, 6.25], [19.5, 7.25], [27.5, 9.75]])
VALUES = [1.5, -0.5, 0.25]


@pytest.mark.parametrize(
    "kind, right, value, slip, credit",
    [
        ("number", 1.4917, 1.49, "one_digit_short", 0.75),
        ("number", 0.92718, 0.93, "coarse", 0.5),
        ("number", 0.92718, 0.92981, "near", 0.5),
        ("number", 0.32961, 32.961, "per_cent", 0.5),
        ("number", 47.18, 4718, "factor_100", 0),
        ("number", 47.18, -47.18, "sign", 0.25),
        ("vector", [-0.946, 0.121, -0.013], [0.946, 0.121, 0.013], "signs_lost", 0.5),
        ("number", 0.32961, 0.67039, "complement", 0.25),
        ("number", 1.4916, 0.67042, "reciprocal", 0.25),
        ("vector", [1.4916, 1.2345], [0.4916, 0.2345], "off_by_one", 0.25),
        ("distribution", [0.2, 0.3, 0.5], [0.1, 0.15, 0.25], "unscaled", 0.25),
        ("matrix", TABLE.tolist(), TABLE.T, "transposed", 0.75),
        ("matrix", [[1, 2], [0.75, 0]], [[1, 0.75], [2, 0]], "transposed_square", 0),
        ("matrix", TABLE.tolist(), [[9, 1], *TABLE[:-1]], "shifted", 0.5),
        ("matrix", TABLE.tolist(), [[9, 1], *TABLE], "one_row_off", 0.75),
    ],
)
def test_a_slip_is_named_and_the_spec_can_change_its_credit(kind, right, value, slip, credit):
    mark = judge(kind, repr(right), value)
    assert (mark.slip, mark.credit, mark.review) == (slip, credit, None)
    assert judge(kind, repr(right), value, credit={slip: 0.125}).credit == 0.125


@pytest.mark.parametrize("value", [1, 0.9, 0.8, 2])
def test_close_means_close(value):
    mark = judge("number", "0.92718", value)
    assert mark.credit == 0 and "close" not in mark.feedback


@given(st.floats(1.01, 9.8), st.sampled_from([2, 3]))
def test_equal_coarseness_fares_alike(right, digits):
    typed = float(f"{right:.{digits}g}")
    shows_its_digits = len(f"{typed:g}") == digits + 1 and abs(typed - right) > 0.005 * (digits < 3)
    if shows_its_digits and abs(typed / right - 1) > 0.0011:
        assert judge("number", repr(right), typed).credit == {2: 0.5, 3: 0.75}[digits]


@given(st.lists(st.sampled_from([*VALUES, 7.7, 0]), min_size=1, max_size=5), st.floats(10, 99))
def test_a_junk_value_never_raises_a_mark(values, junk):
    with_junk, without = (judge("values", str(VALUES), v) for v in ([*values, junk], values))
    assert with_junk.credit <= without.credit


def test_some_of_the_values_earn_their_share():
    assert judge("values", str(VALUES), [1.5, -0.5]).credit == pytest.approx(2 / 3)


def test_a_general_hint_reads_as_advice_and_yields_to_a_diagnosis():
    assert "general tip" in judge("number", "47.18", 3.3, hint="Use logarithms.").feedback
    assert "logarithms" not in judge("number", "47.18", -47.18, hint="Use logarithms.").feedback


def _raising(n):
    raise ValueError(f"got {n}")


@pytest.mark.parametrize("function", [_raising, lambda n: f"got {n}", lambda n: n, lambda n: {n}])
def test_hidden_inputs_never_reach_the_student(function):
    options = {"arguments": ["n"], "trials": [[7331], [7333]], "example": [1]}
    mark = judge("function", "2 * n", function, **options)
    assert mark.credit == 0 and "733" not in mark.feedback


@pytest.mark.parametrize("gap", [np.nan, np.inf])
def test_an_entry_that_is_not_finite_counts_as_a_wrong_one(gap):
    right = "[1.25, 2.5, 3.75, 6.5]"
    mark = judge("vector", right, [1.25, 2.5, 3.75, gap])
    assert (mark.credit, mark.review) == (0.75, None) and "NaN" in mark.feedback
    assert judge("vector", right, [1.25, gap, gap, gap]).credit == 0
    assert judge("number", "1.25", gap).status == "malformed"


@pytest.mark.parametrize(
    "kind, right, value, is_reviewed",
    [
        ("matrix", TABLE, TABLE[:, ::-1], True),
        ("matrix", TABLE, TABLE[[0, 3, 1, 2]], True),
        ("vector", TABLE[:, 0], TABLE[[0, 3, 1, 2], 0], True),
        ("vector", TABLE[0], TABLE[0, ::-1], False),
        ("matrix", np.array([[1, 2], [0.75, 0]]), [[0.75, 0], [1, 2]], False),
        ("matrix", TABLE, TABLE[[0, 0, 0, 0]], False),
    ],
)
def test_a_table_in_another_order_goes_to_a_person(kind, right, value, is_reviewed):
    mark = judge(kind, repr(right.tolist()), value)
    assert (mark.credit, bool(mark.review)) == (0, is_reviewed)


@pytest.mark.parametrize("value", [VALUES, (1.5, 12)])
def test_the_right_number_among_round_ones_goes_to_a_person(value):
    mark = judge("number", "1.5", value)
    assert mark.credit == 0 and mark.review


@pytest.mark.parametrize("value, is_reviewed", [("x*(x + 1)", True), ("x + 5", False), (0, False)])
def test_one_right_entry_of_a_symbolic_vector_goes_to_a_person(value, is_reviewed):
    mark = judge("expression", "sp.Matrix([sp.S('x**2 + x'), 2])", value)
    assert (mark.credit, bool(mark.review)) == (0, is_reviewed)


@pytest.mark.parametrize(
    "kind, right, value, credit",
    [
        ("vector", "[1.25, 2.5, 3.75, 6.5]", [1.25, 2.5, 9, 8], 0.25),
        ("vector", "[1.25, 2.5, 3.75]", [1.25, 2.5, 9], 2 / 3),
        ("vector", "[1.25, 2.5]", [1.25, 9], 0.25),
        ("vector", "[1, 2.5]", [1, 9], 0),
        ("vector", "[1, 1, 3.75, 6.5]", [1, 1, 1, 1], 0),
        ("matrix", repr(TABLE.tolist()), [*TABLE[:3], [5, 6]], 0.75),
        ("matrix", "[[1, 2], [0.75, 0.5]]", [[1, 2], [0.75, 0]], 0.75),
        ("expression", "sp.Matrix(sp.S('[x, x**2, x**3, 0]'))", ["x", "x^2", "x", 0], 2 / 3),
        ("expression", "sp.Matrix(sp.S('[x**2, 0, 0]'))", ["x", 0, 0], 0),
    ],
)
def test_what_some_right_entries_earn(kind, right, value, credit):
    assert judge(kind, right, value).credit == credit
    assert judge(kind, right, value, credit={"some_values": 0}).credit == 0


@pytest.mark.parametrize("value, credit", [(["2*x", "2*x^2", 5], 0.25), (["x", 7, 5], 0)])
def test_the_entry_that_sets_a_free_scale_earns_nothing(value, credit):
    right = "sp.Matrix(sp.S('[1, x, x**2]'))"
    assert judge("expression", right, value, up_to="scale").credit == credit


@pytest.mark.parametrize(
    "function, credit",
    [(lambda n: max(0, min(n, 2)) / 8, 0.25), (lambda n: 7 * max(0, n) + (n > 0) / 3, 0)],
    ids=["two of three results", "only the zeros"],
)
def test_a_function_that_is_right_for_half_of_its_inputs(function, credit):
    options = {"arguments": ["n"], "trials": [[-3], [-2], [-1], [1], [3], [4]], "example": [1]}
    assert judge("function", "max(0, min(n, 3)) / 8", function, **options).credit == credit


@pytest.mark.parametrize("value, credit", [(1.07, 0.25), (1.1, 0), (1.08, 0)])
def test_a_rounding_to_far_too_few_digits(value, credit):
    assert judge("number", "1.07219", value, tolerance=Tolerance(significant=6)).credit == credit


def test_a_guess_is_not_taken_for_a_slip():
    assert judge("number", "1.4916", 0.5).slip is None


@pytest.mark.parametrize(
    "right, value, credit",
    [
        ([0.6, 0.4], dict(zip(sp.symbols("b c"), [0.4, 0.6], strict=True)), 1),
        ([0.6, 0.4], {"wild": 0.4, "tame": 0.6}, 1),
    ],
    ids=["from solve", "swapped"],
)
def test_labelled_values_in_another_order_go_to_a_person(right, value, credit):
    mark = judge("distribution", repr(right), value)
    assert mark.credit == credit and "another order" in mark.review


@pytest.mark.parametrize(
    "right, value, credit",
    [
        ([0.6, 0.4], dict(zip(sp.symbols("old young"), [0.4, 0.6], strict=True)), 1),
        ([0.3, 0.5, 0.2], {"mature adults": 0.2, "pups": 0.3, "young_adults": 0.5}, 1),
        ([0.3, 0.5, 0.2], {"adult": 0.3, "pup": 0.2, "young": 0.5}, 0),
        ([0.6, 0.4], {"young": 0.4, "old": 0.6}, 0.25),
        ([0.6, 0.4], {"old": 0.6, "young": 0.4}, 0.25),
        ([0.6, 0.4], {"Gruppe 2": 0.6, "Gruppe 1": 0.4}, 0.25),
        ([0.3, 0.5, 0.2], pd.Series([0.3, 0.5, 0.2]).sort_values(), 1),
    ],
)
def test_labels_give_the_order_whether_that_helps_or_harms(right, value, credit):
    labels = [["pup"], ["young"], ["young adult"], ["adult"], ["old", "mature adult"]]
    mark = judge("distribution", repr(right), value, labels=labels)
    assert mark.credit == credit and not (credit and mark.review)


@pytest.mark.parametrize(
    "right, credit", [([1.49164, 1.49165, 1.49166], 1), ([1.4916] * 3, 0), ([1.4916, 2.5, 3], 0)]
)
def test_one_number_for_a_vector_goes_to_a_person(right, credit):
    mark = judge("vector", repr(right), 1.4916)
    assert mark.credit == credit and mark.review


def test_the_rates_in_a_block_are_plainly_not_the_matrix():
    mark = judge("matrix", "[[0, 1.5, 2], [0.6, 0, 0], [0, 0.8, 0]]", [[0, 1.5, 2], [0.6, 0.8, 0]])
    assert (mark.credit, mark.review) == (0, None)


@pytest.mark.parametrize("kind, right", [("number", "1.5"), ("expression", "sp.S('x + 1')")])
@pytest.mark.parametrize("text", ["?", "...", "-", ""])
def test_text_with_no_letter_or_digit_is_not_reviewed(kind, right, text):
    mark = judge(kind, right, text)
    assert (mark.credit, mark.review) == (0, None)


@pytest.mark.parametrize(
    "text, credit",
    [("declineing", 1), ("Delcining", 1), ("decling", 1), ("inclining", 0), ("D (declining)", 1)],
)
def test_a_misspelt_choice_is_a_guess(text, credit):
    mark = judge("choice", "'declining'", text, choices=["growing", "declining"])
    assert mark.credit == credit and mark.review


@pytest.mark.parametrize(
    "value, credit",
    [([0.44041, 5.86812], 0.25), ([0.44041] * 3, 1), ([0.4403, 0.44, 0.45], 0), ([1.23456] * 2, 0)],
    ids=["both roots", "one value three times", "a spread of guesses", "wrong twice"],
)
def test_several_values_for_one_number(value, credit):
    assert judge("number", "0.44041", value).credit == credit


@pytest.mark.parametrize(
    "right, value, credit",
    [
        (TABLE, TABLE[:2], 0.5),
        (TABLE, [*TABLE[:2], [...], ...], 0.5),
        (TABLE, [[None, None], *TABLE[1:]], 0.75),
        (TABLE, TABLE[:2] + 1, 0),
        (TABLE.T, np.c_[[9, 1], TABLE.T], 0.75),
    ],
    ids=["half", "placeholders", "gaps", "short and wrong", "a column too many"],
)
def test_a_table_of_another_length(right, value, credit):
    mark = judge("matrix", repr(right.tolist()), value)
    assert (mark.credit, mark.review) == (credit, None)


@pytest.mark.parametrize(
    "value, credit", [("x^3 - a*x^2 - b*x - c", 0.25), ("x^3 - a*x^2 - x - c", 0), ("x^3", 0)]
)
def test_a_formula_with_one_wrong_term(value, credit):
    assert judge("expression", "sp.S('x**3 - a*x**2 - b*x - b*c')", value).credit == credit


def test_a_small_rate_is_no_share():
    assert judge("number", "0.125", 12.5, between=[0, None]).slip == "factor_100"
