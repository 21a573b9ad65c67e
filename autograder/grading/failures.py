"""Cells that fail in grading, and may have worked for the student."""

import re

from ..core.text import code, one_line
from ..running.run import CellError, Run
from ..submissions.code import Code

# These follow from another failure, or fail on every machine.
_NO_CAUSE = ("NameError", "SyntaxError", "IndentationError")
_GONE = re.compile(r"AttributeError: (`np\.\w+` was removed|module \S+ has no attribute '\w+')")


def may_have_worked(error: CellError, notebook: Code) -> bool:
    """The saved notebook shows it run with no error, or it needs what grading does not have."""
    if error.type == "NotImplementedError" and not error.message:  # a template's stub
        return False
    cell = notebook.cells[error.cell]
    has_run = cell.count is not None and not cell.saved_errors and "Syntax" not in error.type
    return has_run or error.may_be_the_graders


def failure_behind(name: str, run: Run, notebook: Code) -> str:
    """How such a cell failed that this answer needs, or that calls it; empty if none did."""
    raised = repr(run.answers.get(name))
    if gone := _GONE.search(raised):
        return f"Calling it raised {code(gone[0])}."
    if not (run.errors or run.lost):
        return ""
    needed = notebook.behind(name) if notebook.answering(name) else []
    own = [error for error in run.errors if any(s.cell == error.cell for s in needed)]
    for cell in (cell for cell in sorted(run.lost) if any(s.cell == cell for s in needed)):
        return f"Code cell {cell + 1}, which it needs, {run.lost[cell]}."
    for error in (error for error in run.errors if may_have_worked(error, notebook)):
        unrun = [s for s in notebook.statements if s.cell == error.cell and s.reaches(error.line)]
        # A failed `import *` defines no name to trace.
        lacks_a_name = "NameError" in (raised + repr([other.type for other in own]))
        is_needed = any(s in needed or ("*" in s.assigns and lacks_a_name) for s in unrun)
        is_called = f"'{error.type}: " in raised and any(name in s.uses for s in unrun)
        if is_needed or is_called:
            return f"Code cell {error.cell + 1} raised {error.summary}."
    if own and run.skipped:
        return f"Code cell {own[0].cell + 1} raised an error, after a shell command was skipped."
    return ""


def causes(run: Run, notebook: Code) -> list[str]:
    """What made them fail, in words that are the same for each student whom it hit."""
    errors = [e for e in run.errors if e.type not in (*_NO_CAUSE, "ModuleNotFoundError")]
    first = [error for error in errors if may_have_worked(error, notebook)][:1]
    found = [f"{error.type}: {error.message}" for error in first]
    in_a_call = [gone[0] for gone in _GONE.finditer(repr(run.answers))]
    return [one_line(cause, 120) for cause in found or in_a_call[:1]]
