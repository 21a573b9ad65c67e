"""Credit needs evidence: what is right by chance alone earns next to nothing."""

import random

import numpy as np
import pytest

from autograder.core.marking.evidence import Evidence
from autograder.core.marking.kinds import KINDS
from autograder.core.marking.kinds.array_kind import ArrayKind
from autograder.core.marking.sheet import mark_sheet
from tests.support import judge

GUESSES_A_PART = 50


def guess(right, draw):
    """Two to four digits, within a factor of three of each entry. Zeros stay, as in a pattern."""
    digits = draw.randint(2, 4)
    entries = [float(f"{x * 3 ** draw.uniform(-1, 1):.{digits}g}") for x in right.real.flat]
    return np.reshape(entries, right.shape).tolist()


def test_few_random_wrong_answers_earn_a_share(course):
    draw, wrong, paid = random.Random(22), 0, 0
    for name in sorted(course.folder.exercises):
        assignment = course.assignment(name)
        key = assignment.key(assignment.exercises[0])
        for place, part in enumerate(key.exercise.parts):
            if part.accept or not isinstance(KINDS.get(part.kind), ArrayKind):
                continue
            for _ in range(GUESSES_A_PART):
                evidence = {part.name: Evidence(guess(key.right(part), draw))}
                mark = mark_sheet([key], evidence)[place]
                wrong += mark.credit < 1
                paid += 0 < mark.credit < 1
    assert wrong > 5000 and paid / wrong < 0.003, (paid, wrong)


@pytest.mark.parametrize(
    "right, value",
    [(0.98359, 1.01), (1.4916, 0.67), (1, 0), (0.98359, [0.98359, 0.95123, 1.01234])],
    ids=["a reciprocal", "another", "a complement", "a spread of guesses"],
)
def test_no_slip_is_named_that_chance_explains(right, value):
    mark = judge("number", repr(right), value)
    assert (mark.credit, mark.slip) == (0, None)


def test_a_formula_that_is_one_off_is_not_told_of_a_factor():
    mark = judge("expression", "sp.S('123456*x**3 + 654321*x')", "123456 x^3 + 654322 x")
    assert mark.credit < 1 and "factor" not in mark.feedback


@pytest.mark.parametrize("second, credit", [([1, 0.0005, 0.0019], 0.5), ([1, 0.01, 0], 1)])
def test_vectors_that_are_nearly_dependent_span_only_the_plane_that_they_lie_in(second, credit):
    assert judge("basis", "[[1, 0, 0], [0, 1, 0]]", [[1, 0, 0], second]).credit == credit


def test_a_subnormal_number_is_plainly_wrong():
    mark = judge("vector", "[1.5, 2.5]", [5e-324, 1e-320])
    assert (mark.status, mark.review) == ("incorrect", None)
