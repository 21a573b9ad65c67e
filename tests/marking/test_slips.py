"""Partial credit and true feedback, with nothing declared in the spec."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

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
        ("number", 47.18, -47.18, "sign", 0),
        ("number", 0.32961, 0.67039, "complement", 0),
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
