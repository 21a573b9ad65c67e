"""Which paths a student's process may read: libraries, and nothing that holds an answer."""

import os
import sys
import sysconfig
from pathlib import Path

_SYSTEM = """
    /lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /usr/share/fonts /usr/local/share/fonts
    /usr/share/zoneinfo /usr/share/matplotlib /etc/ld.so.cache /etc/localtime /etc/mime.types
    /dev/urandom /dev/random /dev/zero /proc/cpuinfo /proc/meminfo /sys/devices/system/cpu
"""
# Libraries' own data. Not all of `share`, where nbgrader keeps its exchange of submissions.
_SHARED = ("xyzservices", "proj", "gdal")
_PACKAGE = Path(__file__).resolve().parents[2]
# Any copy of this package holds the bundled course.
_OTHER_COPIES = ["autograder", "*-packages/autograder", "python*/*-packages/autograder"]


def library_paths() -> list[str]:
    """Not all of `sys.path`: a checkout on it has solutions, tests and their history."""
    paths = _SYSTEM.split()
    paths += [os.path.join(prefix, "lib") for prefix in (sys.prefix, sys.base_prefix)]
    paths += [os.path.join(sys.prefix, "share", name) for name in _SHARED]
    paths += [sysconfig.get_path(name) for name in ("stdlib", "platstdlib")]
    paths += [path for path in sys.path if path.endswith(("-packages", "lib-dynload"))]
    for name in ("numpy", "scipy", "sympy", "mpmath", "matplotlib", "IPython", "pandas"):
        if file := getattr(sys.modules.get(name), "__file__", None):
            paths.append(str(Path(file).resolve().parents[1]))
    real = {Path(path).resolve() for path in paths if os.path.exists(path)}
    return sorted(map(str, real))


def carve(libraries: list[str], protected: list[str]) -> tuple[list[str], list[str]]:
    """The libraries without the protected paths inside them: what may be read, what only listed.

    Landlock can only allow, so a folder that holds a protected path is replaced by its other
    entries. Links among them are left out; their targets are allowed or not on their own.
    """
    roots = [Path(path) for path in libraries]
    copies = [copy for root in roots for pattern in _OTHER_COPIES for copy in root.glob(pattern)]
    hidden = {path.resolve() for path in [*map(Path, protected), _PACKAGE, *copies]} - set(roots)
    holders = {parent for path in hidden for parent in path.parents}
    readable: set[Path] = set()
    listable: set[Path] = set()
    while roots:
        path = roots.pop()
        if path in holders and path not in listable:
            listable.add(path)
            roots += [entry for entry in path.iterdir() if not entry.is_symlink()]
        elif path not in hidden and path not in holders:
            readable.add(path)
    return sorted(map(str, readable)), sorted(map(str, listable))
