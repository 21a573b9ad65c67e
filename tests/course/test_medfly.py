import numpy as np
import pytest
from pytest import approx
from scipy.integrate import dblquad

from examples import plant_tables as printed
from solutions import life_table, medfly
from tests.support import ROOT


@pytest.fixture(scope="module")
def answers(course):
    return course.assignment("medfly").answers()


def test_growth_per_day(answers):
    expected = [
        [1.0721906, 1.0718999, 1.0730180, 1.0690077],
        [1.0710451, 1.0698538, 1.0663860, 1.0613591],
        [1.0722337, 1.0721763, 1.0719887, 1.0716157],
    ]
    assert answers["medfly_growth_table"] == approx(np.array(expected), abs=6e-8)


@pytest.mark.parametrize("width", printed.WIDTHS)
def test_method_3s_integral_gives_the_euler_root(width):
    L = medfly.matrices(*printed.LIFE, width, K=None)[2]
    assert medfly.growth_per_day(L, width) == approx(1.0722887, abs=6e-8)


def test_method_3_at_ten_days(answers):
    assert answers["medfly_P3"][:2] == approx([0.3891986, 0.6756792], abs=6e-8)
    assert answers["medfly_F3"][2:] == approx(
        [8.19643, 41.13144, 32.30104, 15.74563, 6.55470, 1.6399], abs=5e-5
    )


def test_the_rounded_death_rates_give_the_erratas_root():
    births = medfly.birth_function(*printed.LIFE[:2])
    root = life_table.euler_root(
        lambda age: life_table.survivorship(age, [10, 20, 80], [0.12, 0.05, 0.02]), births, 80
    )
    assert root == approx(1.0739566, abs=6e-8)


def test_how_near_the_printed_tables_are(answers):
    for offset, width in enumerate((1, 10)):
        assert answers[f"medfly_survivors_{width}"] == approx(
            np.array(printed.PRINTED_SURVIVAL[offset::2]), abs=5e-4
        )
        assert answers[f"medfly_shares_{width}"][1:] == approx(
            np.array(printed.PRINTED_SHARES[offset::2][1:]), abs=0.00315
        )
    assert answers["medfly_transient"][1] == approx(printed.PRINTED_TRANSIENT[1], abs=0.055)
    assert answers["medfly_transient"][2] == approx(printed.PRINTED_TRANSIENT[2], abs=0.014)


def test_any_births_and_stages_agree_with_the_double_integral():
    ends, deaths, width, growth = [4, 12], [0.2, 0.07], 2, 1.1

    def births(age):
        return np.sin(np.pi * age / 12) ** 2 if age < 12 else 0

    def alive(age):
        return np.exp(-0.2 * min(age, 4) - 0.07 * max(age - 4, 0))

    phi = life_table.class_survival(width, ends, deaths)
    v = phi / growth**width

    def integrand(xi, t):
        return (
            phi[0] ** (1 - t / 2)
            * v[1] ** (xi / 2)
            * alive(2 + xi + t)
            / alive(2 + xi)
            * births(2 + xi + t)
        )

    expected = -np.log(v[1]) / (2 * (1 - v[1])) * dblquad(integrand, 0, 2, 0, 2, epsabs=1e-5)[0]
    assert life_table.births_3(phi, v, births, width)[1] == approx(expected, rel=1e-4)
    assert life_table.births_3_by_subclasses(phi, v, births, width, 400)[1] == approx(
        expected, rel=0.01
    )


def test_the_limits_at_v_equal_to_1():
    ones = np.ones(3)
    assert life_table.survival_3(ones, ones) == approx([1, 1, 0])
    assert life_table.births_3(ones, ones, lambda age: 3, 2)[0] == approx(6)
    assert life_table.births_3_by_subclasses(ones, ones, lambda age: 3, 2, 10)[0] == approx(6)


def test_a_stage_that_splits_a_class_is_refused():
    with pytest.raises(ValueError, match="whole number"):
        life_table.class_survival(3, [10, 20], [0.1, 0.1])


def test_the_docs_show_these_tables():
    assert printed.tables() in (ROOT / "docs/exercises.md").read_text(encoding="utf-8")
