"""What the grader sends to a student's process.

The process answers with lines of JSON on a descriptor of its own:

    ["cell", index]                 this cell starts
    ["reading", name]               this variable is being read; null when that is over
    ["value", name, when, plain]    its value at "check", or at "end" if that is another
    ["error", {...}]                a cell raised
    ["skipped", command]            an install or a shell command was not run
    ["exhausted", what]             the cell used up "memory" or "disk"
    ["done", names]                 the end, with the names that the notebook defined
    ["fault", text]                 the process could not be set up
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..answers import Request
from ..limits import Limits


@dataclass(frozen=True)
class Job:
    cells: list[tuple[int, str]]  # index and source, without the cells that were lost
    requests: list[Request]
    scratch: str
    folder: str  # where the notebook lies, inside `scratch`
    limits: Limits

    def to_line(self) -> bytes:
        return json.dumps(self, default=vars).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes) -> "Job":
        data = json.loads(line)
        requests = [Request(**request) for request in data["requests"]]
        return cls(**data | {"requests": requests, "limits": Limits(**data["limits"])})


@dataclass(frozen=True)
class Work:
    """A submission's cells and files, from which each attempt's job is made."""

    cells: Sequence[str]
    files: Mapping[str, bytes] = field(default_factory=dict)  # by safe relative path
    folder: str = "."
