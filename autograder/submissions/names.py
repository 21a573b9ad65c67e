"""The global names that code binds and reads, found by parsing it."""

import ast
import functools
import symtable
from collections.abc import Iterable, Iterator

from ..core.python_code import parse_cell

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_SCOPES = (*DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_BLOCKS = (ast.If, ast.While, ast.With, ast.withitem, ast.Try, ast.ExceptHandler)


def statements(code: str) -> list[ast.stmt]:
    return module.body if (module := parse_cell(code)) else []


def nodes(code: str) -> list[ast.AST]:
    return [node for statement in statements(code) for node in ast.walk(statement)]


def outside_scopes(node: ast.AST) -> Iterator[ast.AST]:
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, _SCOPES):
            waiting += ast.iter_child_nodes(node)


def binds(statement: ast.AST) -> set[str]:
    """The global names that it binds, with "*" for an import of everything."""
    names = set()
    for node in outside_scopes(statement):
        if isinstance(node, DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def reads(statement: ast.AST) -> set[str]:
    """The global names that it reads, including those in the bodies of its functions."""
    try:
        tables = [symtable.symtable(ast.unparse(statement), "", "exec")]
    except (SyntaxError, RecursionError):
        return set()
    for table in tables:
        tables += table.get_children()
    symbols = (symbol for table in tables for symbol in table.get_symbols())
    used = {s.get_name() for s in symbols if s.is_referenced() and s.is_global()}
    # From Python 3.12 on, the table counts a comprehension's own variables among them.
    loops = (node for node in ast.walk(statement) if isinstance(node, ast.comprehension))
    outer = {node.id for node in outside_scopes(statement) if isinstance(node, ast.Name)}
    used -= {name for loop in loops for name in binds(loop.target) - reads(loop.iter)} - outer
    changed = (node.target for node in outside_scopes(statement) if isinstance(node, ast.AugAssign))
    return used | {target.id for target in changed if isinstance(target, ast.Name)}


@functools.lru_cache(maxsize=1024)
def bound_by(code: str) -> frozenset[str]:
    return frozenset().union(*map(binds, statements(code)))


@functools.lru_cache(maxsize=1024)
def needed_by(code: str) -> frozenset[str]:
    """The names that it reads before it binds them."""
    needed, bound = set[str](), set[str]()
    for step in _in_order(statements(code)):
        own = binds(step)
        is_assignment = isinstance(step, ast.Assign | ast.AugAssign | ast.AnnAssign)
        needed |= reads(step) - bound - (set() if is_assignment else own)
        bound |= own
    return frozenset(needed)


def _in_order(block: Iterable[ast.AST]) -> Iterator[ast.AST]:
    for node in block:
        if isinstance(node, ast.ExceptHandler) and node.name:
            yield ast.Name(node.name, ast.Store())
        if isinstance(node, ast.For):
            yield from _in_order([node.iter, node.target, *node.body, *node.orelse])
        elif isinstance(node, _BLOCKS):
            yield from _in_order(ast.iter_child_nodes(node))
        else:
            yield node
