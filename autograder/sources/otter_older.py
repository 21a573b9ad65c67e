"""The markup of Otter 3 and before, put into today's.

There, a question is a Markdown cell with a fenced header, the one cell after it, and the test
cells that follow.
"""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from .otter_cells import Cell
from .otter_tests import CONFIG_START

_HEADER = re.compile(
    r"^[ \t]*```[ \t]*\n[ \t]*BEGIN (QUESTION|ASSIGNMENT)[ \t]*\n(.*?)^[ \t]*```[ \t]*$",
    re.MULTILINE | re.DOTALL,
)
_OPENING = re.compile(r"^[ \t]*```\w*\s*BEGIN (QUESTION|ASSIGNMENT)", re.MULTILINE)
_TEST = re.compile(r"\s*##?\s*(hidden\s*)?test", re.IGNORECASE)
_WRITTEN = re.compile(r"^(<strong>|\*\*)solution:?(</strong>|\*\*)", re.IGNORECASE | re.MULTILINE)


def is_older(cells: list[Cell]) -> bool:
    return any(cell.type == "markdown" and _OPENING.search(cell.text) for cell in cells)


def modernised(cells: list[Cell]) -> Iterator[Cell]:
    rest = deque(cell for cell in cells if not cell.is_ignored)
    while rest:
        cell = rest.popleft()
        if cell.boundary or cell.is_config:
            raise cell.fault(
                "this is Otter's present markup, but other cells have the older 'BEGIN QUESTION' "
                "in Markdown. Use one form throughout."
            )
        if not (match := _header(cell)):
            if not _is_written_solution(cell):
                yield cell
        elif match[1] == "ASSIGNMENT":
            yield cell.markup(f"# ASSIGNMENT CONFIG\n{match[2]}")
        else:
            prose = cell.text[: match.start()] + cell.text[match.end() :]
            opening = cell.markup(f"# BEGIN QUESTION\n{match[2]}")
            yield opening
            if prose.strip():
                yield replace(cell, text=prose.strip("\n"))
            yield from _body(opening, rest)
            yield cell.markup("# END QUESTION")


def _body(opening: Cell, rest: deque[Cell]) -> Iterator[Cell]:
    def block(name: str, cells: list[Cell]) -> list[Cell]:
        return [opening.markup(f"# BEGIN {name}"), *cells, opening.markup(f"# END {name}")]

    def is_response() -> bool:
        return bool(rest) and not _header(rest[0]) and not _is_test(rest[0])

    if is_response() and not rest[0].is_code and not _is_written_solution(rest[0]):
        yield from block("PROMPT", [rest.popleft()])
    if is_response() and (rest[0].is_code or _is_written_solution(rest[0])):
        yield from block("SOLUTION", [rest.popleft()])
    tests = []
    while rest and _is_test(rest[0]):
        cell = rest.popleft()
        mark, _, code = cell.text.lstrip().partition("\n")
        if not CONFIG_START.match(mark):
            hidden = "# HIDDEN\n" if "hidden" in mark.lower() else ""
            cell = replace(cell, text=hidden + code)
        tests.append(cell)
    if tests:
        yield from block("TESTS", tests)


def _header(cell: Cell) -> re.Match[str] | None:
    return _HEADER.search(cell.text) if cell.type == "markdown" else None


def _is_test(cell: Cell) -> bool:
    return cell.is_code and bool(_TEST.match(cell.text) or CONFIG_START.match(cell.text))


def _is_written_solution(cell: Cell) -> bool:
    return cell.type == "markdown" and bool(_WRITTEN.search(cell.text))
