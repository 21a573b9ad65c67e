"""What the grader sends to a student's process.

The process answers with lines of JSON on a descriptor of its own:

    ["cell", index]                      this cell starts
    ["reading", name]                    this variable is being read; null when that is over
    ["value", name, plain, step, fresh]  one of its values: see `core.answers.readings`
    ["shown", name, plain]               what was printed or displayed in place of a value
    ["check", exercise, step]            the notebook checks this exercise
    ["error", {...}]                     a cell raised
    ["skipped", command]                 an install or a shell command was not run
    ["exhausted", what]                  the cell used up "memory" or "disk"
    ["ask", name]                        in a replay: wait for this part's right value
    ["ask", name, reply]                 in an exam: wait for the next request of this test
    ["done", names]                      the end, with the names that the notebook defined
    ["fault", text]                      the process could not be set up
"""

import functools
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..core.answers import Request, Step
from ..core.limits import Limits
from .compiled import packed_cells


@dataclass(frozen=True)
class Pause:
    """Where a replay reads an answer, and whether it then asks for the right one."""

    step: Step
    name: str
    replace: bool


@dataclass(frozen=True)
class Job:
    """One attempt at a notebook. It holds nothing of the key."""

    cells: list[tuple[int, str]]  # index and source, without the cells that were lost
    requests: list[Request]
    scratch: str
    folder: str  # where the notebook lies, inside `scratch`
    limits: Limits
    pauses: list[Pause] = field(default_factory=list)  # A job that has any is a replay.
    is_script: bool = False
    reports_at_once: bool = False  # in a replay, before any value has been replaced
    stands: list[tuple[int, str]] = field(default_factory=list)  # An exam's: a cell, and a name.
    is_tester: bool = False  # It runs tests, and no cell.
    compiled: dict[int, bytes] = field(default_factory=dict)  # `Cell.packed`, by index

    def to_bytes(self) -> bytes:
        """Pickled, which is safe in this direction only."""
        return pickle.dumps(self)


@dataclass(frozen=True)
class Work:
    """A submission's cells and files, from which each attempt's job is made."""

    cells: Sequence[str]
    files: Mapping[str, bytes] = field(default_factory=dict)  # by safe relative path
    folder: str = "."
    is_script: bool = False

    @functools.cached_property
    def compiled(self) -> dict[int, bytes]:
        """Ask for it before another thread does: some Pythons cannot parse in two at once."""
        return packed_cells(self.cells)
