"""Work that every notebook would repeat, done once before the fork."""

import contextlib
import ctypes
import gc
import importlib
import io
import warnings
from collections.abc import Iterable, Iterator

from . import backend

ALWAYS = [
    "bdb",
    "IPython.core.logger",
    "numpy",
    "numpy.random",
    "numpy.linalg",
    "sympy",
    "matplotlib.pyplot",
]
_HUGE_PAGE, _MADV_COLLAPSE = 1 << 21, 25

# Arbitrary numbers that reach the libraries' lazy imports and fill their caches.
_EXERCISE = """
import numpy as np, sympy as sp, matplotlib.pyplot as plt
from fractions import Fraction
A = np.array([[2.0, 5.0], [-1.0, 3.0]])
np.linalg.eig(A), np.linalg.matrix_power(A, 3), np.linalg.det(A), np.roots([1, 2, 7])
print(A, A.round(2), np.linalg.solve(A, A[0]), np.linalg.eigvals(A))
t = sp.Symbol("t")
M = sp.Matrix([[4, Fraction(1, 3)], [6, 5]])
print(M.eigenvals(), M.eigenvects(), M.charpoly(t).as_expr(), sp.Matrix(A).eigenvals())
print(sp.solve((t * sp.Matrix(A) - sp.eye(2)).det(), t), sp.nsolve(t**3 - 5, t, 2))
print(sp.simplify((t**2 - 1) / (t - 1)), sp.factor(t**2 - 4), sp.nsimplify(0.4))
figure, axes = plt.subplots()
axes.plot(A, "o-", label=["a", "b"]), axes.bar([0, 1], A[0]), axes.semilogy(A[0])
axes.set(title="a", xlabel="b", ylabel="c"), axes.legend(), axes.grid()
"""


def load(libraries: Iterable[str]) -> None:
    with _preparing():
        for name in libraries:
            with contextlib.suppress(Exception):  # The notebook that needs it will meet the error.
                importlib.import_module(name)


def warm_up() -> None:
    with _preparing(), contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec(_EXERCISE, {})
        backend.show()


@contextlib.contextmanager
def _preparing() -> Iterator[None]:
    """What is loaded here stays for good. Frozen, it is never visited by the garbage collector,
    so its pages stay shared with every child."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def use_huge_pages() -> None:
    """Forking, and dismantling a copy, take time for each page. Older kernels just refuse."""
    advise = ctypes.CDLL(None).madvise
    advise.argtypes = [ctypes.c_size_t, ctypes.c_size_t, ctypes.c_int]
    with contextlib.suppress(OSError), open("/proc/self/maps") as maps:
        for span, rights, *rest in map(str.split, maps.readlines()):
            if rights == "rw-p" and rest[3:] in ([], ["[heap]"]):
                start, end = (int(address, 16) for address in span.split("-"))
                for page in range(start + -start % _HUGE_PAGE, end - _HUGE_PAGE + 1, _HUGE_PAGE):
                    advise(page, _HUGE_PAGE, _MADV_COLLAPSE)
