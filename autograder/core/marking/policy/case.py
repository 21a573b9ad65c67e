"""One answer as the rules see it, and what they offer for it."""

import dataclasses
import functools
import json
from dataclasses import dataclass
from typing import Any

from ...answers import Plain, is_missing
from ...errors import Undecided
from ...spec.model import Decision
from ...text import as_markdown, listed
from ..comparing.ways import is_same_way
from ..evidence import Evidence, Position
from ..key import Outcome
from ..kinds import KINDS
from ..kinds.base import Effort, Verdict
from ..marks import Work
from ..rules import IMPRECISE, ROUNDED, Step, credit_of, is_on, share, step
from .own_work import Basis, OwnValue, OwnWork


class Case:
    def __init__(self, own: OwnWork, evidence: Evidence) -> None:
        self.own, self.evidence = own, evidence
        self.part, self.kind, self.plain = own.part, KINDS[own.part.kind], evidence.answer
        self.code = evidence.code
        self._verdicts: dict[Basis, Verdict] = {}

    def with_answer(self, plain: Plain, position: Position | None = None) -> "Case":
        """The same part with another value, and none besides."""
        position = position or self.evidence.position
        return Case(self.own, Evidence(plain, position, code=self.code))

    @functools.cached_property
    def verdict(self) -> Verdict:
        """By the key alone."""
        if is_missing(self.plain):
            unset = "" if self.part.tests else f"`{self.part.name}` has no value."
            return Verdict((step("missing", self.part, detail=f"{unset} {self.code.why_missing}"),))
        return self.own.judge(self.plain)

    def judge_by(self, basis: Basis) -> Verdict:
        if basis not in self._verdicts:
            try:
                self._verdicts[basis] = self.own.judge(self.plain, basis)
            except Undecided:
                if not self.part.accept:
                    raise
                self._verdicts[basis] = Verdict(())  # It need not go on from a wrong answer.
        return self._verdicts[basis]

    @functools.cached_property
    def mistake(self) -> tuple[str, Outcome] | None:
        """The declared mistake that it is, unless it is just the right value, rounded."""
        is_settled = self.verdict.credit == 1 or self.verdict.slip in ROUNDED
        if is_settled or is_missing(self.plain) or not is_on("mistake", self.part):
            return None
        return self.own.mistake_in(self.plain)

    @functools.cached_property
    def decision(self) -> Decision | None:
        """The kept decision about this way of being wrong."""
        decisions = self.part.decisions if is_on("mistake", self.part) else []
        return next((d for d in decisions if self.verdict.credit < 1 and self._fits(d)), None)

    def _fits(self, decision: Decision) -> bool:
        if decision.synonym_of or decision.code:
            return decision.code == self.code.method != ""
        right, answer = map(json.loads, (decision.right, decision.answer))
        has_same_key = is_same_way(self.own.key.plain(self.part), right, self.part)
        plains = [self.evidence.common, self.plain if has_same_key else None]
        return any(is_same_way(plain, answer, self.part) for plain in plains if plain is not None)

    def steps_of(self, verdict: Verdict) -> tuple[Step, ...]:
        """A declared mistake takes the place of a generic slip, and keeps its share by default."""
        if verdict.credit < 1 and self.decision:
            return (Step("mistake", self.decision.share, as_markdown(self.decision.hint)),)
        if verdict.credit == 1 or not self.mistake:
            return verdict.steps
        name, part = self.mistake[0], self.part
        # Another method that happens to land near the right value is not a rounding error.
        by_slip = 0 if verdict.slip in IMPRECISE else verdict.credit
        credit = part.credit.get(name, max(by_slip, share("mistake", part)))
        form = [found for found in verdict.steps if found.rule == "malformed"]
        return (*form, Step("mistake", credit, part.mistakes[name]))

    @functools.cached_property
    def effort(self) -> Effort:
        """What the value itself shows of the work behind it."""
        if self.verdict.value is None:
            return Effort.THROWAWAY
        return self.kind.effort(self.verdict.value, self.own.right, self.part)

    @functools.cached_property
    def work(self) -> Work:
        """Of the answer by itself, whatever it may follow from."""
        sources = self.own.sources
        if self.verdict.credit == 1 or self.verdict.slip:
            return Work.WORKED
        if any(s.mark.value is not None and not s.mark.work for s in sources):
            return Work.NONE
        if self.mistake or self.effort is Effort.WORKED or (self.code.is_computed and self.effort):
            return Work.WORKED
        if self.verdict.value is None and self.code.is_computed:  # Its code gave something else.
            return Work.TYPED
        if self.effort < Effort.PLAUSIBLE:
            return Work.NONE
        is_led_up_to = all(source.mark.work > Work.MADE_UP for source in sources)
        return Work.TYPED if is_led_up_to else Work.MADE_UP

    def is_impossible(self, value: Any) -> bool:
        """Whether the student could see, without the key, that it cannot be so."""
        is_plain = value is not None and not self.part.trials
        is_numeric = is_plain and self.kind.form(self.part) == "numeric"
        return is_numeric and bool(self.kind.self_check(value, self.part, {}))


@dataclass(frozen=True)
class Offer:
    """One way to mark one value."""

    case: Case
    steps: tuple[Step, ...]
    verdict: Verdict
    taken: tuple[OwnValue, ...] = ()  # the student's own values that it follows from
    basis: Basis | None = None  # if it does so by value
    wins_a_tie: bool = False
    raw: Plain = None  # what was given, if the value is only a guess at it

    @functools.cached_property
    def credit(self) -> float:
        return credit_of(self.steps)

    @property
    def sources(self) -> str:
        return listed([f"`{own.name}`" for own in self.taken])

    @property
    def work(self) -> Work:
        """The least that lies behind what it follows from."""
        return min((own.work for own in self.taken), default=Work.WORKED)

    def then(self, rule: str, amount: float = 1, /, **fields: str) -> "Offer":
        """With the rule's share of this `amount` of what it earns so far."""
        last = step(rule, self.case.part, self.credit * amount, **fields)
        return dataclasses.replace(self, steps=(*self.steps, last))
