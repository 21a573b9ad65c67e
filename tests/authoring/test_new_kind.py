"""docs/architecture.md says that a new kind is one file and one line."""

import shutil
import sys

from examples.synthetic import fill
from tests.support import ROOT, outcomes, read_results, run, write

KIND = """
from ...errors import Malformed
from .base import Kind

class Angle(Kind[float]):
    def read(self, plain, part, like=None):
        if not isinstance(plain, int | float):
            raise Malformed("Expected an angle in degrees.")
        return plain % 360

    def matches(self, answer, right, part):
        return abs((answer - right + 180) % 360 - 180) < 0.5

    def expects(self, part, right):
        return "an angle in degrees"

    def show(self, value):
        return f"{value:g} degrees"
"""
SPEC = """
title: Turning
prompt: Turn twice.
given:
  turn: {value: 50, vary: {min: 10, max: 170, step: 1}}
parts:
  - {name: heading, kind: angle, prompt: Where do you face?}
"""


def test_a_new_kind_is_validated_with_variants_and_graded(tmp_path):
    kinds = shutil.copytree(ROOT / "autograder", tmp_path / "autograder") / "core/marking/kinds"
    table = (kinds / "__init__.py").read_text(encoding="utf-8")
    line = 'from .angle import Angle; KINDS["angle"] = Angle()\n'
    write(kinds, {"angle.py": KIND, "__init__.py": table + line})
    solution = "def heading(turn):\n    return 2 * turn\n"
    write(tmp_path, {"assignments/turning.yaml": SPEC, "solutions/turning.py": solution})

    def command(*arguments):
        return run(sys.executable, "-m", "autograder", *arguments, cwd=tmp_path).stdout

    assert command("validate", "--variants", 20) == "ok      turning (20 variants)\n"
    command("generate", "turning", "--variants", 5, "--out", "release")
    handout = (tmp_path / "release/student/turning.ipynb").read_text(encoding="utf-8")
    for student, answer in {"round": "2 * turn - 360", "once": "turn"}.items():
        answers = {"student_id": f"student_id = '{student}'", "heading": f"heading = {answer}"}
        write(tmp_path, {f"class/{student}.ipynb": fill(handout, answers).encode()})
    command("grade", "release", "class", "--out", "out")
    marks = {s: outcomes(result)["heading"] for s, result in read_results(tmp_path / "out").items()}
    assert marks == {"round": ("correct", 1), "once": ("incorrect", 0)}
