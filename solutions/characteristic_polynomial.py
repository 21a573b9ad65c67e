import sympy as sp

from .symbolic import daughters, determinant, survivorships, symbolic_leslie


def charpoly_2(x: sp.Symbol) -> sp.Expr:
    return determinant(symbolic_leslie(2), x)


def charpoly_3(x: sp.Symbol) -> sp.Expr:
    return determinant(symbolic_leslie(3), x)


def charpoly_4(x: sp.Symbol) -> sp.Expr:
    """Each new group multiplies the last polynomial by $x$ and adds one term."""
    return determinant(symbolic_leslie(4), x)


def charpoly_general(n: int, x: sp.Symbol) -> sp.Expr:
    r"""The pattern is $c(x) = x^n - \sum_{k=1}^n f_k l_k x^{n-k}$."""
    return x**n - sum(term * x ** (n - k) for k, term in daughters(n).items())


def cross_term_added(right: sp.Expr) -> sp.Expr:
    return right + 2 * daughters(2)[2]


def corner_kept(x: sp.Symbol) -> sp.Expr:
    return determinant(symbolic_leslie(3, generalized=True), x)


def one_survival_too_many(n: int, x: sp.Symbol) -> sp.Expr:
    return x**n - sum(term * x ** (n - k) for k, term in daughters(n, extra_survival=1).items())


def powers_too_high(n: int, x: sp.Symbol) -> sp.Expr:
    return x**n - x * (x**n - charpoly_general(n, x))
