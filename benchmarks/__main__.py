"""`make bench`: this package beside Otter and nbgrader, in one run. It prints Markdown."""

import argparse
import compileall
import csv
import json
import os
import platform
import shutil
import statistics
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from autograder.release.stored import read_release

from . import peers
from .measure import Measured, measure
from .synthetic_class import write_class

ROOT = Path(__file__).resolve().parent.parent
BIN = Path(sys.executable).parent
REPEATS = 3


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        measure([BIN / "autograder", "generate", "core", "--out", "release"], 2, folder)
        self.handout = (folder / "release/student/core.ipynb").read_text(encoding="utf-8")
        self.assignment = read_release(folder / "release/instructor/release.json")
        self.deserved: dict[int, dict[str, float]] = {}

    def notebooks(self, size: int) -> Path:
        if size not in self.deserved:
            self.deserved[size] = write_class(self.folder / f"class{size}", self.handout, size)
        return self.folder / f"class{size}"

    def grade(
        self, size: int, cores: int, *options, fresh: bool = True, all_memory: bool = False
    ) -> Measured:
        """The whole command, with isolation required. Every mark is checked."""
        out = self.folder / f"results{size}"
        if fresh:
            shutil.rmtree(out, ignore_errors=True)
        command = [
            BIN / "autograder",
            "grade",
            "release",
            self.notebooks(size),
            "--out",
            out,
            "--require-isolation",
        ]
        measured = measure(
            [*command, *options],
            cores,
            self.folder,
            parent_memory=size > 1 and cores > 1 and fresh,
            all_memory=all_memory,
        )
        with (out / "grades.csv").open(encoding="utf-8", newline="") as file:
            rows = {row["student"]: row for row in csv.DictReader(file)}
        # The looser tolerance of the regrade lets 0.93 pass for the caribou's eigenvalue.
        gained = {
            s: not fresh
            and "= 0.93" in (self.notebooks(size) / f"{s}.ipynb").read_text(encoding="utf-8")
            for s in rows
        }
        scores = {student: float(row["score"]) - gained[student] for student, row in rows.items()}
        if scores != self.deserved[size] or len(os.listdir(out / "feedback")) != size:
            raise SystemExit(f"Wrong marks in {out}.")
        print(f"{size} notebooks, {cores} core(s): {measured.seconds:.2f} s", file=sys.stderr)
        return measured

    def regrade(self, size: int) -> Measured:
        course = self.folder / "course"
        for name in ("assignments", "solutions"):
            shutil.copytree(ROOT / name, course / name, dirs_exist_ok=True)
        spec = course / "assignments/caribou_projection.yaml"
        looser = "    tolerance: {relative: 0.01}\n    prompt: Which of them"
        spec.write_text(
            spec.read_text(encoding="utf-8").replace("    prompt: Which of them", looser),
            encoding="utf-8",
        )
        return self.grade(size, 2, "--course", course, fresh=False)

    def peers(self, sample: list[Path]) -> dict[str, float]:
        """Seconds a notebook, on one core. The two must agree, and be near the deserved score."""
        bundle = self.folder / "plain.zip"
        peers.otter_bundle(self.assignment, bundle)
        otter = json.loads(measure(peers.otter_api(bundle, sample), 1).output.splitlines()[-1])
        course = self.folder / "nbgrader"
        peers.nbgrader_course(self.assignment, self.handout, sample, course)
        measure([BIN / "nbgrader", "generate_assignment", "core"], 2, course)
        nbgrader = measure([BIN / "nbgrader", "autograde", "core"], 1, course)
        measure([BIN / "nbgrader", "export"], 2, course)
        with (course / "grades.csv").open(newline="") as file:
            exported = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
        for path, (_, score) in zip(sample, otter, strict=True):
            deserved = self.deserved[len(os.listdir(path.parent))][path.stem]
            if score != exported[path.stem] or score > deserved or score < deserved - 12:
                raise SystemExit(
                    f"The peers' marks for {path.stem} are {score} and {exported[path.stem]}."
                )
        run = [
            BIN / "otter",
            "run",
            "-a",
            bundle,
            "-o",
            self.folder,
            next(self.notebooks(1).iterdir()),
        ]
        return {
            "otter_api": statistics.mean(seconds for seconds, _ in otter),
            "nbgrader": nbgrader.seconds / len(sample),
            "otter_run": statistics.median(measure(run, 2).seconds for _ in range(REPEATS)),
        }


def median(runs: list[Measured]) -> Measured:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def target(
    name: str, value: float, bound: float, at_least: bool, unit: str, digits: int = 1
) -> str:
    met = value >= bound if at_least else value <= bound
    return (
        f"| {name} | {'≥' if at_least else '≤'} {bound:g}{unit} | {value:.{digits}f}{unit} | "
        f"{'met' if met else '**missed**'} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--size", type=int, default=300, help="the class; a second is ten times as large"
    )
    parser.add_argument("--largest", type=int, default=10_000)
    parser.add_argument("--sample", type=int, default=12, help="notebooks for the peers")
    options = parser.parse_args()
    size = options.size
    compileall.compile_dir(ROOT / "autograder", quiet=1)
    os.environ["PATH"] = f"{BIN}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        bench.grade(1, 2)  # This builds matplotlib's font cache, if there is none.
        cold = median([bench.grade(1, 2) for _ in range(REPEATS)])
        rounds = [
            (bench.grade(size, 1), bench.grade(size, 2), bench.regrade(size))
            for _ in range(REPEATS)
        ]
        one, two, again = (median(list(runs)) for runs in zip(*rounds, strict=True))
        cells = float(
            measure(
                [sys.executable, "-m", "benchmarks.cells_alone", bench.notebooks(size)], 1, ROOT
            ).output
        )
        peer = bench.peers(sorted(bench.notebooks(size).iterdir())[: options.sample])
        large, largest = bench.grade(10 * size, 2), bench.grade(options.largest, 2, all_memory=True)

    each = one.seconds / size
    print(
        f"Python {platform.python_version()}, Otter {version('otter-grader')}, nbgrader "
        f"{version('nbgrader')}.\n"
    )
    print(
        "| Run | Cores | Seconds | A notebook | Parent's peak | All processes |\n"
        "|---|---|---|---|---|---|"
    )
    runs = [
        ("One notebook, cold", 2, 1, cold),
        (f"{size:,} notebooks", 1, size, one),
        (f"{size:,} notebooks", 2, size, two),
    ]
    runs += [
        (f"{size:,} regraded", 2, size, again),
        (f"{10 * size:,} notebooks", 2, 10 * size, large),
    ]
    for name, cores, notebooks, run in [
        *runs,
        (f"{options.largest:,} notebooks", 2, options.largest, largest),
    ]:
        memory = " | ".join(f"{mb:.0f} MB" if mb else "" for mb in (run.parent_mb, run.total_mb))
        print(
            f"| {name} | {cores} | {run.seconds:.1f} | {1000 * run.seconds / notebooks:.0f} "
            f"ms | {memory} |"
        )
    for name, cores, seconds in [
        ("The cells alone", 1, cells / size),
        ("`nbgrader autograde`", 1, peer["nbgrader"]),
        ("Otter's API", 1, peer["otter_api"]),
        ("`otter run`", 2, peer["otter_run"]),
    ]:
        print(f"| {name} | {cores} | | {1000 * seconds:.0f} ms | | |")
    print("\n| Target | Aim | Measured | |\n|---|---|---|---|")
    print(target("Throughput a core, against nbgrader", peer["nbgrader"] / each, 30, True, "×", 0))
    print(
        target("Throughput a core, against Otter's API", peer["otter_api"] / each, 50, True, "×", 0)
    )
    print(target("Two cores against one", one.seconds / two.seconds, 1.8, True, "×", 2))
    print(target("Overhead a notebook", 1000 * (one.seconds - cells) / size, 60, False, " ms", 0))
    print(target("Time for ten times the class", large.seconds / two.seconds, 10.5, False, "×"))
    print(
        target(
            "Parent's memory for ten times the class",
            large.parent_mb / two.parent_mb,
            1.5,
            False,
            "×",
            2,
        )
    )
    print(target(f"All memory for {options.largest:,}", largest.total_mb, 1024, False, " MB", 0))
    print(target("Regrading against the first run", two.seconds / again.seconds, 5, True, "×"))
    print(
        target("One notebook against `otter run`", peer["otter_run"] / cold.seconds, 4, True, "×")
    )


if __name__ == "__main__":
    main()
