"""The public tests, in the formats that `otter.Notebook.check` reads."""

import ast
import pprint
from typing import Any

from .model import SourcePart
from .otter_tests import TestCell


def public_tests(part: SourcePart, cells: list[TestCell], is_doctest: bool) -> dict[str, Any] | str:
    cases = [
        (cell, {"hidden": False, "points": test.points} | _wording(cell))
        for cell, test in zip(cells, part.tests, strict=True)
        if test.public
    ]
    if is_doctest:
        suite = [{"code": _doctest(cell), "locked": False} | keys for cell, keys in cases]
        return {
            "name": part.label,
            "points": None,
            "all_or_nothing": part.all_tests,
            "suites": [{"cases": suite, "scored": True, "type": "doctest"}],
        }
    pieces = [
        "from otter.test_files import test_case",
        f"OK_FORMAT = False\nname = {part.label!r}\nall_or_nothing = {part.all_tests}",
    ]
    for cell, keys in cases:
        arguments = ", ".join(f"{key}={value!r}" for key, value in keys.items())
        pieces.append(f"@test_case({arguments})\n{cell.code}")
    return "\n\n".join(pieces) + "\n"


def as_file(tests: dict[str, Any] | str) -> bytes:
    if isinstance(tests, dict):
        tests = f"OK_FORMAT = True\n\ntest = {pprint.pformat(tests, width=100)}\n"
    return tests.encode()


def _wording(cell: TestCell) -> dict[str, str]:
    keys = ("name", "success_message", "failure_message")
    return {key: getattr(cell, key) for key in keys if getattr(cell, key)}


def _doctest(cell: TestCell) -> str:
    examples = [
        ">>> " + ast.unparse(statement).strip().replace("\n", "\n... ")
        for statement in ast.parse(cell.code).body
    ]
    expected = cell.output.split("\n") if cell.output else []
    return "\n".join([*examples, *(line if line.strip() else "<BLANKLINE>" for line in expected)])
