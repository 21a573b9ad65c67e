"""Marks given by a person. They are kept apart from the automatic ones, and laid over them."""

import math
from collections.abc import Mapping, Sequence

from pydantic import BaseModel

from ..core.errors import closest
from ..core.text import listed, one_line
from ..identity.student import digest
from .record import Automatic, PartResult, RubricLine, SubmissionResult

_REWORDED = 0.85  # the likeness of two texts that differ by a typo or a word


class HandMark(BaseModel):
    """A person's mark for one part. It outranks the automatic one, and outlives a regrade."""

    part: str
    score: float
    comment: str
    # What the marker saw. If any of it changes, the mark is stale: it stands, and is flagged.
    digest: str  # of the answer
    max_score: float
    automatic: float | None
    ticks: dict[int, RubricLine] = {}  # by their places in the rubric
    added_ticks: list[RubricLine] = []  # of the items that markers have added
    marker: str = ""
    accepted: str = ""  # the automatic feedback, if the marker added nothing to it
    replies: list[str] = []  # to the student's questions about this part, in their order
    replaces: list[str] = []  # the `id` of each earlier mark that its marker saw and changed
    rivals: list["HandMark"] = []  # other markers' marks that disagree, until one is chosen
    for_other_work: list["HandMark"] = []  # the marks of this student's other answers to the part

    @property
    def id(self) -> str:
        # An empty field is left out, so that the ids that older versions stored still fit.
        unused = {name for name in ("added_ticks", "replies") if not getattr(self, name)}
        return digest(
            self.model_dump_json(exclude={"rivals", "for_other_work", "accepted", *unused})
        )

    @property
    def ticked(self) -> list[RubricLine]:
        return [*self.ticks.values(), *self.added_ticks]

    @property
    def lineage(self) -> list[str]:
        """The ids of this mark, its rivals and all that they replaced."""
        return [*self.replaces, self.id, *(id for rival in self.rivals for id in rival.lineage)]

    def judged(self, digest: str) -> "HandMark | None":
        """The mark that was given to the answer with this digest."""
        return next((mark for mark in (self, *self.for_other_work) if mark.digest == digest), None)

    def beside(self, digest: str) -> list["HandMark"]:
        """The marks of the student's other answers, which stay when this answer is marked."""
        marks = [self.model_copy(update={"for_other_work": []}), *self.for_other_work]
        return [mark for mark in marks if mark.digest != digest]

    def renewed(self, replaces: list[str], **changes: object) -> "HandMark":
        """The same mark as a later decision, which a merge then prefers to those it replaces."""
        rivals = [rival.renewed(replaces, **changes) for rival in self.rivals]
        return self.model_copy(update={**changes, "replaces": replaces, "rivals": rivals})

    @property
    def summary(self) -> str:
        added = [f"'{one_line(item.text, 30)}'" for item in self.added_ticks]
        items = listed([*(str(place + 1) for place in self.ticks), *added])
        ticked = f" (rubric item {items})" if items else ""
        return f"{self.score:g}{ticked} from {self.marker or 'an unnamed marker'}"


def ticks_today(mark: HandMark, rubric: list[RubricLine]) -> list[RubricLine] | None:
    """The ticked items as today's rubric has them; None if one is gone.

    An item is found by its words, or at its old place by its points or by nearly its words.
    """
    by_text = {item.text: item for item in rubric}
    found = []
    for place, ticked in mark.ticks.items():
        reworded = [
            item
            for item in rubric[place : place + 1]
            if item.points == ticked.points or closest(ticked.text, [item.text], _REWORDED)
        ]
        if not (item := by_text.get(ticked.text) or next(iter(reworded), None)) or item in found:
            return None
        found.append(item)
    return found


def _why_stale(mark: HandMark, part: PartResult, is_by_ticks: bool) -> str | None:
    if mark.rivals:
        return f"Its markers disagree: {listed([m.summary for m in (mark, *mark.rivals)])}."
    if mark.digest != part.digest:
        return (
            "The answer has changed since it was marked by hand, or another of its values counts."
        )
    if mark.max_score != part.max_score and not is_by_ticks:
        return (
            f"It was marked by hand out of {mark.max_score:g}, and is now worth {part.max_score:g}."
        )
    if mark.automatic != part.score and not (is_by_ticks and mark.max_score != part.max_score):
        was, now = ("none" if s is None else f"{s:g}" for s in (mark.automatic, part.score))
        return f"The automatic mark was {was} when it was marked by hand, and is now {now}."
    return None


def apply_hand_mark(latest: HandMark, part: PartResult) -> None:
    """Lay over the part the mark of this very answer, or else the latest, flagged as stale.

    A score that was the sum of its ticks follows any change in those items' points.
    """
    mark = latest.judged(part.digest) or latest
    then = list(mark.ticks.values())
    ticks = ticks_today(mark, part.rubric) if part.rubric else then
    added = sum(item.points for item in mark.added_ticks)
    total = added + sum(item.points for item in then)
    # Added items can take the sum out of the part's range, where the page stops it.
    is_sum = math.isclose(mark.score, min(max(0, total), mark.max_score), abs_tol=1e-3)
    adjustment = added + (0 if is_sum and added else mark.score - total)
    is_by_ticks = bool(ticks) and is_sum
    part.stale = _why_stale(mark, part, is_by_ticks)
    if ticks is None:
        part.stale, ticks = part.stale or "An item that was ticked has left the rubric.", then
    score = round(max(0, adjustment + sum(item.points for item in ticks)), 4)
    part.automatic = Automatic.model_validate(part, from_attributes=True)
    # A provisional mark that is simply confirmed keeps its explanation.
    accepted = mark.accepted if (mark.score, mark.digest) == (mark.automatic, part.digest) else ""
    part.feedback = mark.comment or (part.feedback if mark.score == part.score else accepted)
    is_own = part.feedback not in ("", accepted, part.automatic.feedback)
    part.is_comment = is_own or (part.is_comment and part.feedback == part.automatic.feedback)
    part.status, part.score, part.review = "marked", min(score, part.max_score), None
    part.ticks = [*ticks, *mark.added_ticks]
    part.marker, part.unexplained = mark.marker or None, False


def note_open_questions(
    result: SubmissionResult, questions: Mapping[str, list[str]], marks: Sequence[HandMark]
) -> None:
    """A question is open until a hand mark is given after it, and again if that is undone."""
    answered = {mark.part: len(mark.replies) for mark in marks}
    for part in result.parts:
        if len(asked := questions.get(part.name, [])) > answered.get(part.name, 0):
            part.asked = None if part.is_overruled else asked[-1]
