"""The handout's setup cell, away from the grader's own Python."""

import ast
import dataclasses
import json
import re
import sys

from autograder.core.spec.solutions import Solutions
from autograder.release.handouts import handout
from tests.support import ROOT, run


def setup_cell(assignment, **options):
    cells = json.loads(handout(assignment, **options))["cells"]
    return next(text for cell in cells if "_start_checks" in (text := "".join(cell["source"])))


def imported(source):
    nodes = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Import))
    return {alias.name for node in nodes for alias in node.names}


def printed_by(source, folder):
    (folder / "cell.py").write_text(source, encoding="utf-8")
    return run(sys.executable, "cell.py", cwd=folder).stdout


def test_an_old_python_is_told_which_one_the_checks_need(course, tmp_path):
    project = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    minor = int(re.search(r'requires-python = ">=3\.(\d+)"', project)[1])
    cell = setup_cell(course.assignment("owl_growth"))
    ast.parse(cell, feature_version=(3, 7))
    older = f"import sys, sympy, matplotlib.pyplot\nsys.version_info = (3, {minor - 1}, 0)"
    assert printed_by(f"{older}\n{cell}\ngrader.check('owl_growth')", tmp_path) == (
        f"Checks are off: they need Python 3.{minor} or newer, and this is 3.{minor - 1}.\n"
    )


def test_a_practice_sheet_names_its_libraries_without_needing_them(course, tmp_path):
    assignment = course.assignment("owl_growth")
    extra = {"extra": "import json\ndef f():\n    from absent.graphs import g\n    from . import h"}
    solutions = Solutions(assignment.solutions.sources | extra)
    cell = setup_cell(dataclasses.replace(assignment, solutions=solutions), practice=True)
    assert {"scipy", "mpmath", "absent"} <= imported(cell)
    assert not {"json", "h"} & imported(cell)
    assert "Practice score" in printed_by(f"{cell}\ngrader.check_all(plain=True)", tmp_path)


def test_an_ordinary_sheet_tells_nothing_of_its_solutions(course):
    assert "scipy" not in imported(setup_cell(course.assignment("seal_harvest")))
