"""Marks given by a person. They are kept apart from the automatic ones, and laid over them."""

from pydantic import BaseModel

from .record import Automatic, PartResult, SubmissionResult


class HandMark(BaseModel):
    part: str
    score: float
    comment: str
    # What the marker saw. If any of it changes, the mark is stale: it stands, and is flagged.
    digest: str  # of the answer
    max_score: float
    automatic: float | None


def _why_stale(mark: HandMark, part: PartResult) -> str | None:
    if mark.digest != part.digest:
        return "The answer has changed since it was marked by hand."
    if mark.max_score != part.max_score:
        return (
            f"It was marked by hand out of {mark.max_score:g}, and is now worth {part.max_score:g}."
        )
    if mark.automatic != part.score:
        was, now = ("none" if s is None else f"{s:g}" for s in (mark.automatic, part.score))
        return f"The automatic mark was {was} when it was marked by hand, and is now {now}."
    return None


def apply_hand_marks(result: SubmissionResult, marks: list[HandMark]) -> SubmissionResult:
    parts = {part.name: part for part in result.parts}
    for mark in marks:
        if (part := parts.get(mark.part)) is None:
            continue
        part.stale = _why_stale(mark, part)
        if part.stale:
            result.warnings.append(f"`{part.name}`: {part.stale} Mark it again.")
        part.automatic = Automatic.model_validate(part, from_attributes=True)
        part.review = None
        part.status, part.score, part.feedback = (
            "marked",
            min(mark.score, part.max_score),
            # A provisional mark that is simply confirmed keeps its explanation.
            mark.comment or (part.feedback if mark.score == part.score else ""),
        )
    return result
