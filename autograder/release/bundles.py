"""Otter's tests and the Gradescope bundle. Each carries the code that it needs."""

import importlib.metadata
import json
import re
from collections.abc import Iterable
from pathlib import Path
from string import Template

from ..core.checks.public import public_view
from ..core.marking.assignment import Assignment
from ..course.folder import PACKAGE
from ..files import zip_bytes

Files = dict[str, str | bytes]

_TEMPLATES = Path(__file__).parent / "templates"
_FOR_CHECKS = ["__init__.py", "core/**/*.py"]
_NOT_FOR_GRADING = re.compile(r"extra ==|^(ipykernel|otter-grader|pytest)\b")
_OTTER_NEEDS = ["otter-grader>=6", "ipykernel", "matplotlib", "numpy", "scipy", "sympy"]


def _template(name: str, **values: str) -> str:
    return Template((_TEMPLATES / name).read_text(encoding="utf-8")).safe_substitute(values)


def _sources(patterns: Iterable[str], package: str) -> Files:
    paths = [path for pattern in patterns for path in PACKAGE.glob(pattern)]
    names = [path.relative_to(PACKAGE).as_posix() for path in paths]
    return {
        f"{package}/{name}": (PACKAGE / name).read_text(encoding="utf-8")
        for name in names
        if not name.startswith("bundled/")
    }


def otter_tests(assignment: Assignment, with_key: bool, visibility: str | None = None) -> Files:
    """A `tests` folder: one file an exercise, and a zip of the code that they import."""
    library = "checks_" + "".join(
        c if c.isascii() and c.isalnum() else "_" for c in assignment.name
    )
    code = _sources(_FOR_CHECKS, library)
    if with_key:
        code[f"{library}/core/checks/key.json"] = assignment.to_json()
    files: Files = {f"tests/{library}.zip": zip_bytes(code)}
    for exercise in assignment.exercises:
        if not exercise.automatic_parts:
            continue
        if with_key:
            call = f"marked_cases(name, {visibility!r})"
        else:
            call = f"form_cases({json.dumps(public_view(exercise, assignment.solutions))!r})"
        files[f"tests/{exercise.name}.py"] = _template(
            "otter_test.py.txt", exercise=exercise.name, library=library, call=call
        )
    return files


def _scripts(requirements: list[str], arguments: str) -> Files:
    return {
        "setup.sh": _template("setup.sh"),
        "run_autograder": _template("run_autograder", arguments=arguments),
        "requirements.txt": "\n".join(requirements) + "\n",
    }


def otter_bundle(assignment: Assignment, visibility: str) -> bytes:
    # Otter's summary of the public tests calls an exercise with none of them passed.
    config = {
        "show_hidden": visibility != "hidden",
        "force_public_test_summary": False,
        "show_all_public": visibility == "visible",
    }
    environment = {
        "name": "otter-env",
        "dependencies": ["python=3.12", "pip", {"pip": _OTTER_NEEDS}],
    }
    return zip_bytes(
        otter_tests(assignment, with_key=True, visibility=visibility)
        | _scripts(_OTTER_NEEDS, "run_otter.py")
        | {
            "run_otter.py": _template("run_otter.py.txt"),
            "otter_config.json": json.dumps(config),
            "environment.yml": json.dumps(environment),  # JSON is YAML.
        }
    )


def gradescope_bundle(assignment: Assignment, visibility: str) -> bytes:
    requirements = importlib.metadata.requires("leslie-autograder") or []
    needed = [line for line in requirements if not _NOT_FOR_GRADING.search(line)]
    return zip_bytes(
        _sources(["**/*.py", "reports/templates/*"], "autograder")
        | _scripts(needed, f"-m autograder.gradescope {visibility}")
        | {"release.json": assignment.to_json()}
    )
