"""What is remembered, and the quick test before a comparison, change no result."""

from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from autograder.core.marking.comparing.tolerance import imprecision, is_far, within
from autograder.core.marking.memory import remembered
from autograder.core.spec.model import Part, Tolerance


def test_values_that_are_equal_but_not_the_same_are_kept_apart():
    calls = []
    shown = remembered(lambda value: calls.append(value) or repr(value))
    values = [1, 1.0, Fraction(1), 1 + 0j, np.float64(1), "1", 0.0, -0.0, [1], (1,), {"a": 1}]
    values += [np.array([1]), np.array([1.0]), np.array([[1]]), np.array(1), {"a": 1.0}]
    assert [shown(value) for value in values * 2] == [repr(value) for value in values * 2]
    assert len(calls) == len(values)


def test_a_changed_or_large_or_unknown_value_is_worked_on_again():
    calls = []
    total = remembered(lambda value: calls.append(1) or sum(value))
    small, large = np.array([1, 2]), np.ones(10_000)
    assert total(small) == 3
    small[0] = 5
    assert [total(value) for value in (small, large, large, range(3), range(3))] == [
        7,
        1e4,
        1e4,
        3,
        3,
    ]
    assert len(calls) == 6


NUMBERS = st.complex_numbers(max_magnitude=100, allow_subnormal=False)
TOLERANCES = [Tolerance(), Tolerance(relative=0.3), Tolerance(absolute=5), Tolerance(decimals=0)]


@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=3), st.sampled_from(TOLERANCES))
def test_what_is_far_is_neither_right_nor_imprecise(pairs, tolerance):
    part = Part(name="x", kind="vector", prompt="", tolerance=tolerance)
    right, error = np.array(pairs).T
    for size in (0.001, 0.01, 0.03, 0.1, 1):
        if is_far(answer := right + size * error, right, part):
            assert not within(answer, right, part).all()
            assert imprecision(answer, right, part) is None
    assert is_far(right + 1000, right, part)
