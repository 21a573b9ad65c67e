"""Answers are read as they were meant, and what is not understood goes to a person."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import optimize

from tests.support import judge

x, t, f1 = sp.symbols("x t f1")
TRENDS = {"choices": ["growing", "stable", "declining"], "synonyms": {"declining": ["dies out"]}}
TABLE = [[12.5, 3.25], [14.5, 6.25], [19.5, 7.25]]
POLYNOMIAL = "sp.Symbol('x')**2 - sp.Symbol('f1') * sp.Symbol('x') - 3"


@pytest.mark.parametrize(
    "text",
    [
        "The population is declining.",
        "It declines, since 0.98 < 1",
        "lambda < 1 so it dies out",
        "Die Population ist declining",
        "anything but declining",
    ],
)
def test_a_choice_inside_a_sentence_is_a_guess(text):
    mark = judge("choice", "'declining'", text, **TRENDS)
    assert mark.credit == 1 and "taken to mean" in mark.review


@pytest.mark.parametrize(
    "text", ["not declining", "growing or declining", "elle baisse", "it never dies out"]
)
def test_a_choice_that_cannot_be_guessed_earns_nothing_until_a_person_looks(text):
    mark = judge("choice", "'declining'", text, **TRENDS)
    assert mark.credit == 0 and mark.review


@pytest.mark.parametrize(
    "value", ["47.18 years", "t ≈ 47.18", "about 47.18", {t: 47.18}, [{t: 47.18}], sp.Eq(t, 47.18)]
)
def test_a_number_with_words_or_a_name(value):
    assert judge("number", "47.18", value).credit == 1


@pytest.mark.parametrize("text", ["not 47.18", "less than 47.18", "47.18 or 50", "47,18 ans"])
def test_words_beside_a_number_go_to_a_person(text):
    assert judge("number", "47.18", text).review


@pytest.mark.parametrize(
    "kind, right, text",
    [
        ("number", "1.5", "1½"),
        ("number", "-1.5", "−1 ½"),
        ("number", "0.33", "33 %"),
        ("number", "1.5", "λ+ = 3/2"),
        ("number", "7.389056", "E^2"),
        ("values", "[1.5, -0.5]", "1½, -½"),
        ("values", "[1.5, -0.5]", "1.5 -0.5"),
        ("values", "[1.5, -0.5]", "[ 1.5+0.j -0.5+0.j]"),
        ("values", "[1.5, -0.5]", "x1 = 3/2; x2 = -1/2"),
        ("vector", "[1.618034, 1]", "((1 + sqrt(5)) / 2, 1)"),
        ("vector", "[2, 1]", "(2, 1)"),
        ("vector", "[2, 1]", "{2,1}"),
        ("matrix", "[[1, 2], [3, 4]]", "[[1, 2], [3, 4]]"),
        ("matrix", "[[1, 2], [3, 4]]", "[[1. 2.]\n [3. 4.]]"),
    ],
)
def test_the_grammar_is_read_with_certainty(kind, right, text):
    mark = judge(kind, right, text)
    assert (mark.credit, mark.review) == (1, None)


@pytest.mark.parametrize("text, credit", [("E * I", 1), ("2.718281828 * I", 0)])
def test_a_declared_i_or_e_is_a_symbol(text, credit):
    symbols = {"E": "positive", "I": "positive"}
    right = "sp.Symbol('E') * sp.Symbol('I')"
    assert judge("expression", right, text, symbols=symbols).credit == credit


@pytest.mark.parametrize(
    "right, text, credit",
    [("g**2 + 1", "banana^2 + 1", 0), ("g**2 + 1", "lam^2 + 1", 1), ("m * g", "m * a", 0)],
)
def test_only_a_sole_variable_may_have_another_letter(right, text, credit):
    mark = judge("expression", f"sp.S({right!r})", text)
    assert (mark.credit, bool(mark.review)) == (credit, not credit)


def test_text_is_never_run(tmp_path):
    judge("number", "1.5", f"open({str(tmp_path / 'ran')!r}, 'w')")
    judge("expression", "sp.Symbol('x')", f"open({str(tmp_path / 'ran')!r}, 'w')")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "value",
    [
        [[year, *row] for year, row in zip((1992, 1994, 1996), TABLE, strict=True)],
        dict(zip((1996, 1994, 1992), TABLE[::-1], strict=True)),
        {"young": [12.5, 14.5, 19.5], "old": [3.25, 6.25, 7.25]},
        pd.DataFrame(TABLE).assign(label=list("abc")),
    ],
)
def test_a_table_with_labels(value):
    assert judge("matrix", str(TABLE), value).credit == 1


def test_a_spare_column_that_is_no_label_is_not_dropped():
    assert judge("matrix", str(TABLE), [[7.7 * row[0], *row] for row in TABLE]).credit == 0


@pytest.mark.parametrize(
    "value",
    [
        sp.Eq(x**2 - f1 * x - 3, 0),
        sp.Eq(x**2, f1 * x + 3),
        sp.Lambda(t, t**2 - f1 * t - 3),
        sp.Poly(t**2 - f1 * t - 3, t),
        "x^2 - f1 x - 3",
        lambda x: x**2 - f1 * x - 3,
    ],
)
def test_a_polynomial_in_any_dress(value):
    assert judge("expression", POLYNOMIAL, value).credit == 1


def test_the_question_handed_back_is_no_answer():
    mark = judge("expression", "2 * sp.Symbol('x')", sp.Derivative(x**2, x))
    assert (mark.credit, mark.review) == (0, None) and "not worked out" in mark.feedback


def test_eigenvalues_on_a_diagonal_and_a_vector_with_a_parameter():
    assert judge("values", "[1.5, -0.5]", np.diag([-0.5, 1.5])).credit == 1
    assert judge("eigenvector", "[2, 1]", [2 * t, t]).credit == 1
    assert judge("eigenvector", "[2, 1]", [t + 1, t]).credit == 0


@pytest.mark.parametrize("value", [0.9272, 5.5, -3, None, float("nan")])
def test_plain_work_is_never_flagged(value):
    assert judge("number", "0.92718", value).review is None


@pytest.mark.parametrize(
    "value, credit",
    [
        ((47.18, "years"), 1),
        (("doubling time", 47.18), 1),
        ((41.5, "years"), 0),
        ((47.18, "or 50"), 0),
    ],
)
def test_a_number_may_be_paired_with_its_unit_or_name(value, credit):
    assert judge("number", "47.18", value).credit == credit


@pytest.mark.parametrize("last, credit", [(-0.75, 1), (0.75, 2 / 3)])
def test_complex_values_may_be_a_table_of_real_and_imaginary_parts(last, credit):
    table = [[1.5, 0], [-0.5, 0.75], [-0.5, last]]
    assert judge("values", "[-0.5 - 0.75j, -0.5 + 0.75j, 1.5]", table).credit == credit


def test_an_eigendecomposition_may_be_a_dictionary():
    right = "(np.array([[2, 2], [1, -3]]), np.diag([1.5, -0.5]))"
    answer = {"D": [[-0.5, 0], [0, 1.5]], "C": [[-2, 4], [3, 2]]}
    assert judge("eigendecomposition", right, answer).credit == 1


@pytest.mark.parametrize(
    "right, value",
    [
        ([1.618034, -0.618034], "(1 ± √5)/2"),
        ([0.9272, 0.25 + 0.63j, 0.25 - 0.63j], [0.9272, "0.25 +/- 0.63i"]),
        ([0.9272, 0.25 + 0.63j, 0.25 - 0.63j], "0.9272, 0.25 ± 0.63i"),
    ],
)
def test_plus_or_minus_gives_both_values(right, value):
    assert judge("values", repr(right), value).credit == 1


def test_plus_a_negative_part_is_one_value():
    assert judge("values", "[1 + 2j, 1 - 2j]", ["1+2i", "1+-2i"]).credit == 1


def test_a_solvers_report_is_its_root():
    def excess(z):
        return z**2 - 2

    found = [optimize.root_scalar(excess, bracket=[0, 2]), optimize.root(excess, 1)]
    assert [judge("number", "2**0.5", report).credit for report in found] == [1, 1]
    failed = optimize.root_scalar(excess, bracket=[0, 2], maxiter=1)
    assert judge("number", "2**0.5", failed).review


@pytest.mark.parametrize(
    "dress",
    [
        lambda table: table.style.format("{:.1f}"),
        lambda table: table.assign(total=table.sum(axis=1)),
        lambda table: table.assign(total=table.sum(axis=1)).reset_index(),
        lambda table: table.set_axis(["day 1", "day 5", "day 10"]).sort_index(),
    ],
    ids=["styled", "totals", "years and totals", "sorted as text"],
)
def test_a_table_as_pandas_leaves_it(dress):
    mark = judge("matrix", repr(TABLE), dress(pd.DataFrame(TABLE)))
    assert (mark.credit, mark.review) == (1, None)


def test_blank_cells_are_zeros():
    right = "[[0, 1.5], [0.25, 0]]"
    assert judge("matrix", right, [["", 1.5], [0.25, "-"]]).credit == 1
    assert judge("matrix", right, [["", 1.5], ["", ""]]).credit == 0.25
    assert judge("matrix", right, [[np.nan, 1.5], [0.25, np.nan]]).credit == 0.75
    assert judge("matrix", right, [[np.nan, 1.5], [np.nan, np.nan]]).credit == 0


@pytest.mark.parametrize(
    "kind, right, value, credit",
    [
        ("vector", "[200000, 1250.5, 0.5]", [200, 000, 1, 250.5, 0.5], 0),
        ("number", "-2000300", (-2, 000, 300), 0),
        ("vector", "[0, 310.5, 420.5]", [0, 0, 310.5, 420.5], 0.75),
    ],
)
def test_commas_between_thousands_go_to_a_person(kind, right, value, credit):
    mark = judge(kind, right, value)
    assert mark.credit == credit and (credit or "two numbers" in mark.feedback and mark.review)


@pytest.mark.parametrize(
    "value, credit", [(sp.Symbol("declining"), 1), ("decl.", 1), ("gro", 0), ("de", 0)]
)
def test_a_choice_as_a_symbol_or_cut_short(value, credit):
    assert judge("choice", "'declining'", value, **TRENDS).credit == credit


@pytest.mark.parametrize(
    "value, credit", [([1, -f1, -3], 1), ([-3, -f1, 1], 1), ([1, f1, -3], 0.25), ([2, f1, 3], 0)]
)
def test_a_polynomial_as_its_coefficients(value, credit):
    mark = judge("expression", POLYNOMIAL, value)
    assert mark.credit == credit and (mark.review or not credit)


@pytest.mark.parametrize(
    "kind, right, value, options",
    [
        ("number", "5e-8", "5 x 10^-8", {}),
        ("eigenvector", "[2, 1]", "2 : 1", {}),
        ("eigenvector", "[2, 1]", sp.linsolve([x - 2 * t], x, t), {}),
        ("choice", "'declining'", pd.Categorical(["declining"]), TRENDS),
        ("values", "[1.5, 0, 0]", pd.Series({sp.Rational(3, 2): 1, sp.S.Zero: 2}), {}),
        ("choice", "'yes'", 1, {"choices": ["yes", "no"]}),
    ],
)
def test_forms_from_paper_and_from_other_tools(kind, right, value, options):
    mark = judge(kind, right, value, **options)
    assert (mark.credit, mark.review) == (1, None)


def test_the_first_one_is_not_the_number_one():
    mark = judge("number", "1.0", "the first one")
    assert mark.credit == 0 and mark.review
