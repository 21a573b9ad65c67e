import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from solutions import population as p


@st.composite
def rates(draw):
    n = draw(st.integers(2, 8))
    f = draw(st.lists(st.just(0.0) | st.floats(0.05, 5), min_size=n - 1, max_size=n - 1))
    s = draw(st.lists(st.floats(0.05, 0.95), min_size=n - 1, max_size=n - 1))
    return [*f, draw(st.floats(0.05, 5))], [*s, draw(st.just(0.0) | st.floats(0.05, 0.95))]


def test_the_last_survival_rate_goes_in_the_corner():
    assert p.leslie_matrix([1, 2, 3], [0.1, 0.2, 0.3]).tolist() == [
        [1, 2, 3],
        [0.1, 0, 0],
        [0, 0.2, 0.3],
    ]
    assert p.leslie_matrix([2], [0.5]).tolist() == [[2.5]]


@pytest.mark.parametrize(
    "f, s",
    [
        ([1, -1], [0.5, 0]),
        ([1, 1], [1.2, 0]),
        ([1, 1], [-0.1, 0]),
        ([1, 1], [0.5]),
        ([], []),
        ([np.nan, 1], [0.5, 0]),
    ],
)
def test_impossible_rates_are_refused(f, s):
    for function in (p.leslie_matrix, p.net_reproduction):
        with pytest.raises(ValueError):
            function(f, s)


@pytest.mark.parametrize("n", range(2, 9))
def test_a_periodic_matrix_has_the_nth_root_of_r(n):
    L = p.leslie_matrix([0] * (n - 1) + [100], [0.5] * (n - 1) + [0])
    assert p.positive_eigenvalue(L) == approx((100 * 0.5 ** (n - 1)) ** (1 / n))


@given(rates())
def test_the_stable_distribution_is_a_positive_eigenvector(both):
    L = p.leslie_matrix(*both)
    shares = p.stable_distribution(L)
    assert L @ shares == approx(p.positive_eigenvalue(L) * shares)
    assert shares.sum() == approx(1) and shares.min() > 0


@given(rates())
def test_dividing_births_by_r_makes_the_population_stable(both):
    f, s = both
    r = p.net_reproduction(f, s)
    assert p.positive_eigenvalue(p.leslie_matrix([rate / r for rate in f], s)) == approx(1)


def test_projection_starts_after_one_step():
    assert p.project(np.array([[1, 1], [1, 0]]), [1, 0], 4).tolist() == [
        [1, 1],
        [2, 1],
        [3, 2],
        [5, 3],
    ]


def test_a_control_is_solved_or_refused():
    assert p.solve_control(lambda s: p.leslie_matrix([0, 4], [s, 0]), 0, 1) == approx(0.25)
    with pytest.raises(ValueError, match="no value"):
        p.solve_control(lambda s: p.leslie_matrix([0, 0.5], [s, 0]), 0, 1)
