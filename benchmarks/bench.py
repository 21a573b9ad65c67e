"""The runs of one version of this package that the benchmark times. All marks are checked."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

from autograder.files import cache_folder

from .measure import Measured, measure
from .synthetic_class import all_wrong, usual, write_class

ROOT = Path(__file__).resolve().parent.parent
BIN = Path(sys.executable).parent
_MOST_FOR_ALL_WRONG = 15  # of 30; following through earns some


def checkout(commit: str, folder: Path) -> Path:
    folder.mkdir(parents=True)
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
    return folder


def scores_in(results: Path) -> dict[str, float]:
    with (results / "grades.csv").open(encoding="utf-8", newline="") as file:
        return {row["student"]: float(row["score"]) for row in csv.DictReader(file)}


class Bench:
    """It runs the package that is in `root`, and keeps its files in `folder`."""

    def __init__(self, folder: Path, root: Path = ROOT) -> None:
        self.folder, self.root = folder, root
        subprocess.run([sys.executable, "-m", "compileall", "-q", root / "autograder"], check=True)
        self.generate()
        self.run(2, "generate", "core", "--out", folder / "variants", "--variants", 100)
        self.deserved: dict[Path, dict[str, float | None]] = {}

    def run(self, cores: int, *arguments, memory: bool = False) -> Measured:
        command = [sys.executable, "-m", "autograder", *arguments]
        measured = measure(command, cores, self.root, memory)
        shown = " ".join(os.path.basename(str(argument)) for argument in arguments[:3])
        print(
            f"{self.folder.name}: {shown}, {cores} core(s): {measured.seconds:.1f} s",
            file=sys.stderr,
        )
        return measured

    def notebooks(self, size: int, student=usual) -> Path:
        path = self.folder / f"{student.__name__}{size}"
        if path not in self.deserved:
            handout = (self._release(student) / "student/core.ipynb").read_text(encoding="utf-8")
            self.deserved[path] = write_class(path, handout, size, student)
        return path

    def grade(self, size: int, cores: int, student=usual, course=None, memory=False) -> Measured:
        """The whole command, with isolation required. With a `course`, it is a regrade."""
        notebooks, out = self.notebooks(size, student), self.folder / "results"
        if not course:
            shutil.rmtree(out, ignore_errors=True)
        options = ["--out", out, "--require-isolation", *(["--course", course] if course else [])]
        release = self._release(student)
        measured = self.run(cores, "grade", release, notebooks, *options, memory=memory)
        scores = scores_in(out)
        for name, deserved in self.deserved[notebooks].items():
            # The looser tolerance of the regrade lets 0.93 pass for the caribou's eigenvalue.
            gains = course and "= 0.93" in (notebooks / f"{name}.ipynb").read_text(encoding="utf-8")
            is_right = (
                scores[name] < _MOST_FOR_ALL_WRONG
                if deserved is None
                else scores[name] == deserved + bool(gains) / 2
            )
            if not (is_right and (out / f"feedback/{name}.html").exists()):
                raise SystemExit(f"{name} of {notebooks} has {scores[name]}, not {deserved}.")
        if size >= 100 and student is usual and ", 0 by replay" in measured.output:
            raise SystemExit("No mark came from a replay.")
        return measured

    def regrade(self, size: int) -> Measured:
        prompt = "    prompt: Which of them"
        looser = f"    tolerance: {{relative: 0.01}}\n{prompt}"
        return self.grade(size, 2, course=self._edited("caribou_projection", prompt, looser))

    def generate(self) -> Measured:
        shutil.rmtree(self.folder / "release", ignore_errors=True)
        return self.run(2, "generate", "core", "--out", self.folder / "release")

    def validate(self) -> Measured:
        shutil.rmtree(cache_folder() / "variants", ignore_errors=True)
        return self.run(2, "validate", "core")

    def validate_an_edit(self) -> Measured:
        """After `validate`, with the constraint of `owl_growth` changed."""
        course = self._edited("owl_growth", "avoid: [0.985, 1.015]", "avoid: [0.98, 1.02]")
        return self.run(2, "validate", "core", "--course", course)

    def _release(self, student) -> Path:
        return self.folder / ("variants" if student is all_wrong else "release")

    def _edited(self, exercise: str, old: str, new: str) -> Path:
        course = self.folder / "course"
        for name in ("assignments", "solutions"):
            shutil.copytree(self.root / name, course / name, dirs_exist_ok=True)
        spec = course / f"assignments/{exercise}.yaml"
        if old not in (text := spec.read_text(encoding="utf-8")):
            raise SystemExit(f"{exercise} no longer holds {old!r}, which the benchmark edits.")
        spec.write_text(text.replace(old, new), encoding="utf-8")
        return course
