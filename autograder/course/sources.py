"""Read a course's solution files."""

import ast
import importlib.util
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.key import parameters
from ..core.spec.model import Exercise
from ..core.spec.solutions import Solutions
from ..files import read_source
from .definitions import Definitions
from .folder import CourseFolder


def read_solutions(
    folder: Path, exercises: Iterable[Exercise], limits: Limits = DEFAULT_LIMITS
) -> Solutions:
    """A module for each exercise, under its name, and the siblings that they import."""
    sources: dict[str, str] = {}
    by_name = {exercise.name: exercise for exercise in exercises}
    files = {name: exercise.solution for name, exercise in by_name.items() if exercise.solution}
    wanted = list(by_name)
    while wanted:
        name = wanted.pop()
        path = folder / f"{files.get(name, name)}.py"
        if name in sources:
            continue
        try:
            sources[name] = read_source(path)
            if name in files and (prefix := by_name[name].prefix):
                sources[name] = re.sub(r"\bthis(?=_)", prefix, sources[name])
            tree = ast.parse(sources[name])
        except OSError as error:
            raise UsageError(f"{path}: {error.strerror}. Write this solution file.") from None
        except (SyntaxError, ValueError) as error:
            line = getattr(error, "lineno", 1)
            raise UsageError(f"{path}, line {line}: {error.args[0]}. Correct it.") from None
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level:
                if not node.module or node.level > 1:
                    raise UsageError(
                        f"{path}, line {node.lineno}: write 'from .module import name', so "
                        "that the solution notebook can show what is imported."
                    )
                wanted.append(node.module)
            elif module := _imported_without_a_dot(node, folder):
                raise UsageError(
                    f"{path}, line {getattr(node, 'lineno', 1)}: to use the file {module}.py "
                    f"beside it, write 'from .{module} import name', with the dot."
                )
    return Solutions(sources, str(folder), shared=files, limits=limits)


def _imported_without_a_dot(node: ast.AST, folder: Path) -> str:
    """The name of a file in `folder` that this imports as if it were an installed library."""
    match node:
        case ast.ImportFrom(module=str(module)) | ast.Import(names=[ast.alias(name=module)]):
            is_beside = module.isidentifier() and (folder / f"{module}.py").is_file()
            return module if is_beside and not importlib.util.find_spec(module) else ""
    return ""


def table_reader(course: CourseFolder, exercise: Exercise, name: str) -> Callable[..., Any] | None:
    """The solution's `read_NAME(header, rows)`, if it has one. Its ValueError is for the author."""
    if not exercise.automatic_parts:
        return None
    solutions, wanted = read_solutions(course.solutions, [exercise]), f"read_{name}"
    if not any(Definitions(solutions.sources).define(exercise.name, wanted)):
        return None
    data = course.assignments / "data"  # A solution may open its files as it is imported.
    files = {n: path.read_bytes() for n in exercise.files if (path := data / n).is_file()}
    function = solutions.with_files(files).function(exercise.name, wanted)
    if parameters(function) != ("header", "rows"):
        return None

    def read(header: list[str], rows: list[list[Any]]) -> Any:
        try:
            return function(header, rows)
        except ValueError:
            raise
        except Exception as error:
            raise solutions.failure(exercise.name, error) from error

    return read
