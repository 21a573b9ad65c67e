"""Work that every notebook would repeat, done once before the fork."""

import contextlib
import ctypes
import gc
import importlib
from collections.abc import Iterable, Iterator

ALWAYS = [
    "bdb",
    "pwd",
    "IPython.core.logger",
    "numpy",
    "numpy.random",
    "numpy.linalg",
    "sympy",
    "matplotlib.pyplot",
]
_HUGE_PAGE, _MADV_COLLAPSE = 1 << 21, 25


def load(libraries: Iterable[str]) -> None:
    with preparing():
        for name in libraries:
            with contextlib.suppress(Exception):  # The notebook that needs it will meet the error.
                importlib.import_module(name)


@contextlib.contextmanager
def preparing() -> Iterator[None]:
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
