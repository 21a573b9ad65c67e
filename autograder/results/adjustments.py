"""Remedies for a whole class. They are laid over the marks, which stay as they are beneath."""

from collections.abc import Mapping
from typing import Literal

from pydantic import BaseModel

from ..core.marking.assignment import Assignment
from .record import PartResult

Remedy = Literal["drop", "full", "higher"]
WORDS: dict[Remedy, str] = {
    "drop": "This part was dropped for the whole class, and is not in your total.",
    "full": "Everyone was given the points for this part.",
    "higher": "This part was marked again after a correction, and you keep your higher mark.",
}


class Adjustment(BaseModel):
    remedy: Remedy
    reason: str = ""

    @property
    def words(self) -> str:
        return f"{WORDS[self.remedy]} {self.reason}".strip()


def keep_higher(part: PartResult, adjustment: Adjustment) -> None:
    """Under the remedy "higher", raise an automatic mark to what it was before a regrade."""
    earlier = round((part.earlier_share or 0) * part.max_score, 4)
    if adjustment.remedy == "higher" and earlier > (part.score or 0):
        part.score, part.adjusted = earlier, adjustment.words
        part.review, part.unexplained = None, False


def overrule(part: PartResult, adjustment: Adjustment) -> None:
    """Drop it or give its points, whatever the grader or a marker said."""
    if adjustment.remedy == "higher":
        return
    part.max_score = part.max_score if adjustment.remedy == "full" else 0
    part.score, part.adjusted, part.is_overruled = part.max_score, adjustment.words, True
    part.review, part.stale, part.unexplained = None, None, False


def total_points(assignment: Assignment, adjustments: Mapping[str, Adjustment]) -> float:
    dropped = {name for name, adjustment in adjustments.items() if adjustment.remedy == "drop"}
    parts = (part for _, part in assignment.parts())
    return sum(part.points for part in parts if not (part.bonus or part.name in dropped))
