from collections.abc import Iterator

import sympy as sp

from .symbolic import determinant, rates, survivorships, symbolic_leslie


def eigvec_3(x: sp.Symbol, s1: sp.Symbol, s2: sp.Symbol) -> sp.Matrix:
    """Choose $v_1 = 1$. Then $s_1 v_1 = x v_2$ and $s_2 v_2 = x v_3$."""
    return sp.Matrix([1, s1 / x, s1 * s2 / x**2])


def eigvec_residual(eigvec_3: sp.Matrix, x: sp.Symbol) -> sp.Matrix:
    """The first entry is $-c(x)/x^2$, so the whole vector is zero exactly when $c(x) = 0$."""
    return (symbolic_leslie(3) * eigvec_3 - x * eigvec_3).applyfunc(sp.together)


def eigvec_general(n: int, x: sp.Symbol) -> sp.Matrix:
    """Each entry is the one before it times a survival rate, divided by $x$."""
    _, s = rates(n)
    return sp.Matrix([sp.prod(s[:k]) / x**k for k in range(n)])


def polynomial(n: int, x: sp.Symbol) -> sp.Poly:
    return sp.Poly(determinant(symbolic_leslie(n), x), x)


def cubic(x: sp.Symbol) -> sp.Poly:
    return polynomial(3, x)


def times_x(right: sp.Matrix, x: sp.Symbol) -> sp.Matrix:
    return right.subs(x, 1 / x)


def already_reduced() -> list[int]:
    return [0, 0, 0]


def other_scale(
    right: sp.Matrix, x: sp.Symbol, s1: sp.Symbol, s2: sp.Symbol
) -> Iterator[sp.Matrix]:
    """With no fractions in the eigenvector, or with its second or last entry as 1."""
    return (right * scale for scale in (x**2, x / s1, x**2 / (s1 * s2)))


def single_survival(n: int, x: sp.Symbol) -> list[sp.Expr]:
    _, s = rates(n)
    return [1, *(s[k - 1] / x**k for k in range(1, n))]
