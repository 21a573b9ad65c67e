"""The mark for one part."""

from dataclasses import dataclass
from typing import Any, Literal

from ..spec.model import Part

Status = Literal[
    "correct",
    "follow_through",
    "partial",
    "incorrect",
    "malformed",
    "missing",
    "undecided",
    "pending",
    "marked",
]


@dataclass(frozen=True)
class Mark:
    """The outcome for one part. `feedback` is for the student, and never holds the right value."""

    part: Part
    status: Status
    credit: float | None  # the share of the points; None until a person decides
    feedback: str
    mistake: str | None = None  # the declared mistake that it is
    slip: str | None = None  # the generic slip that it has
    review: str | None = None  # why a person should look; the mark is provisional until then
    shown: str = ""
    latex: str = ""
    value: Any = None  # the answer as its kind read it
    # Whether later parts may build on it where it leaves the key, as in a replay.
    is_carried: bool = False
    by_replay: bool = False

    @property
    def score(self) -> float | None:
        return None if self.credit is None else round(self.credit * self.part.points, 4)

    @property
    def loses_points(self) -> bool:
        return self.credit is not None and self.credit < 1
