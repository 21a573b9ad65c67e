import sympy as sp

from .symbolic import daughters, determinant, survivorships, symbolic_leslie


def q_prime_3(x: sp.Symbol) -> sp.Expr:
    return sp.diff(sp.expand(1 - determinant(symbolic_leslie(3), x) / x**3), x)


def q_prime_general(n: int, x: sp.Symbol) -> sp.Expr:
    r"""Differentiate $q(x) = \sum_k f_k l_k x^{-k}$ term by term."""
    return -sum(k * term / x ** (k + 1) for k, term in daughters(n).items())


def q_prime_sign(q_prime_3: sp.Expr) -> str:
    """Every term has a minus sign in front of factors that are not negative."""
    slope = sp.expand(q_prime_3)
    return "negative" if slope.is_negative else "positive" if slope.is_positive else "changes sign"


def exponents_forgotten(x: sp.Symbol) -> sp.Expr:
    return -sum(term / x ** (k + 1) for k, term in daughters(3).items())


def powers_raised(n: int, x: sp.Symbol) -> sp.Expr:
    return x**2 * q_prime_general(n, x)


def derivative_of_q(q_3: sp.Expr, x: sp.Symbol) -> sp.Expr:
    return sp.diff(q_3, x)
