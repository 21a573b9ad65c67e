"""Marks given by a person. They are kept apart from the automatic ones, and laid over them."""

from dataclasses import dataclass

from .record import Automatic, SubmissionResult


@dataclass(frozen=True)
class HandMark:
    part: str
    score: float
    max_score: float  # what the part was worth when it was marked
    comment: str
    digest: str  # of the answer that was marked


def apply_hand_marks(result: SubmissionResult, marks: list[HandMark]) -> SubmissionResult:
    parts = {part.name: part for part in result.parts}
    for mark in marks:
        if (part := parts.get(mark.part)) is None:
            continue
        if mark.digest != part.digest:
            part.stale = "The answer has changed since it was marked by hand."
        elif mark.max_score != part.max_score:
            part.stale = (
                f"It was marked by hand out of {mark.max_score:g}, and is now worth "
                f"{part.max_score:g}."
            )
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
