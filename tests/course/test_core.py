"""The catalogue's values for `core`, and the hint for each mistake that it lists."""

import numpy as np
import pytest
from pytest import approx

from tests.support import marks

OWL = np.array([[0, 0, 0.33], [0.18, 0, 0], [0, 0.71, 0.94]])
CARIBOU = np.vstack(
    [[0, 0.2, 0.9, 0.9, 0.9, 0.8, 0.3], np.diag([0.3, 0.7, 0.9, 0.9, 0.9, 0.6, 0])[:6]]
)
P0 = np.array([10, 2, 8, 5, 12, 0, 1])
YEARS = [np.linalg.matrix_power(CARIBOU, k) @ P0 for k in range(6)]
EIG = np.linalg.eig([[1, 1], [0.75, 0]])[1]


@pytest.mark.parametrize(
    "name, value",
    {
        "two_group_L": [[1, 1], [0.75, 0]],
        "two_group_eigenvalues": [1.5, -0.5],
        "two_group_distribution": [2 / 3, 1 / 3],
        "owl_L": OWL,
        "owl_lambda": 0.98359274,
        "caribou_L": CARIBOU,
        "caribou_totals": [50.1, 48.36, 37.899, 33.4143, 29.67786],
        "caribou_lambda": 0.92719368,
        "seal_L": [[0, 1.26, 2], [0.614, 0, 0], [0, 0.808, 0.808]],
        "seal_uniform_h": 0.32959994,
        "seal_adult_h": 0.44042563,
        "caribou_r": 0.7222182,
    }.items(),
)
def test_values(core, name, value):
    assert np.array(core.answers()[name]) == approx(np.array(value), abs=1e-8)


def test_the_other_values(core, key_of):
    answers = core.answers()
    trends = [answers[f"{name}_trend"] for name in ("two_group", "owl", "caribou", "caribou_r")]
    assert trends == ["growing", "declining", "declining", "declining"]
    plus, minus = answers["two_group_v_plus"], answers["two_group_v_minus"]
    assert (plus[0] / plus[1], minus[0] / minus[1]) == approx((2, -2 / 3))
    table = answers["caribou_projection"]
    assert table[0] == approx([23.2, 3, 1.4, 7.2, 4.5, 10.8, 0])
    assert table[4] == approx([12.24405, 4.12884, 3.24072, 3.97467, 3.94632, 1.5309, 0.61236])
    roots = np.roots([1, *-CARIBOU[0] * np.cumprod([1, 0.3, 0.7, 0.9, 0.9, 0.9, 0.6])])
    marked = marks(key_of("caribou_projection"), caribou_eigenvalues=roots)
    assert marked["caribou_eigenvalues"].status == "correct"


@pytest.mark.parametrize(
    "exercise, name, value, words",
    [
        ("owl_growth", "owl_L", OWL.T, "transposed"),
        ("owl_growth", "owl_L", [[0, 0, 0.33], [0, 0.18, 0], [0, 0, 0.71]], "on the diagonal"),
        ("owl_growth", "owl_L", [[0.18, 0, 0.33], [0, 0.71, 0], [0, 0, 0.94]], "on the diagonal"),
        ("owl_growth", "owl_L", [[0, 0, 0.33], [0.18, 0, 0], [0, 0.71, 0]], "last survival rate"),
        ("owl_growth", "owl_lambda", np.linalg.eig(OWL)[0][0], "does not sort"),
        ("owl_growth", "owl_lambda", np.linalg.eig(OWL)[0][0].real, "does not sort"),
        ("owl_growth", "owl_lambda", 0.91, "misprint"),
        ("owl_growth", "owl_lambda", 0.98, "too coarse"),
        ("two_group", "two_group_v_plus", EIG[0], "are the columns"),
        ("two_group", "two_group_v_minus", EIG[1], "are the columns"),
        ("two_group", "two_group_distribution", [0.8944, 0.4472], "length 1"),
        ("caribou_projection", "caribou_projection", YEARS[:5], "starts in 1990"),
        ("caribou_projection", "caribou_projection", YEARS, "starts in 1990"),
        (
            "caribou_projection",
            "caribou_projection",
            [CARIBOU**k @ P0 for k in range(1, 6)],
            "L ** k",
        ),
        (
            "caribou_projection",
            "caribou_projection",
            [CARIBOU**k * P0 for k in range(1, 6)],
            "L * p",
        ),
        ("seal_harvest", "seal_uniform_h", 0.6704, "share that is left"),
        ("seal_harvest", "seal_uniform_h", 32.96, "percentage"),
        ("seal_harvest", "seal_adult_h", 0.80737334, "births alone"),
        ("net_reproduction", "caribou_r", 4.0, "plain sum"),
        ("net_reproduction", "net_reproduction_rate", lambda f, s: sum(f), "plain sum"),
        ("net_reproduction", "net_reproduction_rate", lambda f, s: f @ np.cumprod(s), "too many"),
    ],
)
def test_each_mistake_draws_its_hint(key_of, exercise, name, value, words):
    mark = marks(key_of(exercise), **{name: value})[name]
    assert words in mark.feedback
    assert mark.score < mark.part.points


def test_three_digits_pass_for_the_owl(key_of):
    assert marks(key_of("owl_growth"), owl_lambda=0.984)["owl_lambda"].status == "correct"
