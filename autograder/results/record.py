"""A submission's result, as docs/reference.md describes it."""

import json
from typing import Any, Literal

from pydantic import BaseModel, Field, computed_field

from ..core.marking.comparing.ways import bare
from ..core.marking.marks import Status
from ..identity.student import Student, Traces, digest
from ..submissions.sender import Sender

RESULTS_FORMAT = 1
# Kept in the store for the pages, and left out of results.json.
_PRIVATE_OF_A_PART = """figure digest latex rubric earlier_share is_overruled is_unread way method
    cell own_cells""".split()
_PRIVATE: Any = {
    "notes": True,
    "traces": True,
    "notebook": True,
    "attempt": True,
    "is_for_another": True,
    "parts": {"__all__": set(_PRIVATE_OF_A_PART)},
}


def _total(scores: list[float]) -> float:
    return round(sum(scores), 4)


class Automatic(BaseModel):
    """What the grader said of a part that a person has marked since."""

    status: Status
    score: float | None
    feedback: str
    review: str | None = None
    unexplained: bool = False


class Way(BaseModel):
    """How an answer went wrong. With no `answer`, its `scope` alone names its group."""

    scope: str  # only answers of one scope are compared
    answer: Any = None


def scope_of(right: Any) -> str:
    """A digest of the right value. Wrong answers are compared only where that is the same."""
    return digest(json.dumps(bare(right)))


class Lateness(BaseModel):
    submitted: str
    due: str
    days: int
    percent: float


class RubricLine(BaseModel):
    text: str
    points: float


class StepRecord(BaseModel):
    """One rule as it applied. `credit` is the share of the points so far; None for a doubt."""

    rule: str
    credit: float | None
    words: str = ""
    doubt: str = ""
    refused: bool = False  # It belongs to an offer that a cap took away.


class AttemptEntry(BaseModel):
    number: int  # from 1, the oldest first
    file: str
    time: str | None  # when it was submitted, as its source wrote that
    status: str
    score: float | None
    counts: bool


class CellComment(BaseModel):
    """One marker's remark on one cell of an attempt. Empty text takes it back."""

    cell: int  # its place among the kept cells, from 0
    text: str
    marker: str = ""
    version: int = 0  # It rises with each change, so that a merge takes the later one.


class PartResult(BaseModel):
    """One part's mark. A `score` of None waits for a person, and is never shown as 0."""

    exercise: str
    name: str
    label: str = ""  # what the handout calls it, such as 4(b)
    status: Status
    score: float | None
    max_score: float
    bonus: bool = False  # Its points are not in the maximum.
    feedback: str
    is_comment: bool = False  # `feedback` is a person's plain text, and not the grader's Markdown
    adjusted: str | None = None  # what was decided for the whole class, in words
    is_overruled: bool = False  # by that, so that no mark of it counts
    earlier_share: float | None = None  # the most that it earned before a regrade, if that is more
    written: bool = False
    raw: str = ""  # the answer as it was given
    answer: str = ""  # as it was read
    steps: list[StepRecord] = Field(default_factory=list)  # of the automatic mark
    outside: str = ""  # text just outside the marks of a written answer
    mistake: str | None = None
    slip: str | None = None
    review: str | None = None  # why a person should look at this provisional mark
    unexplained: bool = False  # it shows work and lost marks, and no rule knows why
    group: str | None = None  # the same for all who lost marks in the same way
    by_group: bool = False  # a person's judgement of that group gives its mark
    is_unread: bool = False
    own_cells: list[int] = Field(default_factory=list)  # code cells, if no variable is its answer
    method: str = ""  # a digest of its code, if it lost marks
    way: Way | None = None  # until it has its group
    replayed: bool = False  # its credit comes from a replay
    automatic: Automatic | None = None
    stale: str | None = None  # why a hand mark needs another look
    asked: str | None = None  # the student's question about this mark, until it is answered
    ticks: list[RubricLine] = Field(default_factory=list)  # the items that a person has ticked
    marker: str | None = None  # who that was
    rubric: list[RubricLine] = Field(default_factory=list)
    cell: int | None = None  # the place, among the kept cells, of the one that it concerns
    latex: str = ""  # the answer, typeset
    figure: str | None = None  # a PNG, in base 64
    digest: str = ""  # of the answer, so that a hand mark notices a change

    @property
    def has_own_hand_mark(self) -> bool:
        """Whether a person marked this very answer, and not only its group."""
        return bool(self.automatic) and not self.by_group

    @property
    def is_open(self) -> bool:
        return self.score is None

    @property
    def needs_a_person(self) -> bool:
        return self.is_open or bool(self.review or self.stale or self.asked)


class SubmissionResult(BaseModel):
    """What every renderer is fed. Unless it is `graded`, it has no parts and no score."""

    student: str
    file: str
    status: Literal["graded", "unreadable", "error"]
    key: str = ""
    name: str | None = None
    ids: list[str] = []
    members: list[str] = []  # of a group
    sender: Sender | None = None
    late: Lateness | None = None
    student_id: str | None = None  # as typed in a notebook with variants
    variant: int | None = None  # counted from 1
    warnings: list[str] = []
    notes: list[str] = []  # the warnings that the student is shown
    missing_modules: list[str] = []
    failures: list[str] = []  # errors in cells that may have worked for the student
    engine: str = ""  # the version that made the marks
    parts: list[PartResult] = []
    attempts: list[AttemptEntry] = []
    documents: list[str] = []  # the photos and PDFs of all the attempts
    cell_comments: list[CellComment] = []
    is_for_another: bool = False  # It began as the handout of another assignment.
    attempt: str = ""  # the id of the one that this is the result of
    traces: Traces = Traces()
    notebook: str = ""  # the digest under which the store keeps it
    # On its way to the store only: the notebook as it is kept, and what copies are found by.
    to_keep: tuple[str, str] | None = Field(default=None, exclude=True)

    def belongs_to(self, student: Student) -> None:
        self.key, self.student, self.name = student.key, student.label, student.name
        self.ids = student.ids
        self.members = [person.label for person in student.people] if student.is_group else []
        self.warnings += student.warnings

    def _if_graded(self, scores: list[float]) -> float | None:
        return _total(scores) if self.status == "graded" else None

    @computed_field
    @property
    def score(self) -> float | None:
        return self._if_graded([self.raw_score or 0, -(self.penalty or 0)])

    @computed_field
    @property
    def raw_score(self) -> float | None:
        return self._if_graded([part.score or 0 for part in self.parts])

    @computed_field
    @property
    def penalty(self) -> float | None:
        return self._if_graded(
            [(self.raw_score or 0) * self.late.percent / 100] if self.late else []
        )

    @computed_field
    @property
    def max_score(self) -> float | None:
        """The points so far. A written part joins once marked, so that it never reads as 0."""
        return self._if_graded(
            [p.max_score for p in self.parts if not (p.bonus or p.written and p.is_open)]
        )

    @computed_field
    @property
    def auto_score(self) -> float | None:
        return self._if_graded([part.score or 0 for part in self.parts if not part.written])

    @computed_field
    @property
    def auto_max_score(self) -> float | None:
        return self._if_graded([p.max_score for p in self.parts if not (p.written or p.bonus)])

    @computed_field
    @property
    def pending_points(self) -> float | None:
        return self._if_graded([part.max_score for part in self.parts if part.is_open])

    def note(self, *notes: str) -> None:
        """Tell both the student and the instructor."""
        self.notes += notes
        self.warnings += notes

    def public_json(self) -> str:
        return self.model_dump_json(exclude=_PRIVATE)
