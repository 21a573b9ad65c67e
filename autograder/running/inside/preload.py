"""Work that every notebook would repeat, done once before the fork."""

import contextlib
import importlib
import io
import warnings

from . import backend
from .shell import Shell

_LIBRARIES = ["numpy", "numpy.random", "numpy.linalg", "scipy.linalg", "sympy", "matplotlib.pyplot"]
_FOR_A_CLASS = ["scipy.optimize", "scipy.integrate", "pandas"]

# Arbitrary numbers that reach the libraries' lazy imports and fill their caches.
_EXERCISE = """
import numpy as np, sympy as sp, scipy.optimize, matplotlib.pyplot as plt
from fractions import Fraction
A = np.array([[2.0, 5.0], [-1.0, 3.0]])
np.linalg.eig(A), np.linalg.matrix_power(A, 3), np.linalg.det(A), np.roots([1, 2, 7])
print(A, A.round(2), np.linalg.solve(A, A[0]), np.linalg.eigvals(A))
scipy.optimize.brentq(lambda t: t * t - 5, 0, 9)
t = sp.Symbol("t")
M = sp.Matrix([[4, Fraction(1, 3)], [6, 5]])
print(M.eigenvals(), M.eigenvects(), M.charpoly(t).as_expr(), sp.Matrix(A).eigenvals())
print(sp.solve((t * sp.Matrix(A) - sp.eye(2)).det(), t), sp.nsolve(t**3 - 5, t, 2))
print(sp.simplify((t**2 - 1) / (t - 1)), sp.factor(t**2 - 4), sp.latex(M), sp.nsimplify(0.4))
figure, axes = plt.subplots()
axes.plot(A, "o-", label=["a", "b"]), axes.bar([0, 1], A[0]), axes.semilogy(A[0])
axes.set(title="a", xlabel="b", ylabel="c"), axes.legend(), axes.grid(), figure.tight_layout()
"""


def preload(shell: Shell, for_a_class: bool) -> None:
    """The fuller preparation takes longer than it saves on a few notebooks."""
    for name in _LIBRARIES + (_FOR_A_CLASS if for_a_class else []):
        with contextlib.suppress(ImportError):
            importlib.import_module(name)
    if for_a_class:
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            exec(_EXERCISE, {})
        backend.show()
    shell.run_cell("pass")
