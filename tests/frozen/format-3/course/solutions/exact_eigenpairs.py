from fractions import Fraction

import sympy as sp

from .slips import (
    last_survival_left_out,
    percentage,
    survival_on_diagonal,
    transposed,
    unit_length,
)


def exact_L(exact_f: list[Fraction], exact_s: list[Fraction]) -> sp.Matrix:
    """A SymPy matrix keeps fractions exact."""
    return sp.Matrix([exact_f, [exact_s[0], 0, 0], [0, exact_s[1], exact_s[2]]])


def exact_eigenvalues(exact_L: sp.Matrix) -> list[sp.Expr]:
    r"""Columns 2 and 3 are equal, so $\det L = 0$ and $x$ is a factor of $\det(xI - L)$.
    The quadratic that is left has one positive root and one negative."""
    return sp.Matrix(exact_L).charpoly().all_roots()


def exact_v_plus(exact_L: sp.Matrix) -> list[sp.Expr]:
    r"""Choose $v_1 = 1$. Row 2 of $Lv = \lambda v$ gives $v_2 = s_1/\lambda$, and row 3 gives
    $v_3 = s_2 v_2/(\lambda - s_3)$. The helper below works for any matrix."""
    return perron_vector(sp.Matrix(exact_L))


def exact_distribution(exact_v_plus: list[sp.Expr]) -> list[sp.Expr]:
    """Divide by the sum of the entries."""
    return [entry / sum(exact_v_plus) for entry in exact_v_plus]


def perron_vector(L: sp.Matrix) -> list[sp.Expr]:
    """A column of the adjugate of λI − L solves (λI − L)v = 0."""
    root = max(L.charpoly().real_roots())
    cofactors = (root * sp.eye(3) - L).adjugate()
    return list(cofactors[:, 0] / cofactors[0, 0])


def only_two(right: list[sp.Expr]) -> list[sp.Expr]:
    return right[1:]


def signs_reversed(right: list[sp.Expr]) -> list[sp.Expr]:
    return [-value for value in right]


def left_eigenvector(exact_L: sp.Matrix) -> list[sp.Expr]:
    return perron_vector(sp.Matrix(exact_L).T)


def adults_survive_alike(exact_s: list[Fraction]) -> list[Fraction]:
    return [exact_s[0], exact_s[1], exact_s[1]]


def rates_for_eigenvalue(exact_f: list[Fraction], exact_s: list[Fraction]) -> list[Fraction]:
    """What was drawn as f₂ becomes λ⁺, a root of x² − s₃x − f₂s₁."""
    births = Fraction(exact_f[1]) * (exact_f[1] - exact_s[2]) / exact_s[0]
    return [Fraction(0), births, births]


def is_short_to_type(exact_f: list[Fraction]) -> bool:
    births = Fraction(exact_f[1])
    return 0 < births <= 8 and births.numerator < 100 and births.denominator <= 24


def positive_root(exact_eigenvalues: list[sp.Expr]) -> float:
    return float(max(exact_eigenvalues))
