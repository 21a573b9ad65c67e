import sympy as sp

from .population import Rates, leslie_matrix
from .slips import one_minus, percentage


def seal_cull_det(seal_f: Rates, seal_s: Rates, s1: sp.Symbol) -> sp.Expr:
    """The symbol stands in one entry only, so the determinant is linear in it."""
    L = sp.Matrix(leslie_matrix(seal_f, seal_s))
    L[1, 0] = s1
    return sp.expand((L - sp.eye(3)).det(method="laplace"))


def seal_cull_s1(seal_cull_det: sp.Expr, s1: sp.Symbol) -> float:
    """The root of $a s_1 + b$ is $-b/a$."""
    a, b = sp.Poly(seal_cull_det, s1).all_coeffs()
    return float(-b / a)


def seal_cull_share(seal_cull_s1: float, seal_s: Rates) -> float:
    """Such a drastic cull shows how far from stable the colony is."""
    return 1 - seal_cull_s1 / seal_s[0]


def identity_first(right: sp.Expr) -> sp.Expr:
    return -right


def corner_left_out(seal_f: Rates, seal_s: Rates, s1: sp.Symbol) -> sp.Expr:
    return seal_cull_det(seal_f, [*seal_s[:-1], 0], s1)


def difference(seal_cull_s1: float, seal_s: Rates) -> float:
    return seal_s[0] - seal_cull_s1
