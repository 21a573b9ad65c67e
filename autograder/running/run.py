"""What running a notebook produced. It is stored, so that regrading need not run it again."""

import json
import re
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from ..core.answers import Step
from ..core.answers.readings import Reading
from ..core.text import code

_OF_THE_GRADER = """
    PermissionError ModuleNotFoundError EOFError FileNotFoundError URLError ConnectionError gaierror
""".split()
_REFUSALS = re.compile("Operation not permitted|Permission denied|can't start new thread")


class CellError(BaseModel):
    model_config = ConfigDict(strict=True)

    cell: int
    line: int | None = Field(ge=0, lt=10**9)
    type: str = Field(max_length=100)
    message: str = Field(max_length=300)
    name: str | None = Field(max_length=100)  # the undefined name, or the missing module

    @property
    def may_be_the_graders(self) -> bool:
        """Whether the cell may well run on the student's own machine."""
        return self.type in _OF_THE_GRADER or bool(_REFUSALS.search(self.message))

    @property
    def summary(self) -> str:
        return code(f"{self.type}: {self.message}".rstrip(": "), 300)


class Run(BaseModel):
    """It depends on the notebook and the limits, and never on a right answer."""

    answers: dict[str, Any] = {}  # the plain data that counts, by name
    steps: dict[str, Step] = {}  # where each got that value
    others: dict[str, list[Reading]] = {}  # the values that do not count
    shown: dict[str, Any] = {}  # what was only printed or displayed, by the name that it lacks
    errors: list[CellError] = []
    lost: dict[int, str] = {}  # cells that were left out, and why
    skipped: list[str] = []
    names: list[str] = []
    not_enforced: list[str] = []
    # The answers that differ with the cells in the student's own order; None if that is untried.
    in_run_order: dict[str, Any] | None = None
    timed_out: bool = False  # in any cell or answer

    def was_reused(self, name: str) -> bool:
        """Whether the variable got another value after the one that counts."""
        return any(other.step >= self.steps[name] for other in self.others.get(name, []))

    # The standard library's JSON keeps NaN and infinity, which pydantic's would turn into null.
    def to_json(self) -> str:
        return json.dumps(vars(self), default=vars)

    @classmethod
    def from_json(cls, text: str) -> "Run":
        return cls.model_validate(json.loads(text))
