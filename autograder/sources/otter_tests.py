"""Test cells, and what each is worth."""

import ast
import re
from dataclasses import dataclass
from numbers import Real

from ..core.spec.model import CodeTest
from .header import Header
from .otter_cells import Cell, joined
from .otter_guard import check_handed_out

_QUOTES = r"""(?:"{1,3}|'{3})"""
CONFIG_START = re.compile(rf"(?:\w+\s*=\s*)?{_QUOTES}\s*#\s*BEGIN\s*TEST\s*CONFIG", re.IGNORECASE)
_CONFIG_END = re.compile(rf"{_QUOTES};?\s*#\s*END\s*TEST\s*CONFIG", re.IGNORECASE)
_HIDDEN = re.compile(r"\s*#.*\bhidden\b", re.IGNORECASE)
_KEYS = {"hidden", "points", "name", "success_message", "failure_message"}
_ROUNDING = 1e-9


@dataclass(frozen=True)
class TestCell:
    cell: Cell
    code: str  # of an exception-based test, its function alone
    call: str  # of that function; empty for a doctest
    output: str | None
    is_hidden: bool
    points: float | None
    name: str
    success_message: str
    failure_message: str

    def as_code_test(self, name: str, points: float) -> CodeTest:
        return CodeTest(
            code=f"{self.code}\n\n{self.call}" if self.call else self.code,
            name=self.name or name,
            points=points,
            public=not self.is_hidden,
            message=self.failure_message,
            output=self.output,
        )


def read_test(cell: Cell, is_doctest: bool) -> TestCell:
    lines = cell.text.strip("\n").split("\n")
    if is_hidden := bool(_HIDDEN.match(lines[0])):
        lines = lines[1:]
    config = Header(cell.where, {})
    if lines and CONFIG_START.match(lines[0]):
        end = next((place for place, line in enumerate(lines) if _CONFIG_END.match(line)), None)
        if end is None:
            raise cell.fault("the test's config never ends. Add a line '\"\"\" # END TEST CONFIG'.")
        config = Header.parse(cell.where, "\n".join(lines[1:end]))
        config.allow_only(_KEYS)
        lines = lines[end + 1 :]
    code = "\n".join(lines).strip("\n")
    try:
        statements = ast.parse(code).body
    except (SyntaxError, ValueError) as error:
        raise cell.fault(f"this test is not plain Python ({error}). Correct it.") from None
    if not (is_hidden := config.flag("hidden", is_hidden)):
        check_handed_out(cell, code)
    code, call = (code, "") if is_doctest else _function_and_call(cell, statements)
    points = config.data.get("points")
    return TestCell(
        cell,
        code,
        call,
        _saved_output(cell) if is_doctest else None,
        is_hidden,
        None if points is None else as_points(points, config),
        config.text("name"),
        config.text("success_message"),
        config.text("failure_message"),
    )


def _function_and_call(cell: Cell, statements: list[ast.stmt]) -> tuple[str, str]:
    """A test's function, and a call that fills its parameters from the notebook, as in Otter."""
    if not 1 <= len(statements) <= 2 or not isinstance(function := statements[0], ast.FunctionDef):
        raise cell.fault(
            "with 'ok_format: false', a test is one function and at most a call of it. Move the "
            "rest into the function."
        )
    names = [argument.arg for argument in (*function.args.args, *function.args.kwonlyargs)]
    arguments = ", ".join(f"{name}={'globals()' if name == 'env' else name}" for name in names)
    return ast.unparse(function), f"{function.name}({arguments})"


def _saved_output(cell: Cell) -> str:
    """The output that a doctest expects: what was saved, without warnings or pictures."""
    pieces, outputs = [], cell.saved.get("outputs")
    for output in outputs if isinstance(outputs, list) else []:
        if not isinstance(output, dict):
            continue
        if output.get("output_type") == "stream" and output.get("name") != "stderr":
            pieces.append(joined(output.get("text")))
        elif output.get("output_type") == "execute_result" and isinstance(output.get("data"), dict):
            pieces.append(joined(output["data"].get("text/plain")))
    return "".join(pieces).rstrip("\n")


def as_points(value: object, header: Header) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < 1e9:
        raise header.fault(f"'points' is {value!r:.40}. Give a number of 0 or more.")
    return float(value)


def points_of(tests: list[TestCell], header: Header) -> list[float]:
    """Each test's points. Those that state none share what the question has left.

    If the question states none either, that is one point, or none if any test has points.
    """
    stated, total = [test.points for test in tests], header.data.get("points")
    if isinstance(total, list):
        if len(total) != len(tests):
            raise header.fault(
                f"'points' lists {len(total)} values for {len(tests)} tests. Give one for each."
            )
        stated, total = [None if item is None else as_points(item, header) for item in total], None
    elif isinstance(total, dict):
        header.section("points").allow_only({"each"})
        total = as_points(total.get("each", 1), header) * len(tests)
    taken = sum(points for points in stated if points is not None)
    left = (0.0 if taken else 1.0) if total is None else as_points(total, header) - taken
    if left < -_ROUNDING:
        raise header.fault(
            f"its tests are worth {taken:g} points, which is more than its own {taken + left:g}. "
            "Raise its 'points', or remove that line."
        )
    return [max(left, 0) / stated.count(None) if points is None else points for points in stated]
