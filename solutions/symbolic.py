"""Leslie matrices whose rates are symbols."""

import sympy as sp


def rates(n: int) -> tuple[tuple[sp.Symbol, ...], tuple[sp.Symbol, ...]]:
    return sp.symbols(f"f1:{n + 1}", positive=True), sp.symbols(f"s1:{n + 1}", positive=True)


def symbolic_leslie(n: int, generalized: bool = False) -> sp.Matrix:
    f, s = rates(n)
    L = sp.Matrix(n, n, lambda i, j: f[j] if i == 0 else s[j] if i == j + 1 else 0)
    if generalized:
        L[-1, -1] += s[-1]
    return L


def determinant(L: sp.Matrix, x: sp.Symbol) -> sp.Expr:
    """det(xI − L), multiplied out."""
    return sp.expand((x * sp.eye(L.rows) - L).det(method="berkowitz"))


def daughters(n: int, extra_survival: int = 0) -> dict[int, sp.Expr]:
    """fₖlₖ for k = 1 to n: the daughters that a newborn can expect to have in group k."""
    f, s = rates(n)
    return {k: f[k - 1] * sp.prod(s[: k - 1 + extra_survival]) for k in range(1, n + 1)}


def survivorships(n: int = 4) -> dict[str, sp.Expr]:
    """The sheet's abbreviation lₖ, for the chance that a newborn reaches group k."""
    _, s = rates(n)
    return {f"l{k}": sp.prod(s[: k - 1]) for k in range(1, n + 1)}
