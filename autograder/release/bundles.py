"""Otter's tests and the Gradescope bundle. Each carries the code that it needs."""

import importlib.metadata
import json
import re

from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ROSTER_VARIABLE
from ..course.folder import PACKAGE
from ..files import zip_bytes
from .boilerplate import template
from .checker_copy import checker_copy

Files = dict[str, str | bytes]

_NOT_FOR_GRADING = re.compile(
    r"extra ==|^(flask|ipykernel|nbclient|otter-grader|pyjwt|pytest|requests|waitress)\b"
)
_OTTER_NEEDS = ["otter-grader>=6.1.6", "ipykernel", "matplotlib", "numpy", "scipy", "sympy"]


def otter_tests(assignment: Assignment, with_key: bool, visibility: str | None = None) -> Files:
    """A `tests` folder: one file an exercise, and a zip of the code that they import."""
    checker = checker_copy(assignment, with_key)
    files: Files = {f"tests/{checker.package}.zip": checker.zip}
    call = f"marked_cases(name, {visibility!r})" if with_key else "form_cases(name)"
    for name in (e.shown_name for e in assignment.exercises if e.automatic_parts):
        files[f"tests/{name}.py"] = template(
            "otter_test.py.txt",
            exercise=name,
            library=checker.package,
            call=call,
            roster=ROSTER_VARIABLE,
        )
    return files


def _package() -> Files:
    paths = [path for path in PACKAGE.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    names = [path.relative_to(PACKAGE).as_posix() for path in paths]
    return {
        f"autograder/{name}": (PACKAGE / name).read_bytes()
        for name in names
        if not name.startswith("bundled/")
    }


def _scripts(requirements: list[str], arguments: str) -> Files:
    return {
        "setup.sh": template("setup.sh"),
        "run_autograder": template("run_autograder", arguments=arguments),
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
        | {f"files/{name}": data for name, data in assignment.solutions.files.items()}
        | _scripts(_OTTER_NEEDS, "run_otter.py")
        | {
            "run_otter.py": template("run_otter.py.txt"),
            "otter_config.json": json.dumps(config),
            "environment.yml": json.dumps(environment),  # JSON is YAML.
        }
    )


def gradescope_bundle(assignment: Assignment, visibility: str) -> bytes:
    requirements = importlib.metadata.requires("leslie-autograder") or []
    needed = [line for line in requirements if not _NOT_FOR_GRADING.search(line)]
    return zip_bytes(
        _package()
        | _scripts(needed, f"-m autograder.gradescope {visibility}")
        | {"release.json": assignment.to_json()}
    )
