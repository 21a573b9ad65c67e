"""Turn a solution function into the cells of a worked solution that needs no other file."""

import ast
import textwrap

from ..core.marking.assignment import Assignment
from ..core.spec.model import Part
from ..course.definitions import Definitions, assigned_in, in_scope, names_in, names_in_defaults
from ..course.rules import assigned_before
from ..markers import HANDOUT_IMPORTS
from .signatures import parameter_list, written_defaults


class Worked:
    """Cells are asked for in notebook order, so each helper is shown once, before its first use."""

    def __init__(self, assignment: Assignment) -> None:
        self._sources = assignment.solutions.sources
        self._definitions = Definitions(self._sources, HANDOUT_IMPORTS)
        self._taken = {request.name for request in assignment.requests()} | {
            "grader",
            *assignment.labels,
        }
        self._taken.update(*(exercise.domains for exercise in assignment.exercises))

    def pass_cells_of(self, part: Part) -> None:
        """What the cells above its prompt define must last, and may have replaced a helper."""
        for name in assigned_before(part):
            self._taken.add(name)
            self._definitions.shown.pop(name, None)

    def cells(self, module: str, name: str, part: Part | None) -> tuple[str, str, str]:
        """The explanation, the helpers that are new, and the code. With no part, it only draws."""
        module, function = self._definitions.function(module, name)
        explanation = ast.get_docstring(function) or ""
        body = function.body[1:] if explanation else function.body
        parameters = [argument.arg for argument in function.args.args + function.args.kwonlyargs]
        defaults = {n: ast.unparse(node) for n, node in written_defaults(function.args).items()}
        used = set().union(*map(names_in, body)) - {*parameters, *assigned_in(body)}
        used |= names_in_defaults(function)
        helpers = "\n\n\n".join(
            line for need in sorted(used) for line in self._definitions.define(module, need)
        )
        first = (
            (function.body[0].end_lineno or 0)
            if explanation
            else self._header_end(module, function)
        )
        lines = self._sources[module].split("\n")[first : function.end_lineno]
        block = "\n".join(lines).strip("\n")
        openings = (
            self._sources[module].split("\n")[s.lineno - 1].encode()[: s.col_offset] for s in body
        )
        if any(map(bytes.strip, openings)):  # A statement shares its line, as in a one-line `def`.
            block = textwrap.indent("\n".join(map(ast.unparse, body)), "    ")
        if part and (part.trials or part.tests):
            names = [*dict.fromkeys([*part.arguments, *defaults])]
            code = f"def {name}({parameter_list(names, defaults)}):\n{block}"
        elif not defaults and self._can_unwrap(body):
            code = _unwrapped(block, name if part else None)
        else:
            needed = [parameter for parameter in parameters if parameter not in defaults]
            call = f"solve_{name}({', '.join(needed)})"
            header = f"def solve_{name}({parameter_list([*needed, *defaults], defaults)}):"
            code = f"{header}\n{block}\n\n\n{f'{name} = ' if part else ''}{call}"
        if part and not part.trials and part.kind not in ("plot", "code"):
            code += f"\n{name}"
        return explanation, _tidy_imports(helpers), code

    def _header_end(self, module: str, function: ast.FunctionDef) -> int:
        """The body starts at the comments above its first statement."""
        lines = self._sources[module].split("\n")
        first = function.body[0].lineno - 1
        while lines[first - 1].lstrip().startswith("#"):
            first -= 1
        return first

    def _can_unwrap(self, body: list[ast.stmt]) -> bool:
        """Its local names become the notebook's, so they must not replace any that matter."""
        returns = [
            n for statement in body for n in in_scope(statement) if isinstance(n, ast.Return)
        ]
        clash = assigned_in(body) & (self._taken | self._definitions.shown.keys())
        return returns in ([], body[-1:]) and not clash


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
