"""What the Python interface returns. docs/reference.md explains each field."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_TOTALS = "name status score max_score auto_score auto_max_score pending_points penalty".split()


@dataclass(frozen=True)
class Release:
    """Post `student`, which holds the `handout`. Keep `instructor` private."""

    folder: Path
    student: Path
    instructor: Path
    handout: Path


@dataclass(frozen=True, kw_only=True)
class PartMark:
    """One part of one submission. `score` is None while it waits for a person."""

    name: str
    exercise: str
    status: str
    score: float | None
    max_score: float
    feedback: str
    label: str = ""
    answer: str = ""
    mistake: str | None = None
    review: str | None = None
    stale: str | None = None
    raw: str = ""
    steps: list[dict[str, Any]] = field(default_factory=list, repr=False)
    unexplained: bool = False
    group: str | None = None
    bonus: bool = False
    adjusted: str | None = None


@dataclass(frozen=True, kw_only=True)
class StudentMarks:
    """One submission. Unless `status` is "graded", it has no parts and every score is None."""

    student: str
    file: str
    status: str
    score: float | None
    max_score: float | None
    auto_score: float | None
    auto_max_score: float | None
    pending_points: float | None
    penalty: float | None
    name: str | None = None
    ids: list[str] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    variant: int | None = None
    warnings: list[str] = field(default_factory=list)
    parts: dict[str, PartMark] = field(default_factory=dict, repr=False)
    attempts: list[dict[str, Any]] = field(default_factory=list, repr=False)


@dataclass(frozen=True)
class Similar:
    """Students who share what is rare in their class. It changes no mark."""

    students: list[str]
    why: str


@dataclass(frozen=True, kw_only=True)
class Results:
    """A class's marks, hand marks included, as they stood when they were read.

    `warnings` are about the class as a whole; each submission has its own.
    """

    folder: Path
    assignment: str
    submissions: dict[str, StudentMarks] = field(repr=False)
    similar: list[Similar]
    no_submission: list[str]
    no_student: list[str]
    warnings: list[str]

    def scores(self) -> "pandas.DataFrame":
        """A row for each student: totals, how many parts are `for_review`, and each part's score.

        What has no mark yet is NaN, never 0. A part that is named like a total is `part:NAME`.
        """
        import pandas

        own = [*_TOTALS, "for_review"]
        rows = [
            {total: getattr(marks, total) for total in _TOTALS}
            | {"for_review": sum(bool(p.review or p.stale) for p in marks.parts.values())}
            | {
                f"part:{name}" if name in own else name: part.score
                for name, part in marks.parts.items()
            }
            for marks in self.submissions.values()
        ]
        table = pandas.DataFrame(rows, pandas.Index(list(self.submissions), name="student"))
        return table.astype(dict.fromkeys(table.columns[2:].drop("for_review", "ignore"), float))


def student_marks(data: Mapping[str, Any]) -> StudentMarks:
    """From a submission of results.json."""
    parts = {part["name"]: PartMark(**_fields(PartMark, part)) for part in data["parts"]}
    return StudentMarks(**_fields(StudentMarks, {**data, "parts": parts}))


def _fields(shape: Any, data: Mapping[str, Any]) -> dict[str, Any]:
    return {item.name: data[item.name] for item in dataclasses.fields(shape) if item.name in data}
