"""A source notebook's class, graded on one core by this package and by the source's own tool."""

import abc
import csv
import json
import shutil
import sys
from pathlib import Path

from autograder.files import write_file

from .bench import BIN, scores_in
from .measure import Measured, measure
from .source_class import answered, nbgrader_source, otter_source


class Peer(abc.ABC):
    """The handout is the peer's own. Every score, ours and theirs, is checked."""

    name: str

    def __init__(self, folder: Path, size: int, given: str) -> None:
        """`given` is the sheet's first cell."""
        self.folder, self.given = folder, given
        source, handout = self.prepare()
        measure([BIN / "autograder", "generate", source, "--out", "ours"], 2, folder)
        self.deserved = {}
        for number in range(size):
            text, self.deserved[f"s{number:05}"] = answered(handout.read_text("utf-8"), number)
            write_file(folder / f"class/s{number:05}.ipynb", text)

    @abc.abstractmethod
    def prepare(self) -> tuple[Path, Path]:
        """Write the source, and have the peer make its handout."""

    @abc.abstractmethod
    def grade(self, notebooks: list[Path]) -> tuple[float, dict[str, float]]:
        """Seconds for all of them, and the scores."""

    def ours(self) -> Measured:
        shutil.rmtree(self.folder / "results", ignore_errors=True)
        command = [BIN / "autograder", "grade", "ours", "class", "--out", "results"]
        measured = measure([*command, "--require-isolation"], 1, self.folder)
        self._check(scores_in(self.folder / "results"), len(self.deserved))
        return measured

    def theirs(self, sample: int) -> Measured:
        seconds, scores = self.grade(sorted((self.folder / "class").iterdir())[:sample])
        self._check(scores, sample)
        return Measured(seconds, "")

    def _check(self, scores: dict[str, float], count: int) -> None:
        if scores != dict(list(self.deserved.items())[:count]):
            raise SystemExit(f"The marks for {self.name}'s source are not those deserved: {scores}")


class Nbgrader(Peer):
    name = "nbgrader"

    def prepare(self) -> tuple[Path, Path]:
        write_file(source := self.folder / "source/hw/hw.ipynb", nbgrader_source(self.given))
        measure([BIN / "nbgrader", "generate_assignment", "hw"], 2, self.folder)
        return source, self.folder / "release/hw/hw.ipynb"

    def grade(self, notebooks: list[Path]) -> tuple[float, dict[str, float]]:
        shutil.rmtree(self.folder / "autograded", ignore_errors=True)
        for path in notebooks:
            write_file(self.folder / f"submitted/{path.stem}/hw/hw.ipynb", path.read_bytes())
        seconds = measure([BIN / "nbgrader", "autograde", "hw"], 1, self.folder).seconds
        measure([BIN / "nbgrader", "export"], 2, self.folder)
        with (self.folder / "grades.csv").open(newline="") as file:
            return seconds, {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}


class Otter(Peer):
    """By its Python API, which is quicker than `otter run`. Importing Otter is not timed."""

    name = "Otter"
    _PROGRAM = """
import json, pathlib, sys, time
from otter.api import grade_submission
start, bundle, paths = time.perf_counter(), sys.argv[1], map(pathlib.Path, sys.argv[2:])
scores = {path.stem: grade_submission(str(path), bundle, quiet=True).total for path in paths}
print(json.dumps([time.perf_counter() - start, scores]))
"""

    def prepare(self) -> tuple[Path, Path]:
        write_file(source := self.folder / "hw.ipynb", otter_source(self.given))
        measure([BIN / "otter", "assign", "hw.ipynb", "dist"], 2, self.folder)
        return source, self.folder / "dist/student/hw.ipynb"

    def grade(self, notebooks: list[Path]) -> tuple[float, dict[str, float]]:
        bundle = next((self.folder / "dist/autograder").glob("*.zip"))
        output = measure([sys.executable, "-c", self._PROGRAM, bundle, *notebooks], 1).output
        return tuple(json.loads(output.splitlines()[-1]))
