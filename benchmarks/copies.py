"""`python -m benchmarks.copies`: the planted copies found, and the honest pairs listed."""

import itertools
import json
import sys
import tempfile
from collections import Counter
from pathlib import Path

from examples.synthetic import fill

from .measure import measure
from .varied_class import class_with_copies

COMMAND = Path(sys.executable).parent / "autograder"
SIZE, EACH = 300, 6


def graded_class(folder: Path, size: int, each: int, seed: int) -> dict[str, tuple[str, str]]:
    """Its results are in `results`. Returns the planted copies."""
    measure([COMMAND, "generate", "core", "--out", "release"], 2, folder)
    handout = (folder / "release/student/core.ipynb").read_text(encoding="utf-8")
    students, planted = class_with_copies(size, each, seed)
    (folder / "class").mkdir()
    for name, answers in students.items():
        (folder / f"class/{name}.ipynb").write_text(fill(handout, answers), encoding="utf-8")
    measure([COMMAND, "grade", "release", "class", "--out", "results"], 2, folder)
    return planted


def main(seed: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        planted = graded_class(Path(folder), SIZE, EACH, seed)
        groups = json.loads(Path(folder, "results/results.json").read_bytes())["similar"]
    listed = {frozenset(pair) for g in groups for pair in itertools.combinations(g["students"], 2)}
    found = Counter(how for copy, (original, how) in planted.items() if {copy, original} in listed)
    print("| Copy | Found |\n|---|---|")
    for how in dict.fromkeys(how for _, how in planted.values()):
        print(f"| {how} | {found[how]} of {EACH} |")
    honest = SIZE * (SIZE - 1) // 2 - len(planted)
    print(f"\nHonest pairs listed: {len(listed) - found.total()} of {honest:,}.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2026)
