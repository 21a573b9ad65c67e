"""The settings of a course's nbgrader_config.py that change its markup. The file is never run."""

import ast
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..files import read_source
from ..submissions.names import statements

Settings = dict[str, Any]
_USUAL: Settings = {
    "ClearSolutions.code_stub": "# YOUR CODE HERE\nraise NotImplementedError()",
    "ClearSolutions.text_stub": "YOUR ANSWER HERE",
    "ClearSolutions.begin_solution_delimeter": "BEGIN SOLUTION",
    "ClearSolutions.end_solution_delimeter": "END SOLUTION",
    "ClearSolutions.enforce_metadata": True,
    "ClearHiddenTests.begin_test_delimeter": "BEGIN HIDDEN TESTS",
    "ClearHiddenTests.end_test_delimeter": "END HIDDEN TESTS",
    "ClearHiddenTests.enforce_metadata": True,
    "ClearMarkScheme.begin_mark_scheme_delimeter": "BEGIN MARK SCHEME",
    "ClearMarkScheme.end_mark_scheme_delimeter": "END MARK SCHEME",
    "ClearMarkScheme.enforce_metadata": True,
}


def in_course(source: Path, name: str) -> Path | None:
    """The file beside the source, or else in the root of COURSE/source/ASSIGNMENT."""
    return next((f / name for f in source.resolve().parents[:3] if (f / name).is_file()), None)


def read_settings(source: Path) -> Settings:
    settings = dict(_USUAL)
    if not (path := in_course(source, "nbgrader_config.py")):
        return settings
    for statement in statements(read_source(path)):
        if not isinstance(statement, ast.Assign):
            continue
        if (key := ast.unparse(statement.targets[0]).partition(".")[2]) in settings:
            try:
                value = ast.literal_eval(statement.value)
            except (ValueError, TypeError):
                value = None
            value = value.get("python", _USUAL[key]) if isinstance(value, dict) else value
            if type(value) is not type(_USUAL[key]):
                raise UsageError(
                    f"{path}, line {statement.lineno}: {key} is not a plain value, and this file "
                    "is not run. Write the value out."
                )
            settings[key] = value
    return settings
