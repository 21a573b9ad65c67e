"""`make bench`: this package beside an earlier commit, Otter and nbgrader. It prints Markdown."""

import argparse
import os
import platform
import tempfile
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from .bench import BIN, Bench, checkout
from .measure import Measured
from .peers import Nbgrader, Otter, Peer
from .source_class import GIVEN, PLOT
from .synthetic_class import all_wrong, each_its_own
from .tables import RUNS, TARGETS, row, target

BASELINE = "af960e4"
REPEATS = 3
SOURCES = [
    (Nbgrader, "with NumPy alone", GIVEN),
    (Nbgrader, "with a plot", GIVEN + PLOT),
    (Otter, "with NumPy alone", GIVEN),
]


def in_turn(*runs: Callable[[], Measured]) -> list[Measured]:
    """The median of each. They take turns, so that a slow spell of the machine falls on all."""
    rounds = [[run() for run in runs] for _ in range(REPEATS)]
    by_run = zip(*rounds, strict=True)
    return [sorted(times, key=lambda run: run.seconds)[REPEATS // 2] for times in by_run]


class Tables:
    def __init__(self) -> None:
        self.runs, self.targets = [RUNS], [TARGETS]

    def compare(self, name: str, then: Measured, now: Measured, aim: str) -> None:
        times = f"{name}: {now.seconds:.1f} s, against {then.seconds:.1f} s at {BASELINE}"
        self.targets.append(target(times, then.seconds / now.seconds, aim))


def authoring(tables: Tables, old: Bench, new: Bench) -> None:
    tables.compare("`generate core`", *in_turn(old.generate, new.generate), "≥ 1.8×")
    runs = in_turn(old.validate, new.validate, old.validate_an_edit, new.validate_an_edit)
    tables.compare("`validate core`", *runs[:2], "≥ 1.5×")
    tables.compare("The same, after an edit to `owl_growth`", *runs[2:], "≥ 3×")


def usual_class(tables: Tables, old: Bench, new: Bench, size: int) -> None:
    (cold,) = in_turn(lambda: new.grade(1, 2))
    then, now = in_turn(lambda: old.grade(size, 1), lambda: new.grade(size, 1))
    tables.compare("The usual class, on one core", then, now, "≥ 1.25×")
    tables.runs += [
        row("One notebook alone", 2, 1, cold),
        row("The usual class", 1, size, now),
        row(
            "The same, with no answer's cell like another",
            1,
            size,
            new.grade(size, 1, each_its_own),
        ),
        row("The usual class", 2, size, new.grade(size, 2)),
        row("The same, regraded", 2, size, new.regrade(size)),
    ]


def wrong_class(tables: Tables, old: Bench, new: Bench, size: int) -> None:
    then, now, large = (
        bench.grade(count, 2, all_wrong, memory=True)
        for bench, count in ((old, size), (new, size), (new, 10 * size))
    )
    tables.compare("All wrong, on two cores", then, now, "≥ 1.5×")
    tables.runs += [row("All wrong", 2, size, now), row("All wrong", 2, 10 * size, large)]
    tables.targets += [
        target("Time for ten times that class", large.seconds / now.seconds, "≤ 10.5×"),
        target("Memory for it", large.total_mb, "≤ 1024 MB"),
    ]


def beside_a_peer(tables: Tables, peer: Peer, sheet: str, size: int, sample: int) -> None:
    theirs, ours = in_turn(lambda: peer.theirs(sample), peer.ours)
    tables.runs += [
        row(f"{peer.name}'s source {sheet}, by this package", 1, size, ours),
        row(f"The same, by {peer.name}", 1, sample, theirs),
    ]
    ratio = (theirs.seconds / sample) / (ours.seconds / size)
    tables.targets.append(target(f"Against {peer.name}, {sheet}", ratio, "≥ 30×"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000, help="a second class is ten times this")
    parser.add_argument("--sample", type=int, default=10, help="notebooks for the peers")
    options, tables = parser.parse_args(), Tables()
    os.environ["PATH"] = f"{BIN}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
        old, new = Bench(folder / "old", checkout(BASELINE, folder / "git")), Bench(folder / "new")
        new.grade(1, 2)  # This builds matplotlib's font cache.
        authoring(tables, old, new)
        usual_class(tables, old, new, options.size)
        size = max(options.size // 4, options.sample)
        for number, (peer, sheet, given) in enumerate(SOURCES):
            prepared = peer(folder / f"source{number}", size, given)
            beside_a_peer(tables, prepared, sheet, size, options.sample)
        wrong_class(tables, old, new, options.size)
    peers = f"Otter {version('otter-grader')}, nbgrader {version('nbgrader')}"
    print(
        f"Python {platform.python_version()}, {peers}.",
        "",
        *tables.runs,
        "",
        *tables.targets,
        sep="\n",
    )


if __name__ == "__main__":
    main()
