from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from autograder.core.spec.model import Tolerance
from tests.support import judge, marks

ENTRIES = st.floats(0.01, 100) | st.floats(-100, -0.01)
VECTOR_FORMS = [
    tuple,
    np.array,
    np.matrix,
    pd.Series,
    pd.DataFrame,
    sp.Matrix,
    lambda v: sp.Matrix([v]),
    lambda v: [sp.Matrix(v)],
    lambda v: np.array(v).reshape(-1, 1),
    lambda v: np.array(v) + 0j,
    lambda v: [Fraction(x) for x in v],
    lambda v: [Decimal(x) for x in v],
    lambda v: [str(x) for x in v],
]
MATRIX_FORMS = [
    np.array,
    np.matrix,
    pd.DataFrame,
    sp.Matrix,
    scipy.sparse.csr_matrix,
    lambda rows: [sp.Matrix(row) for row in rows],
    lambda rows: [column.reshape(-1, 1) for column in np.array(rows).T],
    lambda rows: [rows[0], *(np.array(row).reshape(-1, 1) for row in rows[1:])],
]
pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")


class EqualsEverything:
    def __eq__(self, other):
        return True

    def __float__(self):
        return 1.0


@given(st.lists(ENTRIES, min_size=2, max_size=5), st.sampled_from(VECTOR_FORMS), st.booleans())
def test_a_vectors_mark_does_not_depend_on_its_container(right, form, spoil):
    answer = [right[0] * (1.01 if spoil else 1), *right[1:]]
    assert judge("vector", right, form(answer)).is_at_fault == spoil


@given(
    st.lists(st.lists(ENTRIES, min_size=3, max_size=3), min_size=2, max_size=4),
    st.sampled_from(MATRIX_FORMS),
    st.booleans(),
)
def test_a_matrixs_mark_does_not_depend_on_its_container(right, form, spoil):
    answer = [[right[0][0] * (1.01 if spoil else 1), *right[0][1:]], *right[1:]]
    assert judge("matrix", right, form(answer)).is_at_fault == spoil


@given(
    st.lists(ENTRIES, min_size=2, max_size=6),
    st.integers(-290, 290),
    st.floats(0, 6.3),
    st.booleans(),
)
def test_an_eigenvectors_mark_does_not_depend_on_its_scale(right, power, angle, spoil):
    answer = (
        np.array([right[0] * (1.01 if spoil else 1), *right[1:]]) * 10.0**power * np.exp(1j * angle)
    )
    assert judge("eigenvector", right, answer).is_at_fault == spoil


@given(st.lists(ENTRIES, min_size=2, max_size=6), st.floats(0.1, 10))
def test_an_eigenvector_rounded_as_asked_passes_at_any_scale(right, scale):
    assert (
        judge("eigenvector", right, [float(f"{x * scale:.4g}") for x in right]).status == "correct"
    )


@given(
    st.data(), st.lists(st.builds(complex, ENTRIES, ENTRIES), min_size=2, max_size=6), st.booleans()
)
def test_the_order_of_values_does_not_matter(data, values, spoil):
    right = [*values, values[0]]
    answer = data.draw(st.permutations([*values, 1000 if spoil else values[0]]))
    assert judge("values", right, answer).is_at_fault == spoil


@pytest.mark.parametrize(
    "value",
    [7 / 6, "7/6", " 1.1667 ", "116.67%", 1.1667 + 0j, Fraction(7, 6), Decimal("1.1667"), [7 / 6],
     np.array([[7 / 6]]), np.float32(7 / 6), sp.Rational(7, 6), sp.sqrt(sp.Rational(49, 36)),
     sp.Matrix([7 / 6])],
)  # fmt: skip
def test_a_number_in_any_form(value):
    assert judge("number", "7/6", value).status == "correct"


@pytest.mark.parametrize(
    "kind, right, value, status",
    [
        ("number", "1", True, "malformed"),
        ("number", "1", np.True_, "malformed"),
        ("number", "1", float("nan"), "malformed"),
        ("number", "1", "nan", "malformed"),
        ("number", "1", 10**400, "malformed"),
        ("number", "1", EqualsEverything(), "malformed"),
        ("number", "1", "__import__('os').getpid() ** 0", "incorrect"),
        ("number", "1", sp.Symbol("x"), "malformed"),
        ("number", "1", 1 + 0.5j, "incorrect"),
        ("number", "1", ..., "missing"),
        ("number", "1", None, "missing"),
        ("vector", "[1, 1]", [..., ...], "missing"),
        ("vector", "[1, 1]", 1, "malformed"),
        ("vector", "[1, 1]", [1, True], "malformed"),
        ("vector", "[1, 2]", {1, 2}, "malformed"),
        ("vector", "[1, 2]", [], "malformed"),
        ("vector", "[1, 2]", np.zeros(10**6), "malformed"),
        ("matrix", "[[1, 2], [3, 4]]", [1, 2, 3, 4], "malformed"),
        ("matrix", "[[1, 2], [3, 4]]", [[1, 2], [3]], "malformed"),
        ("eigenvector", "[2, 1]", [0, 0], "incorrect"),
        ("eigenvector", "[2, 1]", [1e-20, 2e-20], "incorrect"),
        ("eigenvector", "[2, 1]", [2, -1], "incorrect"),
        ("eigenvector", "[1e-17, -1, 1]", [0, 5, -5], "correct"),
        ("eigenvector", "[0, -1, 1]", [1e-16, 0.7071, -0.7071], "correct"),
        ("eigenvector", "[0, -1, 1]", [0.01, 1, -1], "incorrect"),
        ("values", "[2, 2, 3]", sp.diag(2, 3, 2).eigenvals(), "correct"),
        ("values", "[2, 2, 3]", [2, 3, 3], "partial"),
        ("values", "[2, 2, 3]", {2, 3}, "partial"),
        ("values", "[2, 3]", {2: "a", 3: "b"}, "malformed"),
        ("values", "[1, 1.0015]", [1.0008, 0.9991], "correct"),
        ("values", "[1e-17, 2]", [2, -3e-16], "correct"),
        ("distribution", "[0.25, 0.75]", [1, 3], "partial"),
        ("vector", "[1e-12, 1e8]", [0, 1e8], "incorrect"),
        ("vector", "[0, 1e-12, 1e8]", [1e-12, 1e-12, 1e8], "partial"),
        ("vector", "[0, 0.5]", [1e-15, 0.5], "correct"),
        ("vector", "[0, 0.5]", [1e-4, 0.5], "incorrect"),
    ],
)
def test_status(kind, right, value, status):
    assert judge(kind, right, value).status == status


@pytest.mark.parametrize("value", [(0, 9836), "0,9836"])
def test_a_decimal_comma_is_a_guess(value):
    mark = judge("number", "0.9836", value)
    assert mark.credit == 1 and "0.9836" in mark.review


@pytest.mark.parametrize(
    "tolerance, passes, fails",
    [
        (Tolerance(relative=0.01), 12.46, 12.48),
        (Tolerance(absolute=0.5), 12.84, 12.86),
        (Tolerance(decimals=2), 12.35, 12.34),
        (Tolerance(significant=3), 12.3, 12.4),
    ],
)
def test_each_tolerance(tolerance, passes, fails):
    assert judge("number", "12.346", passes, tolerance=tolerance).status == "correct"
    assert judge("number", "12.346", fails, tolerance=tolerance).status == "partial"


def test_partial_credit_counts_rows_and_gives_nothing_for_zeros():
    mark = judge(
        "matrix",
        "[[1, 2], [3, 4], [5, 6], [7, 8]]",
        [[1, 2], [3, 4], [5, 6], [7, 9]],
        partial="rows",
        points=2,
    )
    assert (mark.status, mark.score) == ("partial", 1.5) and "Row 4" in mark.feedback
    assert judge("matrix", "np.eye(3)", np.zeros((3, 3)), partial="entries").score == 0


@pytest.mark.parametrize(
    "value, status",
    [
        (" Dying ", "correct"),
        ("DECLINING.", "correct"),
        ("growing", "incorrect"),
        ("not declining", "malformed"),
        (1, "malformed"),
    ],
)
def test_choices(key_of, value, status):
    assert marks(key_of("owl_growth"), owl_trend=value)["owl_trend"].status == status


@pytest.mark.parametrize(
    "function, status",
    [
        (lambda v: sum(v), "correct"),
        (lambda v: v.sum(), "correct"),
        (lambda v: v.pop() + sum(v), "correct"),
        (lambda v: v[0] + v[1], "partial"),
        (lambda v: 1 / 0, "incorrect"),
        (lambda v: None, "missing"),
        (lambda v: v, "malformed"),
        (3, "malformed"),
    ],
)
def test_functions(function, status):
    assert (
        judge(
            "function", "sum(v)", function, arguments=["v"], trials=[[[1, 2]], [[3, 4, 5]]]
        ).status
        == status
    )


@pytest.mark.parametrize(
    "right, function, credit",
    [
        ("2 * np.array(v) + w", lambda v, w: 2 * v + w, 1),
        ("2 * np.array(v) + w", lambda v, w: 3 * v + w, 0),
        ("v + w", lambda v, w: v + w, 1),
    ],
)
def test_a_function_may_be_written_for_lists_or_for_arrays(right, function, credit):
    trials = [[[1, 2], [3, 4]], [[0, 5], [7, 2]]]
    options = {"arguments": ["v", "w"], "returns": "vector", "trials": trials, "example": trials[0]}
    assert judge("function", right, function, **options).credit == credit
