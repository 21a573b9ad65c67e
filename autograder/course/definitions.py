"""Gather the source that a solution's function needs, so that it can run in a notebook."""

import ast
from collections.abc import Iterable, Iterator, Mapping

from ..core.errors import UsageError

_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Definitions:
    """Each definition is given once. `imported` are import lines that have already run."""

    def __init__(self, sources: Mapping[str, str], imported: Iterable[str] = ()) -> None:
        self.sources = sources
        self._trees = {name: ast.parse(source) for name, source in sources.items()}
        self.shown = {line.split()[-1]: line for line in imported}

    def function(self, module: str, name: str) -> tuple[str, ast.FunctionDef]:
        for node in reversed(self._trees[module].body):
            if isinstance(node, ast.FunctionDef) and node.name == name:
                return module, node
            if isinstance(node, ast.ImportFrom) and node.level and node.module:
                for alias in node.names:
                    if (alias.asname or alias.name) == name:
                        return self.function(node.module, alias.name)
        raise UsageError(
            f"solutions/{module}.py: define '{name}' with a plain 'def', so that the "
            f"solution notebook can show it."
        )

    def define(self, module: str, name: str) -> Iterator[str]:
        """The source that gives a module's name its meaning, after all that this needs."""
        for node in self._trees[module].body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    if (alias.asname or alias.name.partition(".")[0]) == name:
                        yield from self._import(node, alias)
            elif name in assigned_in([node]):
                lines = self.sources[module].split("\n")
                start = min(item.lineno for item in [node, *getattr(node, "decorator_list", [])])
                source = "\n".join(lines[start - 1 : node.end_lineno])
                if self._is_new(name, source):
                    local = assigned_in(node.body) if isinstance(node, ast.FunctionDef) else set()
                    local |= {item.arg for item in ast.walk(node) if isinstance(item, ast.arg)}
                    for need in sorted(names_in(node) - local | names_in_defaults(node)):
                        yield from self.define(module, need)
                    yield source

    def _import(self, node: ast.Import | ast.ImportFrom, alias: ast.alias) -> Iterator[str]:
        if isinstance(node, ast.ImportFrom) and node.level and node.module:
            yield from self.define(node.module, alias.name)
            source = f"{alias.asname} = {alias.name}" if alias.asname else ""
        else:
            origin = f"from {node.module} " if isinstance(node, ast.ImportFrom) else ""
            source = f"{origin}import {ast.unparse(alias)}"
        if source and self._is_new(alias.asname or alias.name, source):
            yield source

    def _is_new(self, name: str, source: str) -> bool:
        new = self.shown.get(name) != source
        self.shown[name] = source
        return new


def in_scope(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    if not isinstance(node, (*_SCOPES, ast.ClassDef)):
        for child in ast.iter_child_nodes(node):
            yield from in_scope(child)


def assigned_in(statements: list[ast.stmt]) -> set[str]:
    nodes = [node for statement in statements for node in in_scope(statement)]
    names = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return names | {n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)}


def names_in_defaults(node: ast.AST) -> set[str]:
    """A function's defaults are read outside it, as in `def f(x, n=n)`."""
    if not isinstance(node, ast.FunctionDef):
        return set()
    return set().union(*map(names_in, filter(None, node.args.defaults + node.args.kw_defaults)))


def names_in(node: ast.AST) -> set[str]:
    return {item.id for item in ast.walk(node) if isinstance(item, ast.Name)}
