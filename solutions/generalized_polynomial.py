import sympy as sp

from .symbolic import daughters, determinant, rates, survivorships, symbolic_leslie


def generalized_3(x: sp.Symbol) -> sp.Expr:
    return sp.collect(determinant(symbolic_leslie(3, generalized=True), x), x)


def generalized_general(n: int, x: sp.Symbol) -> sp.Expr:
    """The classical polynomial of size $n - 1$ is multiplied by $x - s_n$ instead of by $x$."""
    _, s = rates(n)
    smaller = x ** (n - 1) - sum(term * x ** (n - 1 - k) for k, term in daughters(n - 1).items())
    return (x - s[-1]) * smaller - daughters(n)[n]


def classical(n: int, x: sp.Symbol) -> sp.Expr:
    return generalized_general(n, x).subs(rates(n)[1][-1], 0)


def classical_3(x: sp.Symbol) -> sp.Expr:
    return classical(3, x)


def misprinted_matrix(right: sp.Expr, s1: sp.Symbol, s2: sp.Symbol) -> sp.Expr:
    return right.subs(s1, s2)


def from_the_classical(
    charpoly_2: sp.Expr, charpoly_3: sp.Expr, x: sp.Symbol, s3: sp.Symbol
) -> sp.Expr:
    two, three = (c / sp.Poly(c, x).LC() for c in (charpoly_2, charpoly_3))
    return three - s3 * two
