"""Run one test of code in a namespace. The grader and a student's check both use this."""

import ast
import builtins
import contextlib
import io
import numbers
import re
import traceback
from collections.abc import Iterator, Mapping
from typing import Any, TypedDict

_FILE = "<test>"
_WRAPPED = re.compile(r"\bnp\.(?:(True|False)_|\w+\d+\(([^()]*)\)|str_\(('[^']*')\))")


class Outcome(TypedDict):
    passed: bool
    points: float | None  # the number that it ended in, if it ended in one
    error: str  # the type of what stopped it
    line: int  # of the test, from 1; 0 if no one line is at fault
    detail: str  # It may hold anything that the student's code has seen.


class Keyboard:
    """In place of `input`. It prints nothing, so that a prompt is no part of the output."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = list(lines)

    def __call__(self, prompt: object = "") -> str:
        if not self.lines:
            raise EOFError("no more input is typed")
        return self.lines.pop(0)


@contextlib.contextmanager
def console(typed: list[str]) -> Iterator[tuple[io.StringIO, Keyboard]]:
    """What is printed meanwhile is gathered, and `input()` gives these lines."""
    printed, keyboard, real = io.StringIO(), Keyboard(typed), builtins.input
    builtins.input = keyboard
    try:
        with contextlib.redirect_stdout(printed):
            yield printed, keyboard
    finally:
        builtins.input = real


def run_test(test: Mapping[str, Any], namespace: dict[str, Any]) -> Outcome:
    """`test` has the fields of a `CodeTest`. It passes only if it runs to its end, or raises
    what it must.
    """
    wanted = test.get("raises")
    try:
        with console(test["typed"]) as (printed, _):
            value = _last_value(test["code"], namespace)
        shown = printed.getvalue() + (
            repr(value) if test["output"] is not None and value is not None else ""
        )
    except BaseException as error:
        if isinstance(error, MemoryError | KeyboardInterrupt):
            raise
        if wanted in [kind.__name__ for kind in type(error).__mro__]:
            return _outcome(True)
        lines = [
            n for f, n in traceback.walk_tb(error.__traceback__) if f.f_code.co_filename == _FILE
        ]
        return _outcome(False, type(error).__name__, lines[0] if lines else 0, _message(error))
    if wanted:
        return _outcome(False, detail=f"It did not raise {wanted}.")
    if test["output"] is not None and _plain(shown) != _plain(test["output"]):
        return _outcome(False, detail=f"It gave {shown[:300]!r}.")
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    return _outcome(True, points=float(value) if is_number else None)


def _outcome(
    passed: bool, error: str = "", line: int = 0, detail: str = "", points: float | None = None
) -> Outcome:
    return {"passed": passed, "points": points, "error": error, "line": line, "detail": detail}


def _last_value(code: str, namespace: dict[str, Any]) -> Any:
    module = ast.parse(code)
    last = module.body[-1] if module.body else None
    if not isinstance(last, ast.Expr) or code.rstrip().endswith(";"):
        exec(compile(module, _FILE, "exec"), namespace)
        return None
    exec(compile(ast.Module(module.body[:-1], []), _FILE, "exec"), namespace)
    return eval(compile(ast.Expression(last.value), _FILE, "eval"), namespace)


def _message(error: BaseException) -> str:
    try:
        return str(error)[:300]
    except Exception:
        return ""


def _plain(output: str) -> list[str]:
    """NumPy 2 shows `np.True_` and `np.float64(0.5)` where Python and NumPy 1 show the value."""
    bare = _WRAPPED.sub(lambda found: found[found.lastindex or 0], output)
    return [line.rstrip() for line in bare.strip().split("\n")]
