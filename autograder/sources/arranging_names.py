"""The names that cells bind and need, and so what a test cell leaves behind for later ones."""

import ast
import functools
from collections.abc import Iterator, Set

from ..core.python_code import parse_cell

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_SCOPES = (*_DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def statements(source: str) -> list[ast.stmt]:
    tree = parse_cell(source)
    return tree.body if tree else []


def _outside_scopes(statement: ast.AST) -> Iterator[ast.AST]:
    waiting = [statement]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, _SCOPES):
            waiting += ast.iter_child_nodes(node)


def binds(statement: ast.stmt) -> set[str]:
    """With "*" for an import of everything."""
    names = set()
    for node in _outside_scopes(statement):
        if isinstance(node, _DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def _reads(statement: ast.stmt) -> set[str]:
    loaded: set[str] = set()
    local: set[str] = set()
    for node in ast.walk(statement):
        if isinstance(node, ast.Name):
            (loaded if isinstance(node.ctx, ast.Load) else local).add(node.id)
        elif isinstance(node, ast.arg):
            local.add(node.arg)
        elif isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
            loaded.add(node.target.id)
    if isinstance(statement, ast.FunctionDef):
        defaults = (node for default in statement.args.defaults for node in ast.walk(default))
        return loaded - local | {node.id for node in defaults if isinstance(node, ast.Name)}
    return loaded - (binds(statement) if isinstance(statement, ast.For) else set())


def _changes(statement: ast.stmt) -> set[str]:
    """The names whose values it may change in place, as in `a[0] = 1` or `a.append(1)`."""
    names = set()
    for node in _outside_scopes(statement):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func
        elif isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.ctx, ast.Store):
            target = node
        else:
            continue
        while isinstance(target, ast.Attribute | ast.Subscript):
            target = target.value
            if isinstance(target, ast.Name):
                names.add(target.id)
    return names


@functools.lru_cache(maxsize=1024)
def bound_by(source: str) -> frozenset[str]:
    return frozenset().union(*map(binds, statements(source)))


@functools.lru_cache(maxsize=1024)
def needed_by(source: str) -> frozenset[str]:
    """The names that a cell reads before it binds them."""
    needed: set[str] = set()
    for statement in reversed(statements(source)):
        needed = needed - binds(statement) | _reads(statement)
    return frozenset(needed)


def left_behind(test: str, needed: Set[str]) -> str:
    """The statements of a test that give these names their values, and none that asserts."""
    if not (needed and bound_by(test) & {*needed, "*"}):
        return ""
    body = statements(test)
    imports = (s for s in body if isinstance(s, ast.Import | ast.ImportFrom))
    own_values = bound_by(test).difference(*map(binds, imports))
    wanted, kept = {*needed}, []
    for statement in reversed(body):
        if any(isinstance(node, ast.Assert) for node in _outside_scopes(statement)):
            continue
        bound = binds(statement)
        if "*" in bound or wanted & (bound | _changes(statement) & own_values):
            kept.append(ast.unparse(statement))
            wanted = wanted - bound | _reads(statement)
    return "\n".join(reversed(kept))
