"""A source notebook as it is read, whatever its markup."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ..core.spec.model import CodeTest, CourseSettings, RubricItem

Role = Literal["given", "solution", "test"]


@dataclass
class SourceCell:
    number: int  # its place in the source, from 1, for messages
    is_code: bool
    role: Role
    text: str  # as the instructor runs or reads it, without markup
    handed_out: str | None  # as the student gets it; None if they do not
    question: str = ""  # the `name` of the one that it belongs to
    part: str = ""  # for a test, or a cell that a person marks: the `name` of its part
    id: str = ""  # what the original tool knows it by in a student's notebook
    is_locked: bool = False  # The original tool puts it back as it was handed out.


@dataclass
class SourcePart:
    """One mark: by its `tests`, by its `header`'s kind, or else by hand."""

    name: str  # a Python name, unique in the notebook
    label: str  # as the original tool calls it
    points: float
    tests: list[CodeTest] = field(default_factory=list)
    all_tests: bool = False
    rubric: list[RubricItem] = field(default_factory=list)
    header: dict[str, Any] = field(default_factory=dict)  # the keys of a spec that it is given


@dataclass
class Question:
    """Solution cells, with the parts that mark them."""

    name: str  # a Python name, unique in the notebook
    title: str
    prompt: str
    parts: list[SourcePart]


@dataclass
class Source:
    name: str  # the file's, without its ending
    tool: Literal["otter", "nbgrader"]
    title: str
    cells: list[SourceCell]
    questions: list[Question]
    handout: dict[str, Any]  # the student's notebook, as JSON
    files: dict[str, bytes] = field(default_factory=dict)  # that are handed out beside it
    private_files: dict[str, bytes] = field(default_factory=dict)  # that only grading has
    # Otter's seeds: one that is set before each cell, or the value of a variable in grading.
    seed: int | None = None
    seed_variable: str = ""
    settings: CourseSettings = field(default_factory=CourseSettings)
