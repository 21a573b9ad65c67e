"""What a test of code needs, found by parsing: its setup, the student's names, and where to run."""

import ast
import builtins
import dataclasses
from collections.abc import Collection

from ..core.spec.model import CodeTest
from .names import binds, bound_by, needed_by, nodes, statements

# A test with one of these may pass on copies for the solution, and yet judge others differently.
_REACHES_IN = {
    *"globals locals vars dir eval exec get_ipython In Out inspect patch mock plt sys".split(),
    *"time timeit id gc open os pathlib Path".split(),
}


class Needs:
    """It is told a notebook's cells and tests in order, and so knows whose each name is.

    Imports, and the functions of cells that are handed out, are the instructor's: a test gets
    them afresh, whatever the student has done to them.
    """

    def __init__(self, answers: Collection[str] = ()) -> None:
        """`answers` are the student's, wherever else they are defined."""
        self._answers, self._students = set(answers), set(answers)
        self._definitions: dict[str, str] = {}
        self._star_imports: list[str] = []
        self._of_tests: dict[str, int] = {}  # for a name that a test bound last, its number
        self.rests_on: list[set[int]] = []  # for each test, the earlier ones whose names it uses

    def add_cell(self, code: str, is_solution: bool) -> None:
        for node in statements(code):
            text = ast.unparse(node)
            is_import = isinstance(node, ast.Import | ast.ImportFrom)
            is_helper = isinstance(node, ast.FunctionDef) and not is_solution
            if is_import and text.endswith("*"):
                self._star_imports.append(text)
            for name in binds(node):
                self._of_tests.pop(name, None)
                if is_import or (is_helper and name not in self._answers):
                    self._definitions[name] = text
                    self._students.discard(name)
                else:
                    self._definitions.pop(name, None)
                    self._students.add(name)

    def of_test(self, test: CodeTest) -> CodeTest:
        needed, setup = set(needed_by(test.code)), list[str]()
        waiting = sorted(needed)
        while waiting:
            if (text := self._definitions.get(waiting.pop())) and text not in setup:
                setup.append(text)
                waiting += sorted(needed_by(text) - needed)
                needed |= needed_by(text)
        self.rests_on.append({self._of_tests[name] for name in needed & self._of_tests.keys()})
        known = {*self._definitions, *self._of_tests, *vars(builtins)}
        reads = needed & self._students
        if not self._star_imports:  # With one, an unknown name may be the library's.
            reads |= needed - known
        beside = test.beside or self._why_beside(test.code, needed)
        for name in bound_by(test.code):
            self._definitions.pop(name, None)
            self._of_tests.pop(name, None)
            if beside:
                self._students.add(name)
            else:
                self._students.discard(name)
                self._of_tests[name] = len(self.rests_on) - 1
        # Imports come before the helpers whose defaults may use them.
        lines = [*self._star_imports, *sorted(setup, key=lambda text: "import " not in text[:60])]
        return dataclasses.replace(test, setup="\n".join(lines), reads=sorted(reads), beside=beside)

    def _why_beside(self, code: str, needed: set[str]) -> str:
        imported = {
            name
            for node in nodes(code)
            if isinstance(node, ast.Import | ast.ImportFrom)
            for alias in node.names
            for name in (alias.asname, *alias.name.split("."))
        }
        if found := sorted(_REACHES_IN & ((needed - self._students) | imported)):
            return f"it uses `{found[0]}`"
        for node in nodes(code):
            if isinstance(node, ast.Delete | ast.Global):
                return "it changes the student's variables"
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                return "it changes an attribute"
        return ""
