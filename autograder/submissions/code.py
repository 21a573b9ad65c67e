"""What a notebook's code says, found by parsing it and never by running it."""

import ast
import bisect
import functools
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ..core.python_code import parse_cell
from .notebooks import Notebook

_LONG_CELL = 2000  # characters
# Calls that only hold what is typed into them.
_CONTAINERS = {*"array asarray matrix Matrix Series DataFrame list tuple dict float".split()}
_CONTAINERS |= {"Rational", "Fraction", "S", "complex", "round"}


@dataclass(frozen=True, eq=False)
class Statement:
    """A top-level statement, or the whole of a cell that is not valid Python."""

    cell: int  # its index among the code cells
    assigns: frozenset[str]
    uses: frozenset[str]
    is_placeholder: bool = False  # `name = ...` or `None`, or a function with no more in it
    is_function: bool = False
    node: ast.stmt | None = None
    nodes: Sequence[ast.AST] = ()  # it and all that is in it

    def holds(self, line: int | None) -> bool:
        return bool(self.node and line and self.node.lineno <= line and self.reaches(line))

    def reaches(self, line: int | None) -> bool:
        """Whether an error on this line of its cell keeps it from running to its end."""
        return not (self.node and line) or (self.node.end_lineno or 0) >= line

    @functools.cached_property
    def numbers(self) -> int:
        """How many numbers are typed into it."""
        constants = (node.value for node in self.nodes if isinstance(node, ast.Constant))
        return sum(type(value) in (int, float, complex) for value in constants)

    @functools.cached_property
    def calculates(self) -> bool:
        return any(map(_is_calculation, self.nodes))

    @functools.cached_property
    def own_names(self) -> set[str]:
        """The variables and parameters that it defines, at any depth; and itself, if a function."""
        nodes = self.nodes
        stored = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        parameters = {node.arg for node in nodes if isinstance(node, ast.arg)}
        return stored | parameters | (self.assigns if self.is_function else set())

    @functools.cached_property
    def unparsed(self) -> str:
        return ast.unparse(self.node) if self.node else ""

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)

    @property
    def is_hedged(self) -> bool:
        """Whether it offers several answers, as `x = 1 or 2` does."""
        match self.node:
            case ast.Assign(value=ast.BoolOp(op=ast.Or(), values=[ast.Constant(), *_])):
                return True
        return False


def _is_calculation(node: ast.AST) -> bool:
    match node:
        case ast.BinOp(left=ast.Constant(), op=ast.Div(), right=ast.Constant()):
            return False  # a fraction
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return name not in _CONTAINERS
    return isinstance(node, ast.BinOp | ast.AugAssign | ast.Subscript)


class Code:
    """Which statements give a name its value, and which names that value may rest on."""

    def __init__(self, notebook: Notebook) -> None:
        self.cells = notebook.code

    @functools.cached_property
    def statements(self) -> list[Statement]:
        return [s for index, cell in enumerate(self.cells) for s in _parsed(index, cell.source)]

    @functools.cached_property
    def own_names(self) -> set[str]:
        """Every variable, parameter and function that the notebook defines, at any depth."""
        return {name for statement in self.statements for name in statement.own_names}

    @property
    def sources(self) -> list[str]:
        return [cell.source for cell in self.cells]

    def line(self, cell: int, number: int) -> str:
        return "".join(self.cells[cell].source.split("\n")[number - 1 : number]).strip()

    def assigning(self, name: str) -> list[Statement]:
        return [self.statements[place] for place in self._places.get(name, [])]

    def answering(self, name: str) -> list[Statement]:
        """Those that assign it something other than its placeholder."""
        return [statement for statement in self.assigning(name) if not statement.is_placeholder]

    def work_for(self, name: str) -> str:
        """The cells that assign it, apart from their layout; all of them, if none does."""
        own = sorted({statement.cell for statement in self.assigning(name)})
        sources = [self.cells[cell].source for cell in own] or self.sources
        return " ".join(" ".join(sources).split())

    def behind(
        self, name: str, stop: Collection[str] = (), last_cell: int | None = None
    ) -> list[Statement]:
        """The statements that its value rests on, in order, as it stands after `last_cell`.

        Names in `stop` are not looked behind.
        """
        statements, found = self.statements, set[int]()
        places = [
            place
            for place in self._places.get(name, [])
            if not statements[place].is_placeholder
            and (last_cell is None or statements[place].cell <= last_cell)
        ]
        waiting = places[-1:]
        while waiting:
            if (place := waiting.pop()) in found:
                continue
            found.add(place)
            # A function may call one that is defined below it.
            reach = len(statements) if statements[place].is_function else place
            for used in (n for n in statements[place].uses if n == name or n not in stop):
                assigned = self._places.get(used, [])
                if earlier := bisect.bisect_left(assigned, reach):
                    waiting.append(assigned[earlier - 1])
        return [statements[place] for place in sorted(found)]

    @functools.cached_property
    def _places(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, statement in enumerate(self.statements):
            for name in statement.assigns:
                places.setdefault(name, []).append(place)
        return places


def _parsed(cell: int, source: str) -> list[Statement]:
    """Most cells are the handout's, or as short and common. Few are long, like its variants."""
    return (_of_a_short if len(source) < _LONG_CELL else _of_a_long)(cell, source)


def _listed(cell: int, source: str) -> list[Statement]:
    return list(_statements(cell, source))


_of_a_short, _of_a_long = functools.lru_cache(512)(_listed), functools.lru_cache(4)(_listed)


def _statements(cell: int, source: str) -> Iterator[Statement]:
    if (module := parse_cell(source)) is None:
        assigned = re.findall(r"(?m)^[ \t]*(?:def +)?(\w+) *(?:=(?!=)|\()", source)
        yield Statement(cell, frozenset(assigned), frozenset(re.findall(r"\w+", source)))
        return
    for node in module.body:
        nodes = list(ast.walk(node))
        names = [item for item in nodes if isinstance(item, ast.Name)]
        stored = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        uses = frozenset(name.id for name in names if isinstance(name.ctx, ast.Load))
        if isinstance(node, ast.AugAssign):
            uses |= stored
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            local = stored | {item.arg for item in nodes if isinstance(item, ast.arg)}
            body = node.body[1:] if ast.get_docstring(node) else node.body
            is_blank = all(isinstance(s, ast.Pass) or _is_placeholder(s) for s in body)
            yield Statement(cell, frozenset([node.name]), uses - local, is_blank, True, node, nodes)
        else:
            is_lambda = isinstance(node, ast.Assign) and isinstance(node.value, ast.Lambda)
            aliases = (item for item in nodes if isinstance(item, ast.alias))
            imported = {alias.asname or alias.name.partition(".")[0] for alias in aliases}
            assigns = frozenset(stored | imported | _changed_in_place(nodes))
            yield Statement(cell, assigns, uses, _is_placeholder(node), is_lambda, node, nodes)


def _is_placeholder(node: ast.stmt) -> bool:
    if isinstance(node, ast.Raise):
        return ast.unparse(node).startswith("raise NotImplementedError")
    value = node.value if isinstance(node, ast.Assign | ast.Expr | ast.Return) else None
    return isinstance(value, ast.Constant) and value.value in (..., None)


def _changed_in_place(nodes: Sequence[ast.AST]) -> set[str]:
    """The variables that it changes without assigning, as in `L[0] = f` or `rows.append(p)`."""
    changed = set()
    for item in nodes:
        match item:
            case ast.Subscript(value=ast.Name(id=name), ctx=ast.Store()):
                changed.add(name)
            case ast.Attribute(value=ast.Name(id=name), attr="append" | "extend" | "insert"):
                changed.add(name)
    return changed
