"""A test cell as tests of code."""

import ast
from collections.abc import Sequence

from ..core.spec.model import CodeTest
from ..submissions.names import binds, bound_by, needed_by, nodes, statements
from .nbgrader_cells import MarkedCell
from .nbgrader_regions import Texts

_PURE = {*"abs all any bool dict float int isinstance len list max min print range round".split()}
_PURE |= {*"set sorted str sum tuple type".split()}
_COMPARING = ("assert", "allclose", "isclose", "array", "norm", "shape", "abs")


def tests_of(cell: MarkedCell, texts: Texts, code_above: Sequence[str]) -> list[CodeTest]:
    """One test for the whole cell, as in nbgrader. Its visible lines may be another, worth 0."""
    whole = CodeTest(
        code=texts.whole if texts.whole.strip() else "pass",
        name=cell.grade_id,
        points=cell.points,
        public=not texts.hides_tests,
        gives_points=True,
    )
    shown = texts.handed_out
    if whole.public or not (_checks_something(shown) and _can_run_twice(shown, code_above)):
        return [whole]
    return [CodeTest(code=shown, name=f"{cell.grade_id} (visible)", points=0, public=True), whole]


def _checks_something(code: str) -> bool:
    return any(
        isinstance(node, ast.Assert | ast.Raise)
        or (isinstance(node, ast.Call) and "assert" in ast.unparse(node.func))
        for node in nodes(code)
    )


def _can_run_twice(code: str, code_above: Sequence[str]) -> bool:
    """Whether the code plainly changes nothing that was there before it."""
    above = [statement for text in code_above for statement in statements(text)]
    functions = {s.name for s in above if isinstance(s, ast.FunctionDef) and _keeps_no_state(s)}
    imported = {n for s in above if isinstance(s, ast.Import | ast.ImportFrom) for n in binds(s)}
    values = (needed_by(code) & {n for s in above for n in binds(s)}) - functions - imported
    if needed_by(code) & bound_by(code) or "random" in code or "input(" in code:
        return False
    for node in nodes(code):
        is_written = not isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        if is_written and (not isinstance(node, ast.Name) or isinstance(node.ctx, ast.Del)):
            return False
        if isinstance(node, ast.Call):
            called = ast.unparse(node.func)
            is_pure = called in _PURE or called.rpartition(".")[2].startswith(_COMPARING)
            used = {name.id for name in ast.walk(node) if isinstance(name, ast.Name)}
            if not is_pure and used & values:
                return False
    return True


def _keeps_no_state(function: ast.FunctionDef) -> bool:
    has_global = any(isinstance(node, ast.Global) for node in ast.walk(function))
    return not has_global and "random" not in ast.unparse(function)
