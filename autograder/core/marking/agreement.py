"""Whether two expressions, or arrays of them, agree at fixed points."""

import contextlib
import functools
import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..answers import Modulus, Tree
from ..errors import Malformed, Undecided
from ..spec.symbols import Domain
from .formulas import Overflow, Point, evaluate, mp

EXACTLY = mp.mpf(10) ** -40
_POINTS = 24
_POINTS_MODULO = 4  # each gives as many more as the polynomial has roots
_ROUND_OFF = mp.mpf(10) ** -70

Values = list[tuple[Any, Any]]


@dataclass
class Formulas:
    """An expression, or an array of them in row order, with its symbols' domains."""

    trees: list[Tree]
    shape: tuple[int, ...]
    domains: Mapping[str, Domain]
    modulus: Modulus | None = None
    abbreviations: Mapping[str, Tree] = field(default_factory=dict)

    def leaves(self, kind: str) -> set[str]:
        return {detail for tree in self.trees for name, detail in tree if name == kind}

    @functools.cached_property
    def samples(self) -> list[tuple[Point, Values]]:
        """The key's values wherever it is defined and, unless it is meant to be complex, real."""
        found = list(self._evaluated(self._points()))
        is_complex = (
            self.modulus or "j" in self.leaves("const") or "complex" in self.domains.values()
        )
        real = list(filter(_is_real, found))
        if is_complex or len(real) == len(found):
            return found
        more = (Point(self.domains, index) for index in range(_POINTS, 20 * _POINTS))
        real += itertools.islice(filter(_is_real, self._evaluated(more)), _POINTS - len(real))
        return real if len(real) >= _POINTS / 4 else found

    def _evaluated(self, points: Iterable[Point]) -> Iterator[tuple[Point, Values]]:
        for point in points:
            with contextlib.suppress(ZeroDivisionError, Overflow):
                yield point, [evaluate(tree, point) for tree in self.trees]

    def _points(self) -> Iterator[Point]:
        if self.modulus is None:
            yield from (Point(self.domains, index) for index in range(_POINTS))
            return
        # Equal modulo a square-free polynomial means equal at each of its roots.
        for index in range(0, 2 * _POINTS_MODULO, 2):
            point = Point(self.domains, index)
            coefficients = [evaluate(tree, point)[0] for tree in self.modulus["coefficients"]]
            for root in map(mp.mpc, np.roots([complex(value) for value in coefficients])):
                for _ in range(5):  # Each step of Newton's method doubles the digits.
                    value, slope = mp.polyval(coefficients, root, derivative=True)
                    root -= value / slope
                if abs(value) > _ROUND_OFF**0.5 * abs(slope):
                    raise Malformed("Its modulus must have no repeated factor.")
                at_root = Point(self.domains, index)
                at_root[self.modulus["variable"]] = root
                yield at_root


def _is_real(sample: tuple[Point, Values]) -> bool:
    return all(abs(mp.im(value)) <= size * _ROUND_OFF for value, size in sample[1])


def agree(answer: Formulas, right: Formulas, up_to: str | None, tolerance: Any) -> bool:
    """Whether they are equal wherever the key is defined. May raise Undecided."""
    pairs: list[list[tuple[Any, Any, Any, Any]]] = []
    for point, expected in right.samples:
        try:
            found = [evaluate(tree, point) for tree in answer.trees]
        except ZeroDivisionError:
            return False
        except Overflow:
            continue
        pairs.append([(*theirs, *ours) for theirs, ours in zip(found, expected, strict=True)])
        if not up_to and not _match(pairs[-1], tolerance, False):
            return False
    groups = [[entry for entries in pairs for entry in entries]] if up_to == "factor" else pairs
    if up_to and not all(_match(group, 2 * tolerance, True) for group in groups if group):
        return False
    # A point counts only if the answer's own round-off could not have hidden a difference.
    telling = pairs if up_to else [group for group in pairs if _is_resolved(group, tolerance)]
    if not telling or len(telling) < len(right.samples) / 2:
        raise Undecided("Its terms are too large to be compared.")
    return True


def _match(entries: list[tuple[Any, Any, Any, Any]], tolerance: Any, any_factor: bool) -> bool:
    """Each entry is the answer's value and size, then the key's."""
    factor = 1
    if any_factor:
        # The factor is read where the key suffers least from cancellation.
        found, size, expected, _ = max(entries, key=lambda e: abs(e[2]) / e[3] if e[3] else 0)
        if abs(found) <= size * EXACTLY**0.5 and expected:  # Zero is no factor.
            return False
        factor = found / expected if expected else 1
    largest = max(entry[3] for entry in entries)
    for found, size, expected, expected_size in entries:
        allowed = abs(factor) * (tolerance * expected_size or EXACTLY * (largest or 1))
        if not expected_size:
            allowed = max(allowed, min(tolerance, 1e-12) * min(size, abs(factor) * (largest or 1)))
        if abs(found - factor * expected) > allowed + size * _ROUND_OFF:
            return False
    return True


def _is_resolved(entries: list[tuple[Any, Any, Any, Any]], tolerance: Any) -> bool:
    return all(size * _ROUND_OFF <= tolerance * (key_size or 1) for _, size, _, key_size in entries)
