from fractions import Fraction

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy as sp

from tests.support import judge, marks, notebook, parts

x, y, k = sp.symbols("x y k")
f1, f2, f3, s1, s2 = sp.symbols("f1 f2 f3 s1 s2")
REAL, POSITIVE = {"x": "real", "y": "real"}, {"x": "positive", "y": "positive"}


@pytest.mark.parametrize(
    "right, answer, options, status",
    [
        ("x**2 - 1", (x - 1) * (x + 1), {}, "correct"),
        ("x**2 - 1", sp.Poly(x**2 - 1, x), {}, "correct"),
        ("x**2 - 1", [sp.Symbol("x", positive=True) ** 2 - 1], {}, "correct"),
        ("x + 1", (x**2 - 1) / (x - 1), {}, "correct"),
        ("1", sp.sin(x) ** 2 + sp.cos(x) ** 2, {}, "correct"),
        ("0", sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1, {}, "correct"),
        ("0", x / 10**9, {}, "incorrect"),
        ("x + x**2 + x**3", sp.Sum(x**k, (k, 1, 3)), {}, "correct"),
        ("f1 + f2", sp.Symbol("f_1") + sp.IndexedBase("f")[2], {}, "correct"),
        ("7/6", Fraction(7, 6), {}, "correct"),
        ("Abs(x)", x, {}, "incorrect"),
        ("Abs(x)", x, {"symbols": POSITIVE}, "correct"),
        ("Abs(x*y)", x * y, {}, "incorrect"),
        ("Abs(x)", sp.sqrt(x**2), {}, "correct"),
        ("Abs(x + 50)", x + 50, {}, "incorrect"),
        ("log(x*y)", sp.log(x) + sp.log(y), {"symbols": POSITIVE}, "correct"),
        ("log(x*y)", sp.log(x) + sp.log(y), {}, "incorrect"),
        ("x**2 - 1", x**2 - 1 + sp.Rational(1, 10**20), {}, "incorrect"),
        ("x**2 - 1", y**2 - 1, {}, "incorrect"),
        ("x**2 - 1", 3 - 3 * x**2, {}, "incorrect"),
        ("x**2 - 1", 3 - 3 * x**2, {"up_to": "factor"}, "correct"),
        ("x**2 - 1", x**3 - x, {"up_to": "factor"}, "incorrect"),
        ("x**2 - 1", 0, {"up_to": "factor"}, "incorrect"),
        ("[1, x]", sp.Matrix([y / x, y]), {"up_to": "scale"}, "correct"),
        ("[1, x]", [0, (x + 1) ** 2 - x**2 - 2 * x - 1], {"up_to": "scale"}, "incorrect"),
        ("[1, x]", [x, 1], {"up_to": "scale"}, "incorrect"),
        ("[[1, x], [y, 0]]", sp.Matrix([[1, x], [y, 0]]), {}, "correct"),
        ("[[1, x], [y, 0]]", sp.Matrix([[1, y], [x, 0]]), {}, "incorrect"),
        ("[[1, x], [y, 0]]", [1, x, y, 0], {}, "malformed"),
        ("1.85792*x - 0.192", 1.858 * x - 0.192, {}, "correct"),
        ("1.85792*x - 0.192", 1.9 * x - 0.192, {}, "incorrect"),
        ("1.85792*x - 0.192", 1.858 * x - 0.19, {}, "partial"),
        ("(x - 1/3)**2", x**2 - 0.6667 * x + 0.1111, {}, "correct"),
        ("x/3", 0.3333 * x, {"exact": True}, "partial"),
        ("x", "the first one", {}, "malformed"),
        ("x", x > 0, {}, "malformed"),
        ("x", sp.nan, {}, "malformed"),
        ("x", (x + 1) ** 5000, {}, "incorrect"),
        ("x", (x + 1) ** 10**6, {}, "undecided"),
        ("x", sp.Piecewise((x, x > 0), (x + y, True)), {}, "undecided"),
        ("x", (x + 10**200) ** 2 - 10**400 - 2 * 10**200 * x, {}, "undecided"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_expressions(right, answer, options, status):
    mark = judge("expression", f"sp.sympify({right!r})", answer, **{"symbols": REAL} | options)
    assert mark.status == status


def test_an_eigenvector_counts_modulo_the_characteristic_polynomial(key_of):
    from_the_first_row = [(f2 * x + f3 * s2) / (x - f1), x, s2]
    key = key_of("eigenvector_formula")
    assert marks(key, eigvec_3=from_the_first_row)["eigvec_3"].status == "correct"
    assert marks(key, eigvec_3=[(f2 * x + f3) / (x - f1), x, s2])["eigvec_3"].status == "incorrect"


def test_a_slip_in_an_expression_is_carried_forward(key_of):
    marked = marks(key_of("seal_cull"), seal_cull_det=1.6 * s1 - 0.192, seal_cull_s1=0.12)
    assert [marked[name].status for name in ("seal_cull_det", "seal_cull_s1")] == [
        "incorrect",
        "follow_through",
    ]


def test_an_expression_that_stalls_sympy_is_undecided(grade, course):
    stalls = (
        "import sympy as sp\nx, k, n = sp.symbols('x k n')\n"
        "q_3 = sp.Sum(sp.Pow(k, 10**3) / (x + k), (k, 1, n))"
    )
    result = grade(
        {"a.ipynb": notebook(stalls)}, course.assignment("q_function"), answer_seconds=0.5
    )["a"]
    assert (parts(result)["q_3"]["status"], parts(result)["q_3"]["score"]) == ("undecided", None)


@pytest.mark.parametrize("value", [7 / 6, "7/6", Fraction(7, 6), sp.Rational(7, 6)])
def test_an_exact_value_passes(value):
    assert judge("number", "sp.Rational(7, 6)", value, exact=True).status == "correct"


@pytest.mark.parametrize("value", [1.1667, 1.166666667, Fraction(11667, 10000)])
def test_a_rounded_value_is_told_that_an_exact_one_was_asked_for(value):
    mark = judge("number", "sp.Rational(7, 6)", value, exact=True)
    assert mark.credit == 0.5 and "give an exact value" in mark.feedback


def test_exact_answers_follow_a_mistyped_fraction(key_of):
    L = [
        [0, Fraction(7, 6), Fraction(7, 6)],
        [Fraction(1, 3), 0, 0],
        [0, Fraction(2, 3), Fraction(2, 3)],
    ]
    marked = marks(
        key_of("exact_eigenpairs"), exact_L=L, exact_eigenvalues=sp.Matrix(L).eigenvals()
    )
    assert marked["exact_eigenvalues"].status == "follow_through"


CYCLE = np.array([[1000, 1000, 1000], [2e6, 5, 100], [2e5, 1e4, 0.5]] * 9)[:26]


@pytest.mark.parametrize(
    "draw, credit",
    [
        (lambda ax: ax.semilogy(CYCLE), 1),
        (lambda ax: ax.plot(range(1, 27), np.log(CYCLE[:, ::-1])), 1),
        (lambda ax: (ax.plot(np.log10(CYCLE)), ax.axhline(0))[1], 1),
        (lambda ax: [ax.scatter(range(26), np.log(column)) for column in CYCLE.T], 1),
        (lambda ax: (ax.plot(CYCLE), ax)[1], 0.5),
        (lambda ax: ax.semilogy(CYCLE.T), 0),
        (lambda ax: ax.semilogy(CYCLE[:, 0]), 1 / 3),
        (lambda ax: ax.semilogy(2 * CYCLE), 0),
        (lambda ax: ax.figure, 0),
        (lambda ax: CYCLE, 0),
    ],
)
def test_a_plot_is_marked_by_its_data(key_of, draw, credit):
    figure, axes = plt.subplots()
    assert marks(key_of("salmon_cycle"), river_a_plot=draw(axes))["river_a_plot"].credit == credit
    plt.close(figure)


def test_the_figure_is_captured_even_after_it_was_shown(grade, course):
    cell = (
        f"import matplotlib.pyplot as plt\nplt.semilogy({CYCLE.tolist()})\nriver_a_plot = "
        f"plt.gcf()\nplt.show()\nplt.plot([1, 2])"
    )
    mark = parts(grade({"a.ipynb": notebook(cell)}, course.assignment("salmon_cycle"))["a"])[
        "river_a_plot"
    ]
    assert mark["status"] == "correct" and mark["figure"].startswith("iVBOR")
    assert "3 curves" in mark["answer"]
