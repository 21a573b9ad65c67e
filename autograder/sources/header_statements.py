"""The statements of a notebook that one answer rests on, so that the rest need not run."""

import ast
import re
from collections.abc import Iterable, Set
from dataclasses import dataclass

from ..submissions.names import DEFINITIONS, binds
from .model import SourceCell

_MAGIC = re.compile(r"^([ \t]*)(?:%[A-Za-z]|![^=]).*", re.MULTILINE)
_ONLY_SHOWS = {"print", "display", "show", "help"}


@dataclass(frozen=True)
class Statement:
    node: ast.stmt
    cell: int
    question: str


def parsed(code: str) -> list[ast.stmt]:
    """Without IPython's own lines; nothing, if it is still not Python."""
    for text in (code, _MAGIC.sub(r"\1pass", code.removeprefix("%%time"))):
        try:
            return ast.parse(text).body
        except (SyntaxError, ValueError):
            continue
    return []


def statements_of(cells: Iterable[SourceCell]) -> list[Statement]:
    return [
        Statement(node, cell.number, cell.question)
        for cell in cells
        for node in parsed(cell.text)
        if not _only_shows(node)
    ]


def needed_for(names: list[str], question: str, statements: list[Statement]) -> list[Statement]:
    """The question's own, and each that may bind or change a name that a needed one reads."""
    needed, kept = {*names, "*"}, set[int]()
    imports = (s.node for s in statements if isinstance(s.node, ast.Import))
    libraries = set[str]().union(*map(binds, imports))
    touched = [touched_by(statement.node, libraries) for statement in statements]
    while found := [
        place
        for place, statement in enumerate(statements)
        if place not in kept and (statement.question == question or touched[place] & needed)
    ]:
        kept.update(found)
        needed.update(name for place in found for name in _names(statements[place].node))
    return [statements[place] for place in sorted(kept)]


def touched_by(node: ast.stmt, libraries: Set[str] = frozenset()) -> set[str]:
    """The names that it binds or may change. Of `libraries`, only if it uses `random`."""
    is_random = any(
        "random" in (getattr(inner, "attr", ""), getattr(inner, "id", ""))
        for inner in ast.walk(node)
    )
    return binds(node) | (_changed_by(node) - (set() if is_random else libraries))


def _changed_by(node: ast.AST) -> set[str]:
    """In place: by an item, an attribute, a method, or a call whose result is not used."""
    if isinstance(node, DEFINITIONS) or _only_shows(node):
        return set()
    found = set[str]().union(*map(_changed_by, ast.iter_child_nodes(node)))
    if isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call):
        found |= {argument.id for argument in call.args if isinstance(argument, ast.Name)}
    if isinstance(node, ast.Call):  # A draw moves its generator on, whatever takes the result.
        found |= _root(node.func) if isinstance(node.func, ast.Attribute) else set()
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        found |= _root(node)
    return found


def _root(node: ast.AST) -> set[str]:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def _names(node: ast.AST) -> set[str]:
    return {inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name)}


def _only_shows(node: ast.AST) -> bool:
    if not isinstance(node, ast.Expr):
        return False
    if not isinstance(node.value, ast.Call):
        return True
    function = node.value.func
    return getattr(function, "attr", getattr(function, "id", "")) in _ONLY_SHOWS
