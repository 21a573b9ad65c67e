"""Run a made-up notebook in the fork server, so that no student's process is the first to.

It reaches the libraries' lazy imports, fills their caches, and lets Python specialise its
bytecode. In a copy, each of those would be done again, and would copy every page that it wrote to.
"""

import contextlib
import io
import os
import pickle
import warnings

from ...core.answers import Request
from ...core.limits import DEFAULT_LIMITS
from ..compiled import packed_cells
from ..job import Job
from . import backend, spare_figure
from .cells import CellRunner
from .channel import Channel
from .preload import preparing
from .shell import Shell

_TIMES = 3  # Python specialises a function only once it has been called several times.
_LIBRARIES = """
t = sp.Symbol("t")
M = sp.Matrix([[4, Fraction(1, 3)], [6, 5]])
print(M.eigenvals(), M.eigenvects(), M.charpoly(t).as_expr(), sp.Matrix(A).eigenvals())
print(sp.solve((t * sp.Matrix(A) - sp.eye(2)).det(), t), sp.nsolve(t**3 - 5, t, 2))
print(sp.simplify((t**2 - 1) / (t - 1)), sp.factor(t**2 - 4), sp.nsimplify(0.4))
"""
_CELLS = [
    "import numpy as np, sympy as sp, matplotlib.pyplot as plt\nfrom fractions import Fraction",
    "A = np.array([[2.0, 5.0], [-1.0, 3.0]])  # arbitrary numbers",
    "values, vectors = np.linalg.eig(A)\nnp.linalg.matrix_power(A, 3), np.linalg.det(A)",
    "print(A, A.round(2), np.linalg.solve(A, A[0]), np.linalg.eigvals(A), np.roots([1, 2, 7]))",
    "rows = [np.sum(A @ row) for row in np.diag([1, 2])]\nrows.append(abs(values).max())",
    "word = 'yes' if rows[0] > 1 else 'no'\ngrader.check('rehearsal')",
    "def f(x):\n    return np.prod([x, 2])",
    "exact = sp.Matrix([[1, Fraction(1, 2)], [3, 4]]) ** 2",
    """figure, axes = plt.subplots()
axes.plot(A, "o-", label=["a", "b"]), axes.bar([0, 1], A[0]), axes.semilogy(A[0])
axes.set(title="a", xlabel="b", ylabel="c"), axes.legend(), axes.grid(), plt.show()""",
]
_REQUESTS = [Request(name, "rehearsal") for name in ("A", "values", "rows", "word", "exact")]
_REQUESTS.append(Request("f", "rehearsal", trials=[[1], [2.5]]))


def rehearse(shell: Shell) -> Shell:
    """Returns a new shell in place of this one, whose history is no longer empty."""
    with (
        preparing(),
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(),
        open(os.devnull, "r+b") as null,
    ):
        warnings.simplefilter("ignore")
        channel = Channel(null.fileno(), null.fileno())
        for cells in [[*_CELLS, _LIBRARIES], *[_CELLS] * (_TIMES - 1)]:
            CellRunner(shell, pickle.loads(_job(cells).to_bytes()), channel).run()
            spare_figure.make()
        backend.before_show.clear()
    with preparing():
        Shell.clear_instance()
        return Shell.create()


def _job(sources: list[str]) -> Job:
    cells, nowhere = [*enumerate(sources)], os.path.join(os.getcwd(), "rehearsal")
    return Job(cells, _REQUESTS, nowhere, nowhere, DEFAULT_LIMITS, compiled=packed_cells(sources))
