"""The catalogue's values for the sets other than `core`."""

import numpy as np
import pytest
import sympy as sp
from pytest import approx

from solutions import symbolic
from tests.support import marks

VALUES = {
    "eigen_warmup": {"warmup_is_eigenvector": "yes", "warmup_eigenvalue": 3},
    "seal_growth": {
        "seal_p1": [3.26, 0.614, 1.616],
        "seal_p16": [1115.126895, 459.014836, 542.508306],
        "seal_lambda": 1.49164663,
        "seal_stable": [0.52683575, 0.21685910, 0.25630515],
    },
    "exact_eigenpairs": {"exact_distribution": [1 / 2, 3 / 14, 2 / 7]},
    "owl_convergence": {
        "owl_p4": [0.23023856, 0.04222271, 0.68657589],
        "owl_p5": [0.22657004, 0.04144294, 0.67535946],
        "owl_places": 3,
        "owl_lambda_estimate": 0.98366621,
    },
    "seal_cull": {"seal_cull_s1": 0.10334137},
    "seal_infertility": {"seal_fertility_factor": 0.16830842, "seal_infertile_share": 0.83169158},
    "owl_stabilization": {"owl_stable_s1": 0.25608195},
    "owl_predators": {"owl_survival_factor": 1.01738984, "owl_survival_rise": 1.738984},
    "sheep": {"sheep_lambda": 1.17557142},
    "canada_1965": {"canada_lambda": 1.07621851},
    "seal_yearly": {
        "seal_yearly_lambda": 1.11407575,
        "seal_merged_f2": 1.26151356,
        "seal_merged_s2": 0.80766888,
    },
    "fur_seal": {"fur_seal_lambda_printed": 1.33293042, "fur_seal_lambda": 1.14834401},
    "salmon_cycle": {"river_a_period": 3, "river_a_lambda": 1, "river_a_fate": "cycling"},
    "salmon_decline": {
        "river_b_r": 0.2625,
        "river_b_fate": "declining",
        "river_b_x50": [8.028103e-02, 2.676034e-03, 3.746448e-08, 1.123934e-06],
    },
    "salmon_boom": {
        "river_c_r": 3.75,
        "river_c_fate": "growing",
        "river_c_x50": [9.666855e12, 7.733484e11, 2.320045e07, 2.900057e08],
    },
    "salmon_crash": {
        "river_d_r": 0.1,
        "river_d_fate": "declining",
        "river_d_x50": [1e-07, 5e-08, 1e-12, 2e-12],
    },
    "medfly_growth": {"medfly_lambda": 1.0722887},
}
x, lam = sp.symbols("x lambda")
f, s = (None, *sp.symbols("f1:9")), (None, *sp.symbols("s1:9"))


def term(k):
    return f[k] * sp.prod(s[1:k])


def charpoly(n):
    return x**n - sum(term(k) * x ** (n - k) for k in range(1, n + 1))


def q(n):
    return sum(term(k) / x**k for k in range(1, n + 1))


def generalized(n):
    return (x - s[n]) * charpoly(n - 1) - term(n)


def eigenvector(n):
    return [sp.prod(s[1:k]) / x ** (k - 1) for k in range(1, n + 1)]


@pytest.mark.parametrize("exercise, name", [(e, name) for e in VALUES for name in VALUES[e]])
def test_values(key_of, exercise, name):
    key = key_of(exercise)
    value = VALUES[exercise][name]
    assert key.plain(key.parts[name]) == (
        value if isinstance(value, str) else approx(value, rel=5e-7, abs=0)
    )


@pytest.mark.parametrize(
    "exercise, answers",
    {
        "eigen_warmup": {
            "fibonacci_eigenvalues": [(1 + sp.sqrt(5)) / 2, (1 - sp.sqrt(5)) / 2],
            "fibonacci_v_plus": [1 + sp.sqrt(5), 2],
            "fibonacci_v_minus": [1 - sp.sqrt(5), 2],
        },
        "exact_eigenpairs": {"exact_eigenvalues": [7 / 6, 0, -1 / 2], "exact_v_plus": [7, 3, 4]},
        "characteristic_polynomial": {f"charpoly_{n}": charpoly(n) for n in (2, 3, 4)}
        | {"charpoly_general": charpoly},
        "eigenvector_formula": {
            "eigvec_3": eigenvector(3),
            "eigvec_residual": [-charpoly(3) / x**2, 0, 0],
            "eigvec_general": eigenvector,
        },
        "q_function": {"q_3": 1 - charpoly(3) / x**3, "q_general": q},
        "simple_root": {
            "q_prime_3": q(3).diff(x),
            "q_prime_general": lambda n: q(n).diff(x),
            "q_prime_sign": "negative",
        },
        "generalized_polynomial": {
            "generalized_3": generalized(3),
            "generalized_general": generalized,
        },
        "seal_cull": {"seal_cull_det": 1.85792 * s[1] - 0.192},
    }.items(),
)
def test_the_catalogues_formulas_earn_full_marks(key_of, exercise, answers):
    marked = marks(key_of(exercise), **answers)
    assert {name: marked[name].status for name in answers} == dict.fromkeys(answers, "correct")


@pytest.mark.parametrize("n", range(2, 6))
def test_the_general_formulas_are_the_determinants(n):
    plain = {symbol: sp.Symbol(symbol.name) for rates in symbolic.rates(n) for symbol in rates}
    for formula, corner in ((charpoly, False), (generalized, True)):
        L = symbolic.symbolic_leslie(n, corner).subs(plain)
        assert sp.expand(L.charpoly(x).as_expr() - formula(n)) == 0


def test_the_salmon_cycle(key_of):
    key = key_of("salmon_cycle")
    history = np.array(key.plain(key.parts["river_a_history"]))
    assert history[:4] == approx(np.array([[1000] * 3, [2e6, 5, 100], [2e5, 1e4, 0.5], [1000] * 3]))


def test_zeros_do_not_pass_for_the_last_salmon(key_of):
    for answer, credit in ([0, 0, 0, 0], 0), ([1e-7, 5e-8, 0, 0], 0.25):
        assert marks(key_of("salmon_crash"), river_d_x50=answer)["river_d_x50"].credit == credit


def test_the_course_is_the_catalogues(course):
    sizes = {name: len(course.problem_set(name).exercises) for name in course.folder.sets}
    assert sizes == {
        "core": 5,
        "model": 7,
        "algebra": 6,
        "harvesting": 5,
        "field_data": 4,
        "salmon": 4,
        "medfly": 3,
        "conservation": 4,
    }
    assert len(course.folder.exercises) == 34
