"""The runs that the benchmark times. The marks of each are checked."""

import csv
import json
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from autograder.release.stored import read_release

from . import peers
from .measure import Measured, measure
from .synthetic_class import all_wrong, usual, write_class

ROOT = Path(__file__).resolve().parent.parent
BIN = Path(sys.executable).parent
FIRST_RELEASE = "2b817a9"
FIRST_SETS = "algebra core field_data harvesting medfly model salmon".split()


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for options in (["--out", "release"], ["--out", "variants", "--variants", 100]):
            measure([BIN / "autograder", "generate", "core", *options], 2, folder)
        self.assignment = read_release(folder / "release/instructor/release.json")
        self.deserved: dict[Path, dict[str, float | None]] = {}

    def release(self, student) -> Path:
        return self.folder / ("variants" if student is all_wrong else "release")

    def handout(self, student=usual) -> str:
        return (self.release(student) / "student/core.ipynb").read_text(encoding="utf-8")

    def notebooks(self, size: int, student=usual) -> Path:
        path = self.folder / f"{student.__name__}{size}"
        if path not in self.deserved:
            self.deserved[path] = write_class(path, self.handout(student), size, student)
        return path

    def grade(self, size: int, cores: int, student=usual, course=None, memory=False) -> Measured:
        """The whole command, with isolation required. With a `course`, it is a regrade."""
        notebooks, out = self.notebooks(size, student), self.folder / "results"
        if not course:
            shutil.rmtree(out, ignore_errors=True)
        command = [BIN / "autograder", "grade", self.release(student), notebooks, "--out", out]
        command += ["--require-isolation", *(["--course", course] if course else [])]
        measured = measure(command, cores, self.folder, memory, memory)
        with (out / "grades.csv").open(encoding="utf-8", newline="") as file:
            scores = {row["student"]: float(row["score"]) for row in csv.DictReader(file)}
        for name, deserved in self.deserved[notebooks].items():
            # The looser tolerance of the regrade lets 0.93 pass for the caribou's eigenvalue.
            gains = course and "= 0.93" in (notebooks / f"{name}.ipynb").read_text(encoding="utf-8")
            is_right = (
                scores[name] < 15
                if deserved is None
                else scores[name] == deserved + bool(gains) / 2
            )
            if not (is_right and (out / f"feedback/{name}.html").exists()):
                raise SystemExit(f"{name} of {notebooks.name} has {scores[name]}, not {deserved}.")
        if size >= 100 and student is usual and ", 0 by replay" in measured.output:
            raise SystemExit("No mark came from a replay.")
        print(f"{notebooks.name}, {cores} core(s): {measured.seconds:.2f} s", file=sys.stderr)
        return measured

    def regrade(self, size: int) -> Measured:
        course = self.folder / "course"
        for name in ("assignments", "solutions"):
            shutil.copytree(ROOT / name, course / name, dirs_exist_ok=True)
        spec = course / "assignments/caribou_projection.yaml"
        prompt = "    prompt: Which of them"
        looser = f"    tolerance: {{relative: 0.01}}\n{prompt}"
        spec.write_text(spec.read_text(encoding="utf-8").replace(prompt, looser), encoding="utf-8")
        return self.grade(size, 2, course=course)

    def nbgrader(self, sample: list[Path]) -> tuple[float, list[float]]:
        """Seconds a notebook on one core, and the scores."""
        course = self.folder / "nbgrader"
        shutil.rmtree(course, ignore_errors=True)
        peers.nbgrader_course(self.assignment, self.handout(), sample, course)
        measure([BIN / "nbgrader", "generate_assignment", "core"], 2, course)
        seconds = measure([BIN / "nbgrader", "autograde", "core"], 1, course).seconds
        measure([BIN / "nbgrader", "export"], 2, course)
        with (course / "grades.csv").open(newline="") as file:
            scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
        return seconds / len(sample), [scores[path.stem] for path in sample]

    def otter(self, sample: list[Path], nbgraders: list[float]) -> tuple[float, float]:
        """Seconds a notebook by its API and by its command. The peers' scores must agree."""
        bundle = self.folder / "plain.zip"
        peers.otter_bundle(self.assignment, bundle)
        rows = json.loads(measure(peers.otter_api(bundle, sample), 1).output.splitlines()[-1])
        for path, (_, score), other in zip(sample, rows, nbgraders, strict=True):
            if score != other or not 0 <= self.deserved[path.parent][path.stem] - score <= 12:
                raise SystemExit(f"The peers' marks for {path.stem} are {score} and {other}.")
        command = [BIN / "otter", "run", "-a", bundle, "-o", self.folder, sample[0]]
        return statistics.mean(seconds for seconds, _ in rows), measure(command, 2).seconds

    def validate(self) -> tuple[float, float]:
        """Seconds for the first release's sets: then, and now."""
        first = self.folder / "first"
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
        first.mkdir()
        subprocess.run(["tar", "x"], input=archive, cwd=first, check=True)
        command = [sys.executable, "-m", "autograder", "validate", *FIRST_SETS]
        return measure(command, 2, first).seconds, measure(command, 2, ROOT).seconds
