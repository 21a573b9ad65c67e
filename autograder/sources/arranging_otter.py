"""What Otter does to a student's cells when it grades them: its checks and its seeds."""

import ast
import re

from ..submissions.names import statements

_CHECK = re.compile(r"""^grader\.check\(\s*["']([^"'\n]+)["']\s*\)""", re.MULTILINE)
_CALL = re.compile(r"^grader\.(check|check_all|export|to_pdf)\([^()\n]*\);?[ \t]*(#.*)?$", re.M)
_MAGIC = re.compile(r"^[ \t]*[%!]", re.MULTILINE)


def checks_in(source: str) -> list[str]:
    """The questions that a cell checks."""
    return _CHECK.findall(source)


def without_checks(source: str) -> str:
    rest, found = _CALL.subn("", source)
    return rest.rstrip() if found else source


def seeding_code(seed: int, variable: str) -> str:
    """The line that Otter runs before each cell: it sets the variable, or else the generators."""
    if variable:
        return f"{variable} = {seed}"
    return f"__import__('numpy').random.seed({seed}); __import__('random').seed({seed})"


def seeded(source: str, seed: int, variable: str) -> str:
    """A cell with the seeding added, on a shared line if it can be, to keep its line numbers."""
    if source.startswith("%%"):
        return source
    seeding = seeding_code(seed, variable)
    lines = source.split("\n")
    body = [] if _MAGIC.search(source) else statements(source)
    first = next((statement for statement in body if not _only_defines(statement)), None)
    if body and not first:
        return f"{source}\n{seeding}"
    is_block = hasattr(first, "body") or isinstance(first, ast.Match)
    if first and not first.col_offset and not is_block:
        lines[first.lineno - 1] = f"{seeding}; {lines[first.lineno - 1]}"
    elif not lines[0].strip() or lines[0].lstrip().startswith("#"):
        lines[0] = f"{seeding}  {lines[0]}".rstrip()
    else:
        lines.insert(0, seeding)
    return "\n".join(lines)


def _only_defines(statement: ast.stmt) -> bool:
    """It neither draws a random number nor reads the seed, so it can stay above the seeding."""
    if isinstance(statement, ast.FunctionDef):
        defaults = filter(None, [*statement.args.defaults, *statement.args.kw_defaults])
        return not statement.decorator_list and all(isinstance(d, ast.Constant) for d in defaults)
    return isinstance(statement, ast.ImportFrom) and statement.module == "__future__"
