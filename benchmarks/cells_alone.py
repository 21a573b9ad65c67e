"""Print the seconds that a class's own cells take in a warm process, with nothing around them."""

import contextlib
import io
import json
import sys
import time
from pathlib import Path

import matplotlib

from autograder.markers import without_checker
from autograder.running.inside import stand_ins

matplotlib.use("module://autograder.running.inside.backend")
stand_ins.install(stand_ins.Grader(lambda exercise: None), lambda command: None)


def run(path: Path) -> float:
    cells = [
        without_checker("".join(c["source"]))
        for c in json.loads(path.read_bytes())["cells"]
        if c["cell_type"] == "code"
    ]
    namespace: dict = {}
    # Every student solves the same problem, so SymPy's cache would answer for the next one.
    if sympy := sys.modules.get("sympy"):
        sympy.core.cache.clear_cache()
    start = time.perf_counter()
    for cell in cells:
        with contextlib.suppress(NameError), contextlib.redirect_stdout(io.StringIO()):
            exec(cell, namespace)
    return time.perf_counter() - start


if __name__ == "__main__":
    paths = sorted(Path(sys.argv[1]).iterdir())
    for warming in paths[:20]:
        run(warming)
    print(sum(map(run, paths)))
