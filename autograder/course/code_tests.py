"""Fill in what each of a spec's tests of code needs."""

import dataclasses

from ..core.python_code import parse_cell
from ..core.spec.model import CodeTest, Part
from ..markers import HANDOUT_IMPORTS
from ..submissions.needs import Needs


def with_needs(part: Part, earlier: list[Part]) -> list[CodeTest]:
    """If one must run beside the student's code, all do, since they share their variables."""
    for number, test in enumerate(part.tests, 1):
        if parse_cell(test.code) is None:
            raise ValueError(f"test {number} is not valid Python. Correct it.")
    tests = _analysed(part.tests, [*earlier, part])
    if reason := next((test.beside for test in tests if test.beside), ""):
        tests = _analysed([dataclasses.replace(t, beside=reason) for t in tests], [*earlier, part])
    return tests


def _analysed(tests: list[CodeTest], parts: list[Part]) -> list[CodeTest]:
    needs = Needs([part.name for part in parts])
    needs.add_cell("\n".join(HANDOUT_IMPORTS), is_solution=False)
    for cell in (cell for part in parts for cell in part.before):
        needs.add_cell(cell.code, is_solution=False)
    return list(map(needs.of_test, tests))
