"""Turn a solution function into the cells of a worked solution that needs no other file."""

import ast
import textwrap
from collections.abc import Iterator

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..core.spec.model import Part

ALREADY_IMPORTED = ["import matplotlib.pyplot as plt", "import numpy as np", "import sympy as sp"]
_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Worked:
    """Cells are asked for in notebook order, so each helper is shown once, before its first use."""

    def __init__(self, assignment: Assignment) -> None:
        self._sources = assignment.solutions.sources
        self._trees = {name: ast.parse(source) for name, source in self._sources.items()}
        self._shown = {line.split()[-1]: line for line in ALREADY_IMPORTED}
        self._taken = {request.name for request in assignment.requests()} | {"grader"}
        self._taken.update(*(exercise.domains for exercise in assignment.exercises))

    def cells(self, module: str, name: str, part: Part | None) -> tuple[str, str, str]:
        """The explanation, the helpers that are new, and the code. With no part, it only draws."""
        module, function = self._function(module, name)
        explanation = ast.get_docstring(function) or ""
        body = function.body[1:] if explanation else function.body
        parameters = [argument.arg for argument in function.args.args]
        used = set().union(*map(_names, [*body, *function.args.defaults])) - {
            *parameters,
            *_assigned(body),
        }
        helpers = "\n\n\n".join(
            line for need in sorted(used) for line in self._define(module, need)
        )
        first = (
            (function.body[0].end_lineno or 0)
            if explanation
            else self._header_end(module, function)
        )
        lines = self._sources[module].split("\n")[first : function.end_lineno]
        block = "\n".join(lines).strip("\n")
        if part and part.trials:
            code = f"def {name}({', '.join(part.arguments)}):\n{block}"
        elif self._can_unwrap(function, body):
            code = _unwrapped(block, name if part else None)
        else:
            needed = parameters[: len(parameters) - len(function.args.defaults)]
            call = f"solve_{name}({', '.join(needed)})"
            function.args.args = [ast.arg(parameter) for parameter in parameters]
            header = f"def solve_{name}({ast.unparse(function.args)}):"
            code = f"{header}\n{block}\n\n\n{f'{name} = ' if part else ''}{call}"
        if part and not part.trials and part.kind != "plot":
            code += f"\n{name}"
        return explanation, _tidy_imports(helpers), code

    def _header_end(self, module: str, function: ast.FunctionDef) -> int:
        """The body starts at the comments above its first statement."""
        lines = self._sources[module].split("\n")
        first = function.body[0].lineno - 1
        while lines[first - 1].lstrip().startswith("#"):
            first -= 1
        return first

    def _can_unwrap(self, function: ast.FunctionDef, body: list[ast.stmt]) -> bool:
        """Its local names become the notebook's, so they must not replace any that matter."""
        returns = [
            n for statement in body for n in _in_scope(statement) if isinstance(n, ast.Return)
        ]
        clash = _assigned(body) & (self._taken | self._shown.keys())
        return returns in ([], body[-1:]) and not clash and not function.args.defaults

    def _function(self, module: str, name: str) -> tuple[str, ast.FunctionDef]:
        for node in reversed(self._trees[module].body):
            if isinstance(node, ast.FunctionDef) and node.name == name:
                return module, node
            if isinstance(node, ast.ImportFrom) and node.level and node.module:
                for alias in node.names:
                    if (alias.asname or alias.name) == name:
                        return self._function(node.module, alias.name)
        raise UsageError(
            f"solutions/{module}.py: define '{name}' with a plain 'def', so that the "
            f"solution notebook can show it."
        )

    def _define(self, module: str, name: str) -> Iterator[str]:
        """The source that gives a module's name its meaning, after all that this needs."""
        for node in self._trees[module].body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    if (alias.asname or alias.name.partition(".")[0]) == name:
                        yield from self._import(node, alias)
            elif name in _assigned([node]):
                lines = self._sources[module].split("\n")
                start = min(item.lineno for item in [node, *getattr(node, "decorator_list", [])])
                source = "\n".join(lines[start - 1 : node.end_lineno])
                if self._is_new(name, source):
                    local = _assigned(node.body) if isinstance(node, ast.FunctionDef) else set()
                    local |= {item.arg for item in ast.walk(node) if isinstance(item, ast.arg)}
                    for need in sorted(_names(node) - local):
                        yield from self._define(module, need)
                    yield source

    def _import(self, node: ast.Import | ast.ImportFrom, alias: ast.alias) -> Iterator[str]:
        if isinstance(node, ast.ImportFrom) and node.level and node.module:
            yield from self._define(node.module, alias.name)
            source = f"{alias.asname} = {alias.name}" if alias.asname else ""
        else:
            origin = f"from {node.module} " if isinstance(node, ast.ImportFrom) else ""
            source = f"{origin}import {ast.unparse(alias)}"
        if source and self._is_new(alias.asname or alias.name, source):
            yield source

    def _is_new(self, name: str, source: str) -> bool:
        new = self._shown.get(name) != source
        self._shown[name] = source
        return new


def _in_scope(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    if not isinstance(node, (*_SCOPES, ast.ClassDef)):
        for child in ast.iter_child_nodes(node):
            yield from _in_scope(child)


def _assigned(statements: list[ast.stmt]) -> set[str]:
    nodes = [node for statement in statements for node in _in_scope(statement)]
    names = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return names | {n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)}


def _names(node: ast.AST) -> set[str]:
    return {item.id for item in ast.walk(node) if isinstance(item, ast.Name)}


def _unwrapped(block: str, name: str | None) -> str:
    lines = textwrap.dedent(block).split("\n")
    for index, line in enumerate(lines):
        if line.startswith("return "):
            lines[index] = f"{name} = {line.removeprefix('return ')}" if name else ""
    return "\n".join(lines).rstrip() + ("" if name else "\nplt.show()")


def _tidy_imports(helpers: str) -> str:
    blocks = helpers.split("\n\n\n")
    imports = sorted(block for block in blocks if block.startswith(("import ", "from ")))
    return "\n\n\n".join(
        filter(None, ["\n".join(imports), *(b for b in blocks if b not in imports)])
    )
