"""Answers are read from whatever object holds them."""

import mpmath
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from matplotlib.figure import Figure
from sympy.physics import units

from autograder.core.answers import Request
from autograder.core.answers.capture import capture
from autograder.core.answers.figures import curves

ROWS = [[0.0, 2.5], [0.125, 0.5]]
PROTOCOLS = ["__array__", "to_numpy", "toarray", "todense"]


def read(value, **options):
    return capture(value, Request("v", "", **options))


def an_object(**members):
    return type("Table", (), members)()


def refuse(self):
    raise ValueError("only without a copy")


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_an_array_is_read_by_its_protocol(protocol):
    table = an_object(**{protocol: lambda self: np.array(ROWS)})
    assert read(table) == ROWS and read([table, 1]) == [ROWS, 1]


@pytest.mark.parametrize("size", [{"shape": (10**6, 10**6)}, {"__len__": lambda self: 10**9}])
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_large_array_is_never_made_dense(protocol, size):
    calls = []
    table = an_object(**size, **{protocol: lambda self: calls.append(self)})
    assert "too large" in read(table)["other"] and not calls


def test_an_array_that_hides_its_size_is_limited_too():
    assert "too large" in read(an_object(__array__=lambda self: np.zeros(10**5)))["other"]


def test_a_protocol_that_refuses_gives_way_to_the_next():
    assert read(an_object(to_numpy=refuse, __array__=lambda self: np.array(ROWS))) == ROWS
    assert read(type("Dataset", (dict,), {"__array__": refuse})(a=1)) == {"dict": [["a", 1]]}


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_every_sparse_format(layout, kind):
    sparse = getattr(scipy.sparse, f"{layout}_{kind}")
    assert read(sparse(np.array(ROWS))) == ROWS
    assert "too large" in read(sparse((10**5, 10**5)))["other"]


def test_pandas_keeps_its_labels_and_mpmath_its_rows():
    assert read(pd.Series([1, 2], ["b", "a"])) == {"dict": [["b", 1], ["a", 2]]}
    assert read(pd.Series([1, 10, 2], ["n1", "n10", "n2"]).to_frame()) == [[1], [2], [10]]
    assert read(pd.Index([1, 2])) == read(pd.array([1, 2])) == read(pd.Series([1, 2])) == [1, 2]
    assert read(pd.DataFrame(ROWS)) == read(mpmath.matrix(ROWS)) == ROWS


@pytest.mark.parametrize(
    "value",
    [
        np.poly1d([1, 2]),
        pd.DataFrame,
        pd.Timestamp(0),
        np.datetime64(1, "ns"),
        an_object(units="km", __array__=lambda self: np.ones(2)),
        an_object(todense=lambda self: self),
    ],
)
def test_what_only_looks_like_an_array(value):
    assert list(read(value)) == ["other"]


def test_an_elementwise_solver_gives_its_root():
    solvers = pytest.importorskip("scipy.optimize.elementwise")

    def roots(*of):
        return read(solvers.find_root(lambda t, c: t - c, (0, 100), args=(np.squeeze(of),)))

    assert roots(85.25) == pytest.approx(85.25) and roots(1, 2) == pytest.approx([1, 2])
    assert "dict" in roots(1, 200)
    assert "dict" in read(solvers.find_minimum(lambda t: (t - 1) ** 2 + 3, (-5, 0, 5)))


@pytest.mark.parametrize("basis", [np.polynomial.Polynomial, np.polynomial.Chebyshev])
def test_a_numpy_polynomial_is_a_formula(basis):
    series = basis([2, -3, 1], domain=[0, 4], symbol="t")
    assert read(series, form="symbolic") == read(series(sympy.Symbol("t")), form="symbolic")
    assert "tree" in read(series, form="symbolic")


@pytest.mark.parametrize("orientation, axis", [("vertical", "y"), ("horizontal", "x")])
def test_stairs_are_read_as_bars(orientation, axis):
    axes = Figure().subplots()
    axes.stairs([3.5, 5.5], [-0.5, 0.5, 1.5], orientation=orientation)
    axes.set(**{f"{axis}scale": "log"})
    assert list(curves(axes.figure)) == [([0, 1], [3.5, 5.5], True)]


def test_a_quantity_is_read_as_it_would_be_typed():
    assert read(32.96 * units.percent) == "32.96%"
    assert read(2.5 * units.year) == "2.5 tropical year"


@pytest.mark.parametrize(
    "body, error",
    [
        # Written for arrays.
        ("return A[:, 5]", "IndexError: index 5"),
        ("return A.shape[0] + typo", "NameError"),
        ("return A @ np.ones(3)", "ValueError: matmul"),
        ("return A - np.ones(3).tolist()", "ValueError: operands"),
        ("B = A.T\n    return B.transposed", "AttributeError: 'numpy.ndarray'"),
        ("return (2 * A).reshape(2, 2)[0, 0] + 'a' / 2", "TypeError: unsupported"),
        ("return np.linalg.det(2 * A) + typo", "NameError"),
        ("for i in range(3):\n        row = A[i]\n        x = A[i, 0]", "IndexError"),
        # Written for lists.
        ("A.append(1)\n    return A[9]", "IndexError: list"),
        ("A.append(1)\n    return A + 1", "TypeError: can only concatenate"),
        ("if A:\n        return 1 / 0", "ZeroDivisionError"),
        ("return A + [1, 2, 3] + 1", "TypeError: can only concatenate"),
        ("while True:\n        row = A[0]\n        A.pop()", "IndexError: list"),
        ("A.apend(1)", "AttributeError: 'list'"),
        # For either.
        ("return A[5]", "IndexError: list"),
        ("raise SystemExit(3)", "SystemExit"),
    ],
)
def test_a_function_that_always_raises_reports_its_own_error(body, error):
    names = {"np": np}
    exec(f"def f(A):\n    {body}", names)
    (call,) = read(names["f"], trials=[[ROWS]])["calls"]
    assert call["raised"].startswith(error)


def test_an_argument_that_makes_no_array_is_not_the_students_error():
    (call,) = read(lambda rows: rows + 1, trials=[[[[1], [2, 3]]]])["calls"]
    assert call["raised"].startswith("TypeError")
