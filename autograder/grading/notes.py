"""What a student should know about how their notebook ran."""

from ..core.answers import is_missing
from ..core.marking.assignment import Assignment
from ..core.text import code, count, listed
from ..running.run import Run
from ..running.watch import OUT_OF_TIME
from ..submissions.notebooks import Cell, Notebook

_MOST_LISTED = 5
_AFRESH = (
    "Grading starts afresh and runs the cells from top to bottom; “Restart and run all” shows "
    "you the same."
)
_LIMITED = (
    "It may work on your own machine: in grading there is no keyboard, network or second "
    "process, and only the files that you submit and the packages that are installed there."
)


def run_notes(run: Run, notebook: Notebook) -> list[str]:
    cells = notebook.code
    notes = []
    if run.errors:
        first = run.errors[0]
        others = (
            f" {count(len(run.errors) - 1, 'later cell')} failed too." if run.errors[1:] else ""
        )
        notes.append(f"{_place(cells, first.cell, first.line)} raised {first.summary}.{others}")
        early = [e.name for e in run.errors if e.type == "NameError" and e.name in run.names]
        order = (
            f"{code(early[0])} is used above the cell that defines it. "
            if early and early[0]
            else ""
        )
        notes[-1] += f" {order}{_LIMITED if first.may_be_the_graders else _AFRESH}"
    stopped = [
        (index, reason) for index, reason in sorted(run.lost.items()) if reason != OUT_OF_TIME
    ]
    notes += [
        f"{_place(cells, i)} {reason}, so it was left out." for i, reason in stopped[:_MOST_LISTED]
    ]
    if stopped[_MOST_LISTED:]:
        notes.append(f"{count(len(stopped) - _MOST_LISTED, 'more cell')} had to be left out.")
    if late := [index for index, reason in run.lost.items() if reason == OUT_OF_TIME]:
        notes.append(
            f"The notebook ran out of time. {_place(cells, min(late))} and the cells after it "
            "were left out."
        )
    if run.skipped:
        commands = listed([code(command, 60) for command in run.skipped[:_MOST_LISTED]])
        notes.append(f"Installs and most shell commands are skipped in grading: {commands}.")
    return notes


def missing_modules(run: Run) -> list[str]:
    names = {e.name for e in run.errors if e.type == "ModuleNotFoundError"}
    return sorted(name for name in names if name)


def handout_notes(
    assignment: Assignment, run: Run, notebook: Notebook, untouched: set[str]
) -> list[str]:
    started_from, _ = notebook.stamp()
    if started_from not in (None, assignment.name):
        return [
            f"This notebook is for another assignment, {code(started_from or '')}, and was "
            f"graded as `{assignment.name}`."
        ]
    names = [part.name for _, part in assignment.parts() if not part.by_hand]
    blank = ["No answer is filled in: this looks like the untouched handout."]
    if assignment.source or any(part.tests for _, part in assignment.parts()):
        return blank if names and untouched.issuperset(names) else []
    if not names or not all(is_missing(run.answers.get(name)) for name in names):
        return []
    if set(names) <= set(run.names):
        return blank
    return [f"No answer to `{assignment.name}` was found. This may be for another assignment."]


def _place(cells: list[Cell], index: int, line: int | None = None) -> str:
    cell = cells[index]
    if cell.line is not None:
        return f"Line {cell.line + (line or 1) - 1}"
    lines = [text for text in cell.source.split("\n") if text.strip()] or [""]
    opening = next((text for text in lines if not text.startswith("#")), lines[0])
    return f"Code cell {index + 1} ({code(opening, 40)})" + (f", line {line}," if line else "")
