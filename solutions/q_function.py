import numpy as np
import sympy as sp

from .symbolic import daughters, determinant, survivorships, symbolic_leslie


def q_3(x: sp.Symbol) -> sp.Expr:
    """Solve the definition for $q$."""
    return sp.expand(1 - determinant(symbolic_leslie(3), x) / x**3)


def q_general(n: int, x: sp.Symbol) -> sp.Expr:
    r"""In general $q(x) = \sum_{k=1}^n f_k l_k / x^k$. Notice that $q(1)$ is the number of
    daughters that a newborn can expect."""
    return sum(term / x**k for k, term in daughters(n).items())


def crossing(q_3: sp.Expr, x: sp.Symbol) -> None:
    r"""With every rate set to one half, the graph of $q$ crosses 1 once, at $\lambda^+$."""
    import matplotlib.pyplot as plt

    q = sp.lambdify(x, q_3.subs(dict.fromkeys(q_3.free_symbols - {x}, 0.5)))
    grid = np.linspace(0.55, 2.5, 100)
    _, axes = plt.subplots(figsize=(6, 3.5), layout="constrained")
    axes.plot(grid, q(grid))
    axes.axhline(1, color="grey", linestyle=":")
    axes.set(xlabel="$x$", ylabel="$q(x)$")


def complement(right: sp.Expr) -> sp.Expr:
    return 1 - right


def powers_too_low(n: int, x: sp.Symbol) -> sp.Expr:
    return x * q_general(n, x)


def one_survival_too_many(n: int, x: sp.Symbol) -> sp.Expr:
    return sum(term / x**k for k, term in daughters(n, extra_survival=1).items())


def from_the_polynomial(charpoly_3: sp.Expr, x: sp.Symbol) -> sp.Expr:
    monic = charpoly_3 / sp.Poly(charpoly_3, x).LC()
    return 1 - monic / x**3
