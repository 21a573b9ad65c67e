"""What a test cell leaves behind for later ones."""

import ast
from collections.abc import Set

from ..submissions.names import binds, bound_by, outside_scopes, reads, statements


def _changes(statement: ast.stmt) -> set[str]:
    """The names whose values it may change in place, as in `a[0] = 1` or `a.append(1)`."""
    names = set()
    for node in outside_scopes(statement):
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


def left_behind(test: str, needed: Set[str]) -> str:
    """The statements of a test that give these names their values, and none that asserts."""
    if not (needed and bound_by(test) & {*needed, "*"}):
        return ""
    body = statements(test)
    imports = (s for s in body if isinstance(s, ast.Import | ast.ImportFrom))
    own_values = bound_by(test).difference(*map(binds, imports))
    wanted, kept = {*needed}, []
    for statement in reversed(body):
        if any(isinstance(node, ast.Assert) for node in outside_scopes(statement)):
            continue
        bound = binds(statement)
        if "*" in bound or wanted & (bound | _changes(statement) & own_values):
            kept.append(ast.unparse(statement))
            wanted = wanted - bound | reads(statement)
    return "\n".join(reversed(kept))
