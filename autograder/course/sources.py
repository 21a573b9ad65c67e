"""Read a course's solution files."""

import ast
from collections.abc import Iterable
from pathlib import Path

from ..core.errors import UsageError
from ..core.spec.solutions import Solutions
from ..files import read_source


def read_solutions(folder: Path, names: Iterable[str]) -> Solutions:
    """The named modules, and the siblings that they import."""
    sources: dict[str, str] = {}
    wanted = list(names)
    while wanted:
        name = wanted.pop()
        path = folder / f"{name}.py"
        if name in sources:
            continue
        try:
            sources[name] = read_source(path)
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
    return Solutions(sources, str(folder))
