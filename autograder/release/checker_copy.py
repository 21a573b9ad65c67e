"""A copy of `core` for one sheet, as it travels in a handout and in Otter's tests."""

import ast
import functools
import hashlib
import json
import sys
from dataclasses import dataclass

from ..core.checks.checker import DATA_FILE
from ..core.checks.outline import outline_as_json
from ..core.marking.assignment import Assignment
from ..core.python_code import parse_cell
from ..course.folder import PACKAGE
from ..files import zip_bytes
from ..running.comments import without_comments


@dataclass(frozen=True)
class CheckerCopy:
    package: str  # named after its content, so that two sheets can share a kernel
    zip: bytes


def checker_copy(assignment: Assignment, with_key: bool) -> CheckerCopy:
    data = outline_as_json(assignment)
    if with_key:
        data["key"] = json.loads(assignment.to_json())
    files = travelling_code() | {f"checks/{DATA_FILE}": json.dumps(data)}
    package = f"checks_{hashlib.sha256(json.dumps(files).encode()).hexdigest()[:8]}"
    return CheckerCopy(package, zip_bytes({f"{package}/{n}": text for n, text in files.items()}))


def libraries_of_checks(assignment: Assignment) -> list[str]:
    """The packages beyond Python's own that checks with a key import, solutions included."""
    modules: list[str] = []
    for source in [*travelling_code().values(), *assignment.solutions.sources.values()]:
        for node in ast.walk(tree) if (tree := parse_cell(source)) else ():
            match node:
                case ast.Import(names=names):
                    modules += [alias.name for alias in names]
                case ast.ImportFrom(module=str(module), level=0):
                    modules.append(module)
    return sorted({module.partition(".")[0] for module in modules} - sys.stdlib_module_names)


@functools.cache
def travelling_code() -> dict[str, str]:
    """Without its comments and docstrings, whose examples could be some sheet's answers."""
    core = PACKAGE / "core"
    return {
        path.relative_to(core).as_posix(): without_comments(path.read_text(encoding="utf-8"))
        for path in sorted(core.rglob("*.py"))
    }
