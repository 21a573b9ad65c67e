"""A student's line of work where it leaves the key's, and what follows from it by value."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..spec.model import Part
from .key import Key, Outcome

_MOST_COMBINATIONS = 8  # of own and right values, for each function


@dataclass(frozen=True)
class Followed:
    """What a solution function gives from some of the student's own values."""

    sources: dict[str, Any]
    outcome: Outcome


@dataclass
class OwnWork:
    """Filled in part by part as a sheet is marked, so that only earlier parts help a later one."""

    # The keys of the sheet's earlier exercises, by the names of their parts.
    earlier: Mapping[str, Key] = field(default_factory=dict)
    # For a part that is wrong or rounded: what the student gave, then what they should have got.
    values: dict[str, list[Any]] = field(default_factory=dict)
    # The student's own valid answers to open parts, and the right ones that follow from those.
    chosen: dict[str, Any] = field(default_factory=dict)
    wrong: dict[str, Any] = field(default_factory=dict)  # honest attempts, as they were read
    coarse: set[str] = field(default_factory=set)  # those of them that are rounded too far
    impossible: set[str] = field(default_factory=set)  # those of them that cannot be so
    throwaway: set[str] = field(default_factory=set)  # parts with no honest attempt
    skipped: set[str] = field(default_factory=set)  # parts with no answer that could be read
    unread: set[str] = field(default_factory=set)  # those of them that a person must read
    opaque: set[str] = field(default_factory=set)  # honest attempts that only a replay can carry
    # For a part, the errors that its solution ran into on the student's own values.
    bugs: dict[str, list[str]] = field(default_factory=dict)

    def carry(self, part: Part, *values: Any) -> None:
        if found := [value for value in values if value is not None]:
            self.values[part.name] = found

    def followed(self, key: Key, part: Part) -> Iterator[Followed]:
        """By the part's solution and then by each of its routes, from most own values to fewest."""
        for function in [part.name, *part.routes] if part.follow_share else []:
            yield from self.through(key, part, function)

    def through(self, key: Key, part: Part, function: str) -> Iterator[Followed]:
        for taken, values in self.combinations(key, part, function):
            bugs = self.bugs.setdefault(part.name, []) if function == part.name else None
            yield from (
                Followed(taken, found) for found in key.carried(part, function, values, bugs)
            )

    def combinations(
        self, key: Key, part: Part, function: str
    ) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
        """Each choice of wrong values for a function, and all that it is then called with."""
        sources = key.sources(part, function)
        if function not in part.routes:
            # A mistake may take `right`, which rests on the solution's own sources.
            sources = list(dict.fromkeys([*key.sources(part, part.name), *sources]))
            sources = [name for name in sources if name in (part.follows or sources)]
        elsewhere = [name for name in sources if name not in key.parts]
        own = [name for name in sources if name in self.values]
        # A route through an exercise that is not on this sheet is not open to the student.
        if not own or not self.earlier.keys() >= set(elsewhere):
            return
        if elsewhere and self.values.keys().isdisjoint(elsewhere):
            return
        rights = {n: self.earlier[n].solved(self.earlier[n].parts[n]).native for n in elsewhere}
        choices = itertools.product(*([*self.values[name], None] for name in own))
        for choice in itertools.islice(choices, _MOST_COMBINATIONS):
            taken = {n: value for n, value in zip(own, choice, strict=True) if value is not None}
            if taken:
                yield taken, rights | self.chosen | taken
