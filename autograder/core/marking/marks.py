"""The mark for one part. All that is said of it derives from its steps."""

import enum
import functools
from dataclasses import dataclass
from typing import Any, Literal

from ..answers import Plain
from ..spec.model import Part
from .evidence import Position
from .rules import Step, credit_of, slip_in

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
_OF_NO_CREDIT: tuple[Status, ...] = ("missing", "malformed")
_FOLLOWING = {"follow_through", "replay", "repeated_error", "unconfirmed"}


class Work(enum.IntEnum):
    """What lies behind an answer, and so how far later parts may build on it."""

    NONE = 0  # a blank, a constant, a round guess
    MADE_UP = 1  # typed in and wrong, with the steps before it left out
    TYPED = 2  # typed in and wrong, after the steps that lead to it
    WORKED = 3


@dataclass(frozen=True)
class Mark:
    part: Part
    steps: tuple[Step, ...]  # of the offer that won, and then the doubts
    refused: tuple[Step, ...] = ()  # a better offer, and the cap that took it away
    raw: Plain = None  # the answer that was marked, as it was given
    position: Position | None = None  # where it was given
    value: Any = None  # as its kind read it; None if it could not
    shown: str = ""
    latex: str = ""
    mistake: str | None = None  # the declared mistake that it is
    work: Work = Work.NONE
    is_computed: bool = False  # by code, and not just typed in
    is_rounded: bool = False  # right, but far enough from the key for the difference to grow
    checked: str = ""  # for the student, if no rule knows the cause: what was tried

    def has(self, *rules: str) -> bool:
        return any(step.rule in rules for step in self.steps)

    @functools.cached_property
    def credit(self) -> float | None:
        """The share of the points; None until a person decides."""
        return None if self.has("by_hand", "undecided") else credit_of(self.steps)

    @property
    def score(self) -> float | None:
        return None if self.credit is None else round(self.credit * self.part.points, 4)

    @property
    def is_at_fault(self) -> bool:
        """It loses points, and not merely by following from an earlier error."""
        return self.credit is not None and self.credit < 1 and self.status != "follow_through"

    @property
    def slip(self) -> str | None:
        return slip_in(self.steps)

    @functools.cached_property
    def status(self) -> Status:
        if self.credit is None:
            return "pending" if self.part.by_hand else "undecided"
        if not self.credit:
            found = [status for status in _OF_NO_CREDIT if self.has(status)]
            return found[0] if found else "incorrect"
        if self.steps[0].rule in _FOLLOWING and not self.slip:
            return "follow_through"
        return "correct" if self.credit == 1 else "partial"

    @property
    def review(self) -> str | None:
        """Why a person should look. The mark is provisional until then."""
        doubts = [step.doubt for step in (*self.refused[-1:], *self.steps) if step.doubt]
        return " ".join(dict.fromkeys(doubts)) or None

    @property
    def has_known_cause(self) -> bool:
        return bool(self.mistake or self.slip) or self.has("lacking")

    @property
    def is_unexplained(self) -> bool:
        """It shows work and lost marks, no rule knows why, and no person has been asked."""
        is_open = self.is_at_fault and not (self.has_known_cause or self.review)
        return is_open and bool(self.work or self.is_computed) and self.part.kind != "choice"

    @property
    def is_carried(self) -> bool:
        """Whether later parts may build on it where it leaves the key, as in a replay."""
        is_wrong = self.status not in ("correct", "missing", "undecided") or bool(self.mistake)
        return self.is_rounded or (is_wrong and self.work > Work.NONE)

    @property
    def feedback(self) -> str:
        """For the student. It never holds the right value."""
        words = [step.words for step in (*self.steps, *self.refused[-1:])]
        if self.status == "follow_through":
            share = "full" if self.credit == 1 else f"{self.credit:.0%}"
            words = ["This is not the right value.", *words, f"So it earns {share} credit."]
        elif self.status in ("partial", "incorrect"):
            words = ["The value is right." if text == "Correct." else text for text in words]
            verdict = "No credit." if self.has("right") else "Not right."
            words.insert(0, "Partly right." if self.credit else verdict)
            words.append(self.checked)
            if self.part.hint and not self.has_known_cause:
                words.append(f"A general tip for this part: {self.part.hint}")
        return " ".join(filter(None, words))
