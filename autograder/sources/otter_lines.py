"""The marks within a cell: what the instructor runs, and what the student gets in its place."""

import ast
import re
from dataclasses import dataclass

from .otter_cells import Cell

_SOLUTION = re.compile(r"\s*# ?SOLUTION.*")
_BEGIN_SOLUTION = re.compile(r"(\s*)# BEGIN SOLUTION( NO PROMPT)?")
_BEGIN_IGNORE = re.compile(r"\s*#\s*BEGIN\s*IGNORE", re.IGNORECASE)
# Names, attributes and items, up to the sign that assigns to them.
_TARGETS = re.compile(r"\s*(?:[\w.]+(?:\[.*\])?\s*,\s*)*[\w.]+(?:\[.*\])?\s*,?\s*=(?!=)")
_STRING_MARK = re.compile(r"\s*(\w+\s*=\s*)?(\"{3}|'{3})")


@dataclass(frozen=True)
class Versions:
    solved: str
    handed_out: str
    has_solution: bool
    has_seed: bool


def without_ignored(cell: Cell) -> str:
    kept, is_ignoring = [], False
    for line in cell.text.split("\n"):
        if line.rstrip().endswith("# END IGNORE"):
            is_ignoring = _crossed(cell, "IGNORE", is_ignoring, opens=False)
        elif _BEGIN_IGNORE.match(line):
            is_ignoring = _crossed(cell, "IGNORE", is_ignoring, opens=True)
        elif not is_ignoring and not line.rstrip().endswith("# IGNORE"):
            kept.append(line)
    _check_closed(cell, "IGNORE", is_ignoring)
    return "\n".join(kept)


def versions(cell: Cell) -> Versions:
    """A code cell as it is solved and as it is handed out. Raises UsageError for a faulty mark."""
    solved: list[str] = []
    handed_out: list[str] = []
    marked: set[int] = set()  # the lines of `solved` that the student does not get, from 1
    in_solution = in_prompt = is_quoted = has_seed = has_bare_mark = False
    for line in without_ignored(cell).split("\n"):
        ending = line.rstrip()
        if ending.endswith(("# BEGIN PROMPT", "# END PROMPT")):
            in_prompt = ending.endswith("# BEGIN PROMPT")
            is_quoted = bool(_STRING_MARK.match(line))
        elif ending.endswith("# END SOLUTION"):
            in_solution = _crossed(cell, "SOLUTION", in_solution, opens=False)
            if code := ending.removesuffix("# END SOLUTION").rstrip("# \t"):
                solved.append(code)
                marked.add(len(solved))
        elif begin := _BEGIN_SOLUTION.match(line):
            in_solution = _crossed(cell, "SOLUTION", in_solution, opens=True)
            handed_out += [] if begin[2] else [f"{begin[1]}..."]
        elif in_prompt and is_quoted:
            handed_out += [] if in_solution else [_blanked(line)]
        elif ending.endswith("# SEED"):
            solved.append(ending.removesuffix("# SEED").rstrip())
            has_seed = True
        elif in_solution or _SOLUTION.search(line):
            solved.append(_SOLUTION.sub("", line))
            if solved[-1].strip() or in_solution:
                marked.add(len(solved))
            else:
                has_bare_mark = True
            if not in_solution and not ending.endswith("# SOLUTION NO PROMPT"):
                handed_out.append(_blanked(line))
        else:
            solved.append(line)
            handed_out.append(line)
    _check_closed(cell, "SOLUTION", in_solution)
    _check_closed(cell, "PROMPT", in_prompt)
    found = Versions("\n".join(solved), "\n".join(handed_out), bool(marked), has_seed)
    if has_bare_mark and not marked and _statements(found.solved):
        raise cell.fault(
            "'# SOLUTION' on a line of its own hides no code. Put it at the end of each line to "
            "hide, or put them between '# BEGIN SOLUTION' and '# END SOLUTION'."
        )
    _check_whole_statements(cell, found, marked)
    return found


def with_seed(code: str, variable: str, value: int) -> str:
    assignment = rf"(?m)^([ \t]*){re.escape(variable)}[ \t]*=(?!=).*$"
    return re.sub(assignment, rf"\g<1>{variable} = {value}", code)


def _blanked(line: str) -> str:
    if not (mark := _SOLUTION.search(line)):
        return line
    code = line[: mark.start()]
    # The first sign that fits, so that nothing on its right is taken for a target.
    for sign in re.finditer("=(?!=)", code):
        if _TARGETS.fullmatch(code, 0, sign.end()):
            return f"{code[: sign.end()]} ..."
    return line[: len(line) - len(line.lstrip())] + "..."


def _crossed(cell: Cell, block: str, is_open: bool, opens: bool) -> bool:
    if opens:
        _check_closed(cell, block, is_open)
    elif not is_open:
        raise cell.fault(f"'# END {block}' ends nothing. Add a line '# BEGIN {block}' above it.")
    return opens


def _check_closed(cell: Cell, block: str, is_open: bool) -> None:
    if is_open:
        raise cell.fault(
            f"'# BEGIN {block}' never ends. Add a line '# END {block}'. If the block is of whole "
            "cells, make this a raw cell."
        )


def _statements(code: str) -> list[ast.stmt] | None:
    try:
        return [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.stmt)]
    except (SyntaxError, ValueError):
        return None


def _check_whole_statements(cell: Cell, found: Versions, marked: set[int]) -> None:
    """Raise UsageError if a mark hides only one end of a statement of several lines."""
    if not marked or _statements(found.handed_out) is not None:
        return
    for statement in _statements(found.solved) or []:
        first, last = statement.lineno, statement.end_lineno or statement.lineno
        if not hasattr(statement, "body") and (first in marked) != (last in marked):
            raise cell.fault(
                "'# SOLUTION' hides only one line of a longer statement, so students would get "
                "the rest. Put it between '# BEGIN SOLUTION' and '# END SOLUTION'."
            )
