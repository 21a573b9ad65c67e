"""An answer of the wrong shape or sort: what it earns, and whether a person need look."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from sympy.physics import units

from tests.support import judge

x, a, b = sp.symbols("x a b")
SYMBOLS = "(x := sp.Symbol('x'), a := sp.Symbol('a'), b := sp.Symbol('b')) and "
BY_N = {"arguments": ["n"], "trials": [[2], [3], [5]], "example": [4]}


@pytest.mark.parametrize(
    "kind, right, value, slip, credit",
    [
        ("vector", "[0, 0, 8.2, 41.1, 32.3]", [8.2, 41.1, 32.3], "zeros_left_out", 0.75),
        ("vector", "[0, 8.2, 41.1, 0]", [8.2, 41.1], "zeros_left_out", 0.75),
        ("expression", SYMBOLS + "[a / x - x, 0, 0]", a / x - x, "zeros_left_out", 0.75),
        ("expression", SYMBOLS + "[1, a / x, b]", [0, 1, a / x, b], "one_row_off", 0.75),
        ("expression", SYMBOLS + "a / x + b / x**2", [a / x, b / x**2], "unsummed", 0.5),
        ("number", "0.7222", [0.06, 0.189, 0.4732], "unsummed", 0.5),
        ("eigenvector", "[2, 1]", [[2, -2], [1, 3]], "unchosen", 0.25),
        ("vector", "[1.5, 2.5]", np.array([3, 10]) / [[2], [4]], "unchosen", 0.25),
    ],
)
def test_a_slip_that_changes_the_shape(kind, right, value, slip, credit):
    mark = judge(kind, right, value)
    assert (mark.slip, mark.credit, mark.review) == (slip, credit, None)


@pytest.mark.parametrize(
    "kind, right, value",
    [
        ("vector", "[0, 8.2, 0, 41.1]", [8.2, 41.1]),
        ("vector", "[1.5, 2.5]", np.diag([1.5, 2.5])),
        ("number", "1", [0.5, 0.3, 0.2]),
    ],
    ids=["zeros inside", "on a diagonal", "shares"],
)
def test_a_chance_likeness_is_no_slip(kind, right, value):
    assert judge(kind, right, value).credit == 0


def test_a_function_whose_every_result_has_such_a_slip():
    def terms(n):
        return [x**k for k in range(1, n + 1)]

    right = "sum(sp.Symbol('x')**k for k in range(1, n + 1))"
    mark = judge("function", right, terms, returns="expression", **BY_N)
    assert (mark.slip, mark.credit, mark.review) == ("unsummed", 0.5, None)
    assert judge("function", right, lambda n: [a] * n, returns="expression", **BY_N).credit == 0


def test_a_formula_in_one_symbol_is_a_function_of_it():
    right = "n / 8 if n < 4 else 0.25"
    assert judge("function", right, sp.Piecewise((x / 8, x < 4), (0.25, True)), **BY_N).credit == 1
    assert judge("function", right, x / 7, **BY_N).credit == 0


def test_the_first_row_of_a_table_earns_its_share():
    table = "[[1.5, 2.5], [3.5, 4.5], [5.5, 6.5], [7.5, 8.5]]"
    assert judge("matrix", table, [1.5, 2.5], partial="rows").credit == 0.25


@pytest.mark.parametrize(
    "kind, right, value",
    [
        ("vector", "[1000] * 4", 1000),
        ("vector", "[1000] * 4", [1000] * 3),
    ],
)
def test_what_is_understood_and_answers_nothing_is_not_flagged(kind, right, value):
    mark = judge(kind, right, value)
    assert (mark.credit, mark.review) == (0, None)


@pytest.mark.parametrize(
    "value",
    [
        47.18 * sp.Symbol("years"),
        47.18 * (a + 1) / sp.expand(2 * a + 2) * 2,
        "s1*s2*s3*f4",
        "ninety-four/two",
        "see my notes (on paper)",
    ],
    ids=["a unit", "cancels", "a recipe", "a number in words", "prose"],
)
def test_what_may_still_be_the_number_goes_to_a_person(value):
    mark = judge("number", "47.18", value)
    assert mark.credit == 0 and mark.review


def test_a_sympy_unit_is_read():
    assert judge("number", "47.18", 47.18 * units.year).credit == 1
    assert judge("number", "0.3296", 32.96 * units.percent).credit == 1
    assert judge("number", "1.739", 1.739 * units.percent, percent=True).credit == 1


def test_text_in_the_style_of_matlab():
    assert judge("values", "[7 / 6, -0.5, 0]", "[7/6 -1/2 0]").credit == 1
    assert judge("vector", "[1, -2]", "[1 -2]").credit == 1
    assert judge("matrix", "[[0, 1.5], [0.25, 0]]", "[0 1.5; 1/4 0]").credit == 1


@pytest.mark.parametrize(
    "kind, right, value, is_reviewed",
    [
        ("number", "-2", sp.Determinant(sp.Matrix([[1, 2], [3, 4]])), False),
        ("number", "0.5", sp.Integral(x, (x, 0, 1)), True),
        ("vector", "[3, 7]", sp.MatMul(sp.Matrix([[1, 2], [3, 4]]), sp.Matrix([1, 1])), True),
    ],
)
def test_a_number_must_be_worked_out(kind, right, value, is_reviewed):
    mark = judge(kind, right, value)
    assert (mark.credit, bool(mark.review)) == (0, is_reviewed) and ".doit()" in mark.feedback


def test_a_solution_may_leave_its_number_as_an_integral():
    assert judge("number", SYMBOLS + "sp.Integral(x, (x, 0, 1))", 0.5).credit == 1


def test_eigenvalues_that_pandas_has_counted():
    counted = pd.Series([-0.5, 1.5, 1.5]).value_counts()
    assert judge("values", "[1.5, 1.5, -0.5]", counted).credit == 1


def test_a_product_typed_without_its_sign():
    assert judge("expression", SYMBOLS + "x**2 - a*x - b", "x(x - a) - b").credit == 1


def test_a_table_pasted_from_a_spreadsheet():
    pasted = "\n81.04%\t18.96%\n79.21%\t20.79%\n"
    assert judge("matrix", "[[0.8104, 0.1896], [0.7921, 0.2079]]", pasted).credit == 1


def test_a_question_mark_costs_only_its_entry():
    assert judge("vector", "[1.5, 2.5, 3.5, 4.5]", [1.5, 2.5, 3.5, "?"]).credit == 0.75
