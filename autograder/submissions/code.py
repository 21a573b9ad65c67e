"""What a notebook's code says, found by parsing it and never by running it."""

import ast
import functools
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ..core.python_code import parse_cell
from .notebooks import Notebook

_LONGEST_CACHED = 2000


@dataclass(frozen=True)
class Statement:
    """A top-level statement, or the whole of a cell that is not valid Python."""

    cell: int  # its index among the code cells
    assigns: frozenset[str]
    uses: frozenset[str]
    is_placeholder: bool = False  # `name = ...` or `None`, or a function with no more in it
    is_function: bool = False
    node: ast.stmt | None = None


class Code:
    """Which statements give a name its value, and which names that value may rest on."""

    def __init__(self, notebook: Notebook) -> None:
        self._cells = notebook.code

    @functools.cached_property
    def statements(self) -> list[Statement]:
        return [
            s for index, cell in enumerate(self._cells) for s in _remembered(index, cell.source)
        ]

    @functools.cached_property
    def own_names(self) -> set[str]:
        """Every variable, parameter and function that the notebook defines, at any depth."""
        nodes = [node for s in self.statements if s.node for node in ast.walk(s.node)]
        stored = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        return stored | self._functions | {n.arg for n in nodes if isinstance(n, ast.arg)}

    @property
    def sources(self) -> list[str]:
        return [cell.source for cell in self._cells]

    def showed_error(self, cell: int, kind: str) -> bool:
        """Whether the student's own run of this cell, as it was saved, ended in such an error."""
        outputs = self._cells[cell].outputs
        saved = outputs if isinstance(outputs, list) else []
        return any(isinstance(output, dict) and output.get("ename") == kind for output in saved)

    def line(self, cell: int, number: int) -> str:
        return "".join(self._cells[cell].source.split("\n")[number - 1 : number]).strip()

    def assigning(self, name: str) -> list[Statement]:
        return [statement for statement in self.statements if name in statement.assigns]

    def answering(self, name: str) -> list[Statement]:
        """Those that assign it something other than its placeholder."""
        return [statement for statement in self.assigning(name) if not statement.is_placeholder]

    def called_by(self, name: str) -> set[str]:
        """The notebook's own functions that are named where this variable is assigned."""
        return self._functions.intersection(self._used_by(name)) - {name}

    def behind(self, name: str, stop: Collection[str] = ()) -> set[str]:
        """Every name that this one's value may rest on. Those in `stop` are not looked behind."""
        found: set[str] = set()
        waiting = [name]
        while waiting:
            new = self._used_by(waiting.pop()) - found
            found |= new
            waiting += new.difference(stop)
        return found

    def _used_by(self, name: str) -> set[str]:
        return self._uses.get(name, set())

    @functools.cached_property
    def _uses(self) -> dict[str, set[str]]:
        uses: dict[str, set[str]] = {}
        for statement in self.statements:
            for name in statement.assigns:
                uses.setdefault(name, set()).update(statement.uses)
        return uses

    @functools.cached_property
    def _functions(self) -> set[str]:
        return {name for s in self.statements if s.is_function for name in s.assigns}


def _remembered(cell: int, source: str) -> list[Statement]:
    """Most cells are the handout's, or as short and common."""
    return (_cached if len(source) < _LONGEST_CACHED else _cached.__wrapped__)(cell, source)


@functools.lru_cache(maxsize=512)
def _cached(cell: int, source: str) -> list[Statement]:
    return list(_statements(cell, source))


def _statements(cell: int, source: str) -> Iterator[Statement]:
    if (module := parse_cell(source)) is None:
        assigned = re.findall(r"(?m)^\s*(?:def +)?(\w+) *(?:=(?!=)|\()", source)
        yield Statement(cell, frozenset(assigned), frozenset(re.findall(r"\w+", source)))
        return
    for node in module.body:
        names = [item for item in ast.walk(node) if isinstance(item, ast.Name)]
        stored = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        uses = frozenset(name.id for name in names if isinstance(name.ctx, ast.Load))
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            local = stored | {item.arg for item in ast.walk(node) if isinstance(item, ast.arg)}
            is_blank = (
                isinstance(node.body[0], ast.Pass) or _is_placeholder(node.body[0])
            ) and not node.body[1:]
            yield Statement(cell, frozenset([node.name]), uses - local, is_blank, True, node)
        else:
            is_lambda = isinstance(node, ast.Assign) and isinstance(node.value, ast.Lambda)
            assigns = frozenset(stored | _changed_in_place(node))
            yield Statement(cell, assigns, uses, _is_placeholder(node), is_lambda, node)


def _is_placeholder(node: ast.stmt) -> bool:
    value = node.value if isinstance(node, ast.Assign | ast.Expr | ast.Return) else None
    return isinstance(value, ast.Constant) and value.value in (..., None)


def _changed_in_place(node: ast.stmt) -> set[str]:
    """`L[0] = f` and `rows.append(p)` both give their variable a new value."""
    changed = set()
    for item in ast.walk(node):
        match item:
            case ast.Subscript(value=ast.Name(id=name), ctx=ast.Store()):
                changed.add(name)
            case ast.Attribute(value=ast.Name(id=name), attr="append" | "extend" | "insert"):
                changed.add(name)
    return changed
