"""`make bench`: this package beside Otter and nbgrader, in one run. It prints Markdown."""

import argparse
import compileall
import os
import platform
import statistics
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from .bench import BIN, ROOT, Bench
from .measure import Measured, measure
from .synthetic_class import heavy
from .tables import RUNS, TARGETS, row, target

REPEATS = 3


def median(runs: list[Measured]) -> Measured:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000, help="a second class is ten times this")
    parser.add_argument("--sample", type=int, default=10, help="notebooks for the peers")
    options = parser.parse_args()
    size, large = options.size, 10 * options.size
    compileall.compile_dir(ROOT / "autograder", quiet=1)
    os.environ["PATH"] = f"{BIN}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        bench.grade(1, 2)  # This builds matplotlib's font cache, if there is none.
        cold = median([bench.grade(1, 2) for _ in range(REPEATS)])
        sample = sorted(bench.notebooks(size).iterdir())[: options.sample]
        rounds, peer_rounds = [], []
        for _ in range(REPEATS):  # In turn, so that a slow spell of the machine falls on both.
            peer_rounds.append(bench.nbgrader(sample))
            rounds.append((bench.grade(size, 1), bench.grade(size, 2), bench.regrade(size)))
        one, two, again = (median(list(runs)) for runs in zip(*rounds, strict=True))
        nbgrader = statistics.median(seconds for seconds, _ in peer_rounds)
        otter_api, otter_run = bench.otter(sample, peer_rounds[0][1])
        alone = [sys.executable, "-m", "benchmarks.cells_alone", bench.notebooks(size)]
        cells = float(measure(alone, 1, ROOT).output)
        laden = bench.grade(size // 2, 1, heavy)
        largest = bench.grade(large, 2, memory=True)
        validate_then, validate_now = bench.validate()

    each = one.seconds / size
    lines = [
        f"Python {platform.python_version()}, Otter {version('otter-grader')}, nbgrader "
        f"{version('nbgrader')}.\n",
        RUNS,
        row("Cold", 2, 1, cold),
        row("The usual class", 1, size, one),
        row("The usual class", 2, size, two),
        row("The usual class, regraded", 2, size, again),
        row("The usual class", 2, large, largest),
        row("SymPy and a plot in each", 1, size // 2, laden),
        row("The usual class's cells alone", 1, size, Measured(cells, "")),
        row("`nbgrader autograde`", 1, len(sample), Measured(nbgrader * len(sample), "")),
        row("Otter's API", 1, len(sample), Measured(otter_api * len(sample), "")),
        row("`otter run`", 2, 1, Measured(otter_run, "")),
        f"\n{TARGETS}",
        target("Throughput a core, against nbgrader", nbgrader / each, "≥ 80×"),
        target("Throughput a core, against Otter's API", otter_api / each, "≥ 50×"),
        target("Two cores against one", one.seconds / two.seconds, "≥ 1.8×"),
        target("Overhead a notebook", 1000 * (one.seconds - cells) / size, "≤ 60 ms"),
        target("Time for ten times the class", largest.seconds / two.seconds, "≤ 10.5×"),
        target(f"Memory for {large:,}", largest.total_mb, "≤ 1024 MB"),
        target("Regrading against the first run", two.seconds / again.seconds, "≥ 5×"),
        target("One notebook against `otter run`", otter_run / cold.seconds, "≥ 4×"),
        target(
            f"`validate` ({validate_now:.0f} s) against version 1.0 ({validate_then:.0f} s)",
            validate_then / validate_now,
            "≥ 3×",
        ),
    ]
    print("\n".join(lines))


if __name__ == "__main__":
    main()
