"""Draw variants that are each as good an exercise as the original."""

import dataclasses
import hashlib
import json
import math
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment, Variant
from ..core.marking.key import Key, Outcome, parameters
from ..core.marking.kinds import KINDS
from ..core.marking.kinds.array_kind import ArrayKind
from ..core.spec.model import Constraint, Exercise, Part
from ..core.values import as_stored, flatten
from .crowding import Crowding
from .ranges import draw, possible_values

_MOST_REJECTIONS = 5000  # in a row
_NOTABLE = 0.1  # of the rejections; a rarer reason would send the author the wrong way
_ALL_TRIED = 2048  # With no more possible draws than this, the count of variants is exact.


def varies(exercise: Exercise) -> bool:
    return any(given.vary for given in exercise.given.values())


def with_variants(assignment: Assignment, count: int, seed: str) -> Assignment:
    """One seed always draws the same variants. Each meets the constraints, keeps its mistakes
    apart, and has answers that no other shares. Raises UsageError if too few exist.
    """
    groups = [
        map(stored_part, draw_keys(assignment, g, count, seed)) for g in varying_groups(assignment)
    ]
    return from_drawn(assignment, groups)


def with_more_variants(assignment: Assignment, count: int, seed: str) -> Assignment:
    """Its own variants in their places, and then further ones that differ from them all."""
    held, groups = len(assignment.variants), []
    for group in varying_groups(assignment):
        drawing = _Drawing(assignment, group, f"{seed}/after {held}")
        for index in range(held):
            drawing.take([assignment.key(exercise, index) for exercise in group])
        groups.append(map(stored_part, drawing.variants(count, held)))
    return dataclasses.replace(
        assignment,
        variants=[*assignment.variants, *from_drawn(assignment, groups).variants],
        first_drawn=assignment.first_drawn or held,
    )


def flaws_of(assignment: Assignment) -> Iterator[tuple[int, str]]:
    """Each variant that today's specs and solutions would not draw, with each reason."""
    for group in varying_groups(assignment) if assignment.variants else []:
        drawing = _Drawing(assignment, group, "")
        for index in range(len(assignment.variants)):
            keys = [assignment.key(exercise, index) for exercise in group]
            yield from ((index, flaw) for flaw in dict.fromkeys(drawing.flaws(keys)))
            drawing.take(keys)


def varying_groups(assignment: Assignment) -> list[list[Exercise]]:
    """Each is drawn apart from the others."""
    groups = _groups([exercise for exercise in assignment.exercises if varies(exercise)])
    if not groups:
        raise UsageError(
            f"No exercise of '{assignment.name}' varies. Leave out --variants and --roster."
        )
    _check_prompts(assignment)
    return groups


def draw_keys(
    assignment: Assignment, group: list[Exercise], count: int, seed: str
) -> Iterator[list[Key]]:
    """For each variant, the keys of one group's exercises."""
    return _Drawing(assignment, group, seed).variants(count)


def stored_part(keys: list[Key]) -> Variant:
    """One group's share of a variant."""
    return Variant(
        {n: v for key in keys for n, v in key.given.items() if key.exercise.given[n].vary},
        {name: key.plain(part) for key in keys for name, part in key.parts.items()},
    )


def from_drawn(assignment: Assignment, groups: Sequence[Iterable[Variant]]) -> Assignment:
    variants = [
        Variant(
            {name: value for share in shares for name, value in share.numbers.items()},
            {name: plain for share in shares for name, plain in share.answers.items()},
        )
        for shares in zip(*groups, strict=True)
    ]
    identity = json.dumps(
        [assignment.name, [variant.numbers for variant in variants]], sort_keys=True
    )
    release = hashlib.sha256(identity.encode()).hexdigest()[:10]
    return dataclasses.replace(assignment, variants=variants, release=release)


def _groups(exercises: list[Exercise]) -> list[list[Exercise]]:
    """Exercises that share varying data are drawn together."""
    groups: list[list[Exercise]] = []
    for exercise in exercises:
        names = {name for name, given in exercise.given.items() if given.vary}
        linked = [group for group in groups if any(names & other.given.keys() for other in group)]
        groups = [group for group in groups if group not in linked]
        groups.append([*(other for group in linked for other in group), exercise])
    return groups


def _check_prompts(assignment: Assignment) -> None:
    for exercise in assignment.exercises:
        text = " ".join(
            [assignment.introduction, exercise.prompt, *(p.prompt for p in exercise.parts)]
        )
        # Small whole numbers are too common in prose to mean anything.
        text = re.sub(r"data:image/\S+", "", text)
        stated = set(re.findall(r"\d*\.\d+|\d+/\d+|\d{4,}", text))
        for name, given in exercise.given.items():
            values = {str(value) for value in flatten(given.value)} if given.vary else set()
            for number in sorted(stated & values):
                if not re.fullmatch(r"(19|20)\d\d", number):  # or a year
                    raise UsageError(
                        f"The prompt of '{exercise.name}' states {number}, but '{name}' varies. "
                        "Name the variable instead."
                    )


class _Unmet(str):
    """A reason to reject a draw that has nothing to do with the other variants."""


class _Repeat(str):
    """The reason that another variant has the same answer."""

    part = ""


class _Drawing:
    def __init__(self, assignment: Assignment, exercises: list[Exercise], seed: str) -> None:
        self._solutions, self._exercises = assignment.solutions, exercises
        self._source = random.Random(f"{seed}/{exercises[0].name}")
        originals = [assignment.key(exercise) for exercise in exercises]
        for key in originals:
            for constraint in key.exercise.constraints:
                _measure(key, constraint)  # So that an author's error is not taken for a bad draw.
        self._distinct = {name for key in originals for name in key.varying_answers()}
        # For each part, the answers that are taken, and a size that tells most of them apart.
        self._taken: dict[str, list[tuple[float, Any]]] = defaultdict(list)
        self._tried: set[str] = set()
        self._take(originals)

    def variants(self, count: int, held: int = 0) -> Iterator[list[Key]]:
        """Up to `count` in all, of which `held` are taken already."""
        ranges = {n: given for e in self._exercises for n, given in e.given.items() if given.vary}
        is_wide = math.prod(map(possible_values, ranges.values())) > _ALL_TRIED
        tried, crowding = self._tried, Crowding()
        compared: set[str] = set()  # the draws that met the constraints
        rejected: dict[str, str] = {}  # why, for each draw that was
        for found in range(held, count):
            rejections: Counter[str] = Counter()
            while True:
                numbers = self._numbers()
                if (text := json.dumps(numbers, sort_keys=True)) in tried:
                    reason = rejected.get(text, "the ranges hold too few different values")
                    if text in compared:
                        crowding.note(False, found)
                else:
                    tried.add(text)
                    keys = [Key(exercise, self._solutions, numbers) for exercise in self._exercises]
                    reason = next(self.flaws(keys), "")
                    if is_wide and not isinstance(reason, _Unmet):
                        compared.add(text)
                        crowding.note(not isinstance(reason, _Repeat), found)
                    if not reason:
                        break
                    rejected[text] = reason
                rejections[reason] += 1
                if rejections.total() >= _MOST_REJECTIONS:
                    raise self._impossible(found, count, rejections)
                if count > crowding.most:
                    raise self._impossible(found, count, rejections, crowding.most)
            self._take(keys)
            yield keys

    def take(self, keys: list[Key]) -> None:
        """Count in a variant that was drawn before."""
        self._tried.add(json.dumps(stored_part(keys).numbers, sort_keys=True))
        self._take(keys)

    def _impossible(
        self, found: int, count: int, rejections: Counter[str], most: float = 0
    ) -> UsageError:
        names = ", ".join(exercise.name for exercise in self._exercises)
        common = [
            reason for reason, n in rejections.most_common(3) if n >= _NOTABLE * rejections.total()
        ]
        reasons = "; ".join(common or [rejections.most_common(1)[0][0]])
        if not found and (repeat := next((r for r in common if isinstance(r, _Repeat)), None)):
            return UsageError(
                f"No variant of {names} could be drawn: '{repeat.part}' hardly changes with the "
                "numbers that vary. Check its solution and its data; or widen the ranges; or, if "
                "that is meant, give it 'may_repeat: true'."
            )
        bound = f" (at most about {most:g} exist)" if most else ""
        fewer = f", or ask for --variants {found}, which students then share" if found else ""
        return UsageError(
            f"Only {found} of {count} variants of {names} could be drawn{bound}: {reasons}. "
            f"Widen the ranges or loosen the constraints in the specs{fewer}."
        )

    def _numbers(self) -> dict[str, Any]:
        numbers: dict[str, Any] = {}
        for exercise in self._exercises:
            for name in exercise.given:
                self._draw(exercise, name, numbers)
        return numbers

    def _draw(self, exercise: Exercise, name: str, numbers: dict[str, Any]) -> None:
        """After whatever its `then` function takes."""
        given = exercise.given.get(name)
        if not (given and given.vary) or name in numbers:
            return
        numbers[name] = given.value  # until it is drawn, in case two functions take each other's
        if then := given.vary.then:
            for other in parameters(self._solutions.function(exercise.name, then)):
                self._draw(exercise, other, numbers)
        numbers[name] = draw(given, self._source)
        if then:
            numbers[name] = as_stored(Key(exercise, self._solutions, numbers).call(then))

    def flaws(self, keys: list[Key]) -> Iterator[str]:
        """Why these would be rejected. The cheapest tests come first."""
        try:
            for test in (_unmet_constraints, self._repeats, _confusable_mistakes):
                for key in keys:
                    yield from _quietly(test(key))
            for key in keys:
                for part in key.parts.values():
                    key.right(part)
        except UsageError as error:
            yield _Unmet(f"a solution fails ({str(error).rpartition('. Correct')[0] or error})")

    def _compared(self, key: Key) -> list[Part]:
        parts = [part for name, part in key.parts.items() if name in self._distinct]
        return [part for part in parts if not part.may_repeat]

    def _take(self, keys: list[Key]) -> None:
        for key in keys:
            for part in self._compared(key):
                size, _ = KINDS[part.kind].fingerprint(key.right(part), part)
                self._taken[part.name].append((size, key.right(part)))

    def _repeats(self, key: Key) -> Iterator[str]:
        for part in self._compared(key):
            kind, right = KINDS[part.kind], key.right(part)
            size, near = kind.fingerprint(right, part)
            for other_size, other in self._taken[part.name]:
                if abs(size - other_size) <= near and (
                    kind.matches(right, other, part) or kind.matches(other, right, part)
                ):
                    repeat = _Repeat(f"'{part.name}' is too near another variant's")
                    repeat.part = part.name
                    yield repeat


def _quietly(reasons: Iterator[str]) -> Iterator[str]:
    """NumPy's warnings are off for each step, and never left off between two."""
    while True:
        with np.errstate(all="ignore"):
            reason = next(reasons, None)
        if reason is None:
            return
        yield reason


def _measure(key: Key, constraint: Constraint) -> float:
    part = key.parts.get(constraint.of)
    value = key.solved(part).native if part else key.call(constraint.of)
    try:
        return float(value)
    except (TypeError, ValueError):
        raise UsageError(
            f"A constraint of '{key.exercise.name}' names '{constraint.of}', which is not one real "
            "number. Name a function that returns one."
        ) from None


def _unmet_constraints(key: Key) -> Iterator[str]:
    for constraint in key.exercise.constraints:
        value = _measure(key, constraint)
        low, high, avoid = constraint.min, constraint.max, constraint.avoid
        met = (low is None or value >= low) and (high is None or value <= high)
        met = met and not (avoid and min(avoid) <= value <= max(avoid))
        if not met or ((low, high, avoid) == (None, None, None) and not value):
            yield _Unmet(f"the constraint on '{constraint.of}' is not met")


def _confusable_mistakes(key: Key) -> Iterator[str]:
    for part in key.parts.values():
        seen: list[tuple[str, Any]] = (
            [("the right answer", key.right(part))] if part.mistakes else []
        )
        for name, outcome in key.mistakes(part):
            for other, value in seen:
                if other != name and _passes_for(outcome, value, part):
                    yield f"the mistake '{name}' of '{part.name}' passes for {other}"
            seen.append((name, outcome.value))
        for name in part.mistakes.keys() - dict(seen).keys():
            yield f"the mistake '{name}' of '{part.name}' gives no value"


def _passes_for(outcome: Outcome, value: Any, part: Part) -> bool:
    kind, own = KINDS[part.kind], outcome.value
    if isinstance(kind, ArrayKind) and own.shape == value.shape:  # It need not be read again.
        return kind.matches(own, value, part)
    return kind.passes(outcome.plain, value, part)
