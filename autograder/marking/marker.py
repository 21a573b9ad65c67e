"""Mark one exercise: the key first, then follow-through, then the known mistakes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..answers import Plain, is_missing, tagged
from ..errors import Malformed, Undecided
from ..limits import DEFAULT_LIMITS, Limits
from ..spec.model import Part
from ..text import code, listed
from .deadline import deadline
from .key import Key, Outcome
from .kinds import KINDS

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
_LONGEST_SHOWN = 3000


@dataclass
class Mark:
    part: Part
    status: Status
    credit: float | None  # None until a person decides
    feedback: str
    mistake: str | None = None
    shown: str = ""

    @property
    def score(self) -> float | None:
        return None if self.credit is None else round(self.credit * self.part.points, 4)


def mark_exercise(
    key: Key, answers: Mapping[str, Plain], limits: Limits = DEFAULT_LIMITS
) -> list[Mark]:
    """One mark for each part of the exercise, in order."""
    marker = _Marker(
        key, limits, {name for name, plain in answers.items() if not is_missing(plain)}
    )
    with np.errstate(all="ignore"):
        return [marker.mark(part, answers.get(part.name)) for part in key.exercise.parts]


def earns_full_credit(plain: Plain, part: Part, right: Any) -> bool:
    kind = KINDS[part.kind]
    try:
        return kind.credit(kind.read(plain, part, right), right, part) == 1
    except (Malformed, Undecided):
        return False


class _Marker:
    def __init__(self, key: Key, limits: Limits, answered: set[str]) -> None:
        self.key = key
        self.limits = limits
        self.still_to_mark = answered & key.parts.keys()
        # The student's line of work, where it leaves the key's: arguments for later solutions.
        self.own: dict[str, Any] = {}
        # Parts with no honest attempt. A wrong answer that rests on one is not carried further.
        self.abandoned: set[str] = set()

    def mark(self, part: Part, plain: Plain) -> Mark:
        if part.by_hand:
            return Mark(part, "pending", None, "Your instructor marks this answer.")
        self.key.right(part)
        self.abandoned.add(part.name)
        self.still_to_mark.discard(part.name)
        try:
            if tagged(plain, "lost"):
                if KINDS[part.kind].form(part) == "symbolic" or not part.trials:
                    raise Undecided(f"Reading this answer {code(plain['lost'])}.")
                return Mark(part, "incorrect", 0, f"Calling this function {code(plain['lost'])}.")
            with deadline(self.limits.answer_seconds):
                return self._judge(part, plain)
        except Undecided as reason:
            return Mark(part, "undecided", None, f"{reason} Your instructor will mark it.")

    def _judge(self, part: Part, plain: Plain) -> Mark:
        kind, right = KINDS[part.kind], self.key.right(part)
        try:
            answer = kind.read(plain, part, right)
        except Malformed as error:
            if self.still_to_mark:
                self._follow(part)
            if is_missing(plain):
                return Mark(part, "missing", 0, f"`{part.name}` has no value.")
            name, _ = self._mistake(part, plain)
            feedback = f"{error} {part.mistakes[name]}" if name else str(error)
            return Mark(part, "malformed", 0, feedback, name)
        mark = self._compare(part, plain, answer)
        mark.shown = kind.show(answer)[:_LONGEST_SHOWN]
        return mark

    def _compare(self, part: Part, plain: Plain, answer: Any) -> Mark:
        kind, right = KINDS[part.kind], self.key.right(part)
        credit = kind.credit(answer, right, part)
        if credit == 1:
            # A right answer is still carried if it was rounded, since rounding errors grow.
            rounded = kind.show(answer) != kind.show(right) and not part.exact
            self._accept(part, kind.as_argument(answer, part) if rounded else None)
            return Mark(part, "correct", 1, "Correct.")

        preface = ""
        if followed := self._follow(part):
            sources = listed([f"`{name}`" for name in self._own_sources(part)])
            # A result that is impossible on its face, such as a negative share, earns nothing.
            possible = not kind.self_check(answer, part, {})
            own_credit = self._credit_against(followed, part, plain) if possible else 0
            if own_credit == 1 and part.follow_share >= credit:
                self._accept(part, kind.as_argument(answer, part), followed.native)
                share = "full" if part.follow_share == 1 else f"{part.follow_share:.0%}"
                feedback = (
                    f"This is not the right value, but it follows from your {sources}, so it "
                    f"earns {share} credit."
                )
                return Mark(part, "follow_through", part.follow_share, feedback)
            if own_credit * part.follow_share > credit:
                credit, right = own_credit * part.follow_share, followed.value
                preface = f"Marked against your own {sources}."

        name, mistaken = self._mistake(part, plain)
        if not self.abandoned.intersection(part.follows):
            if mistaken:
                self._accept(part, kind.as_argument(answer, part), mistaken.native)
            elif kind.is_slip(answer, right, part):
                self._accept(part, kind.as_argument(answer, part))
        note = part.mistakes[name] if name else kind.explain(answer, right, part)
        close = note.startswith("This is close")
        opening = "" if close else "Partly right." if credit else "Not right."
        words = [opening, preface, note, "" if name or close else part.hint]
        status: Status = "partial" if credit else "incorrect"
        return Mark(part, status, credit, " ".join(filter(None, words)).strip(), name)

    def _accept(self, part: Part, *arguments: Any) -> None:
        """Let later parts build on the first of these that exists, or else on the key."""
        self.abandoned.discard(part.name)
        self.own.pop(part.name, None)
        for argument in arguments:
            if argument is not None:
                self.own[part.name] = argument
                return

    def _own_sources(self, part: Part) -> dict[str, Any]:
        return {name: self.own[name] for name in part.follows if name in self.own}

    def _follow(self, part: Part) -> Outcome | None:
        """What the student should have found. Later parts use it if this one is no help."""
        sources = self._own_sources(part)
        outcomes = self.key.carried(part, part.name, sources) if sources else []
        if not outcomes:
            return None
        self.own[part.name] = outcomes[0].native
        return outcomes[0]

    def _credit_against(self, outcome: Outcome, part: Part, plain: Plain) -> float:
        kind = KINDS[part.kind]
        try:
            return kind.credit(kind.read(plain, part, outcome.value), outcome.value, part)
        except Malformed:
            return 0

    def _mistake(self, part: Part, plain: Plain) -> tuple[str | None, Outcome | None]:
        for name, outcome in self._candidate_mistakes(part):
            if earns_full_credit(plain, part, outcome.value):
                return name, outcome
        return None, None

    def _candidate_mistakes(self, part: Part) -> Iterator[tuple[str, Outcome]]:
        yield from self.key.mistakes(part)
        if sources := self._own_sources(part):
            for name in part.mistakes:
                yield from ((name, outcome) for outcome in self.key.carried(part, name, sources))
