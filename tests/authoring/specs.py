"""A course of one exercise, `ex`, for tests of what a spec can say."""

import json
import textwrap

from autograder.course.loading import Course
from tests.support import write


def course_of(folder, parts, solution, more="", **files):
    spec = f"title: Case\nprompt: A case.\n{more}\nparts:\n{textwrap.dedent(parts)}"
    opening = "import numpy as np\nimport matplotlib.pyplot as plt\n"
    sources = {"assignments/ex.yaml": spec, "solutions/ex.py": opening + textwrap.dedent(solution)}
    return write(folder / "course", sources | files)


def load(folder):
    return Course(folder).assignment("ex")


def cells_of(notebook):
    return ["".join(cell["source"]) for cell in json.loads(notebook)["cells"]]


def filled(notebook, old, new):
    """With `new` in place of `old` in the one code cell that holds it."""
    data = json.loads(notebook)
    (cell,) = [c for c in data["cells"] if c["cell_type"] == "code" and old in "".join(c["source"])]
    cell["source"] = "".join(cell["source"]).replace(old, new)
    return json.dumps(data)
