"""Compile cells in the grader, so that one which recurs, such as the handout's, is compiled once.

Every plain cell is sent compiled, new or not. Otherwise a notebook could learn what others wrote.
"""

import ast
import functools
import marshal
import re
import warnings
from collections.abc import Sequence
from types import CodeType

from .comments import without_comments

_FILE = "<compiled cell>"
_SHORT, _LONGEST = 5000, 200_000  # characters; the cell that lists the variants is a long one
_MOST_CELLS, _MOST_TEXT = 300, 300_000  # of one notebook; its own process compiles the rest
# The compiler's time grows faster than the code, and here nothing could stop it.
_MOST_NODES = 2000
_OF_A_LITERAL = (ast.Constant, ast.List, ast.Tuple, ast.Dict, ast.Load)
_MOST_GROWTH = 40  # bytes for each character, beyond which it has worked out large constants

# A cell that warns is left to the student's process, where the warning belongs.
warnings.filterwarnings("error", module=re.escape(_FILE))


def may_be_plain(code: str) -> bool:
    """Whether IPython runs it as Python would, if Python can parse it. `code` has no comments."""
    # A lone line with neither `=` nor `(` may be a magic written without its `%`.
    return ("=" in code or "(" in code) and "await" not in code and "async" not in code


def as_run(source: str) -> str:
    """Without its leading blank lines, which IPython drops."""
    return re.sub(r"\A\s*\n", "", source)


class Cell:
    """What the grader has worked out about one cell's text."""

    def __init__(self, source: str) -> None:
        self._source, self.code = source, without_comments(source)

    @functools.cached_property
    def packed(self) -> bytes:
        """Its statements, compiled; empty if it is not plain Python."""
        if not may_be_plain(self.code) or "__future__" in self.code:
            return b""
        try:
            module = ast.parse(as_run(self._source), _FILE)
            if not _may_compile(module):
                return b""
            packed = marshal.dumps((self.code, _statements(module)))
        except (SyntaxError, ValueError, OverflowError, RecursionError, MemoryError, Warning):
            return b""
        return packed if len(packed) <= _MOST_GROWTH * len(self._source) else b""


_short_cell, _long_cell = functools.lru_cache(512)(Cell), functools.lru_cache(4)(Cell)


def cell_of(source: str) -> Cell:
    if len(source) > _LONGEST:
        return Cell(source)
    return _short_cell(source) if len(source) < _SHORT else _long_cell(source)


def packed_cells(sources: Sequence[str]) -> dict[int, bytes]:
    """By index."""
    found, room = {}, _MOST_TEXT
    for index, source in enumerate(sources[:_MOST_CELLS]):
        if len(source) <= min(room, _LONGEST):
            found[index], room = cell_of(source).packed, room - len(source)
    return found


def _may_compile(module: ast.Module) -> bool:
    """A set would arrive in another order, and each nested `finally` doubles the work."""
    nodes = [node for node in ast.walk(module) if not isinstance(node, _OF_A_LITERAL)]
    return len(nodes) <= _MOST_NODES and not any(
        isinstance(node, ast.Set) or getattr(node, "finalbody", None) for node in nodes
    )


def _statements(module: ast.Module) -> list[CodeType]:
    """Each by itself, and a last expression so that it is displayed, as IPython compiles them."""
    trees = [
        (ast.Interactive([node]), "single")
        if node is module.body[-1] and isinstance(node, ast.Expr)
        else (ast.Module([node], []), "exec")
        for node in module.body
    ]
    return [compile(tree, _FILE, mode, dont_inherit=True, optimize=0) for tree, mode in trees]


def unpacked(source: str, packed: bytes) -> tuple[str, list[CodeType]]:
    """The cell without its comments, and its statements if they were compiled."""
    return marshal.loads(packed) if packed else (without_comments(source), [])


def in_file(code: CodeType, name: str) -> CodeType:
    """As if it had been compiled under this name, by which its source is found."""
    constants = (in_file(c, name) if isinstance(c, CodeType) else c for c in code.co_consts)
    return code.replace(co_filename=name, co_consts=tuple(constants))
