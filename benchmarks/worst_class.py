"""A class with 100 variants that gets everything wrong, at two sizes. It prints Markdown."""

import argparse
import tempfile
from pathlib import Path

from .bench import Bench
from .synthetic_class import all_wrong
from .tables import RUNS, TARGETS, row, target


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000, help="a second class is ten times this")
    size = parser.parse_args().size
    print(RUNS)
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        for notebooks in (size, 10 * size):
            runs.append(bench.grade(notebooks, 2, all_wrong, memory=True))
            print(row("All wrong, 100 variants", 2, notebooks, runs[-1]), flush=True)
    small, large = runs
    print(f"\n{TARGETS}")
    print(target("Time for ten times the class", large.seconds / small.seconds, "≤ 10.5×"))
    print(target(f"Memory for {10 * size:,}", large.total_mb, "≤ 1024 MB"))


if __name__ == "__main__":
    main()
