"""A student's line of work where it leaves the key's, and what follows from it by value."""

import functools
import itertools
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...answers import Plain
from ...errors import Undecided
from ...spec.model import Part
from ..evidence import CodeFacts, Position
from ..key import Key, Outcome
from ..kinds import KINDS
from ..kinds.base import Verdict
from ..marks import Mark, Work
from ..memory import remembered
from ..rules import follow_share
from .acceptance import accepted

_MOST_COMBINATIONS = 12  # of own and right values; all there are for two wrong sources


@dataclass(frozen=True)
class OwnValue:
    """What a later part may take in place of an earlier part's right value."""

    name: str
    value: Any  # as a solution function takes it
    work: Work
    withdrawn: tuple[Position, Position] | None = None  # when it was given, and when corrected


@dataclass(frozen=True)
class Earlier:
    """A part that has been marked, as later parts see it."""

    name: str
    key: Key
    mark: Mark
    code: CodeFacts
    # If it is wrong or rounded: what the student gave, then what they should have got.
    values: Sequence[OwnValue] = ()
    chosen: Any = None  # their own valid answer to an open part, or what rightly follows from one
    is_impossible: bool = False  # on its face, and for no known reason
    is_opaque: bool = False  # honest work that no solution can take, so only a replay carries it


@dataclass(frozen=True, eq=False)
class Basis:
    """Some of the student's own values, and what the solution gives from them."""

    taken: tuple[OwnValue, ...]
    arguments: dict[str, Any]
    outcome: Outcome | None  # None for a part that `accept` judges

    @property
    def is_honest(self) -> bool:
        return all(own.work and not own.withdrawn for own in self.taken)


class OwnWork:
    """What one part's functions give from the student's earlier answers, worked out once."""

    def __init__(self, key: Key, part: Part, earlier: Mapping[str, Earlier]) -> None:
        self.key, self.part, self.earlier = key, part, earlier
        self.sources = [earlier[name] for name in key.sources(part, part.name) if name in earlier]
        self.chosen = {name: e.chosen for name, e in earlier.items() if e.chosen is not None}
        self.bugs: list[str] = []  # the errors that the solution ran into on honest work

    @functools.cached_property
    def from_choices(self) -> Outcome | None:
        """After an open part, what is right follows from the student's own valid answer."""
        if self.part.accept or all(source.chosen is None for source in self.sources):
            return None
        if not (outcomes := self.key.carried(self.part, self.part.name, self.chosen)):
            raise Undecided("The solution could not go on from the student's own earlier answer.")
        return outcomes[0]

    @property
    def right(self) -> Any:
        return self.from_choices.value if self.from_choices else self.key.right(self.part)

    def judge(self, plain: Plain, basis: Basis | None = None) -> Verdict:
        """Against the right value, or against what follows from `basis`. May raise Undecided."""
        part = self.part
        if part.accept:
            return accepted(self.key, part, plain, basis.arguments if basis else self.chosen)
        if outcome := basis.outcome if basis else self.from_choices:
            return _against_value(part, json.dumps(plain), outcome.value)
        return _against_key(self.key, part, json.dumps(plain))

    def mistake_in(self, plain: Plain) -> tuple[str, Outcome] | None:
        """The first declared mistake that gives this answer."""
        text = json.dumps(plain)
        return next((m for m in self.mistakes if _passes(self.part, text, m[1].value)), None)

    @functools.cached_property
    def bases(self) -> list[Basis]:
        """By the part's solution and then by each of its routes, from most own values to fewest."""
        part = self.part
        functions = [part.accept] if part.accept else [part.name, *part.routes]
        return [b for function in functions for b in self._through(function) if follow_share(part)]

    @functools.cached_property
    def mistakes(self) -> list[tuple[str, Outcome]]:
        """Each declared mistake's result, from the right earlier answers and from their own."""
        key, part = self.key, self.part
        found = list(key.mistakes(part))
        for name in part.mistakes:
            own = key.carried(part, name, self.chosen) if self.chosen else []
            own += [b.outcome for b in self._through(name) if b.outcome and b.is_honest]
            found += [(name, outcome) for outcome in own]
        return found

    def _through(self, function: str) -> Iterator[Basis]:
        key, part = self.key, self.part
        names = key.sources(part, function)
        if function not in part.routes:
            # A mistake may take `right`, which rests on the solution's own sources.
            names = list(dict.fromkeys([*key.sources(part, part.name), *names]))
            names = [name for name in names if name in (part.follows or names)]
        # A route through an exercise that is not on this sheet is not open to the student.
        if not self.earlier.keys() >= set(names):
            return
        sources = [self.earlier[name] for name in names]
        elsewhere = [source for source in sources if source.key is not key]
        if not any(source.values for source in elsewhere or sources):
            return
        rights = {source.name: source.key.solved(source.mark.part).native for source in elsewhere}
        choices = itertools.product(*([*source.values, None] for source in sources))
        for choice in itertools.islice(choices, _MOST_COMBINATIONS):
            if not (taken := tuple(filter(None, choice))):
                return
            arguments = rights | self.chosen | {own.name: own.value for own in taken}
            if function == part.accept:
                yield Basis(taken, arguments, None)
                continue
            is_honest = function == part.name and all(own.work for own in taken)
            for outcome in key.carried(part, function, arguments, self.bugs if is_honest else None):
                yield Basis(taken, arguments, outcome)


# Each takes an answer as JSON, which is quick to remember it by.
@remembered
def _against_key(key: Key, part: Part, answer: str) -> Verdict:
    return KINDS[part.kind].judge(json.loads(answer), key.right(part), part)


@remembered
def _against_value(part: Part, answer: str, value: Any) -> Verdict:
    return KINDS[part.kind].judge(json.loads(answer), value, part)


@remembered
def _passes(part: Part, answer: str, value: Any) -> bool:
    return KINDS[part.kind].passes(json.loads(answer), value, part)
