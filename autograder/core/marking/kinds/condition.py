"""An inequality, or several joined by "and" and "or".

Two conditions are the same if they hold at the same points: at fixed points all over the symbols'
domains, and just to either side of each one's boundary. `<` and `<=` are not told apart.
"""

import contextlib
import functools
import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ...answers import Plain, Tree
from ...answers.trees import symbol_name
from ...errors import Malformed
from ...spec.model import Part
from ...spec.symbols import Domain
from ...text import code
from .. import latex
from ..comparing.tolerance import rule
from ..reading.evaluation import Overflow, Point, evaluate, mp, written
from ..reading.formulas import read_trees
from ..reading.numbers import describe
from ..reading.typed import typed_condition, with_constants
from ..rules import Step, step
from .base import COMMON_OPTIONS, Kind

_POINTS = 300  # at which two conditions are compared
_CROSSINGS = 12  # of the boundary, since scattered points would miss a small shift of it
_HALVINGS = 45  # which find a crossing to 13 digits
# ("<", smaller side, larger side), or ("and", "or" or "not", its conditions…).
# An "and" of no conditions always holds, and an "or" of none never does.
Node = Any


@dataclass(frozen=True)
class Region:
    node: Node
    domains: Mapping[str, Domain]

    @functools.cached_property
    def symbols(self) -> set[str]:
        return {detail for tree in _sides(self.node) for name, detail in tree if name == "sym"}

    def holds(self, point: Point) -> bool | None:
        """None where it is undefined, or not real."""
        with contextlib.suppress(ZeroDivisionError, Overflow):
            return _holds(self.node, point)
        return None

    @functools.cached_property
    def samples(self) -> list[tuple[Point, bool | None]]:
        points = (Point(self.domains, index) for index in range(_POINTS))
        return [(point, self.holds(point)) for point in points]

    def near_the_boundary(self, margin: float) -> Iterator[Point]:
        inside, outside = (
            [p for p, held in self.samples if held is side] for side in (True, False)
        )
        for index in range(_CROSSINGS if inside and outside else 0):
            ends = inside[index % len(inside)], outside[index % len(outside)]
            low, high = mp.mpf(0), mp.mpf(1)
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                low, high = (
                    (middle, high) if self.holds(self._between(*ends, middle)) else (low, middle)
                )
            for name, point in self._nudged(self._between(*ends, low), margin):
                domain = self.domains.get(name)
                if not isinstance(domain, list) or min(domain) < point[name] < max(domain):
                    yield point

    def is_clear_at(self, point: Point, margin: float) -> bool:
        """Whether no symbol's rounding could move the point across the boundary."""
        return all(self.holds(near) == self.holds(point) for _, near in self._nudged(point, margin))

    def _nudged(self, point: Point, margin: float) -> Iterator[tuple[str, Point]]:
        """Each symbol, and the point with that one moved to either side."""
        for name, factor in itertools.product(self.symbols, (1 - margin, 1 + margin)):
            yield name, Point(self.domains, 0, point | {name: point[name] * factor})

    def _between(self, start: Point, end: Point, share: Any) -> Point:
        values = {n: start[n] + share * (end[n] - start[n]) for n in self.symbols}
        return Point(self.domains, 0, values)


def _sides(node: Node) -> Iterator[Tree]:
    yield from node[1:] if node[0] == "<" else (t for inner in node[1:] for t in _sides(inner))


def _holds(node: Node, point: Point) -> bool:
    if node[0] == "<":
        low, high = (evaluate(side, point)[0] for side in node[1:])
        if mp.im(low) or mp.im(high):
            raise ZeroDivisionError
        return bool(mp.re(low) < mp.re(high) - abs(high) * mp.mpf(10) ** -60)
    inner = (_holds(other, point) for other in node[1:])
    return all(inner) if node[0] == "and" else any(inner) != (node[0] == "not")


def _node(plain: Any) -> Node:
    match plain:
        case bool():
            return ("and",) if plain else ("or",)
        case str():
            return _node(typed_condition(plain))
        case [_, *_] as members:
            return ("and", *map(_node, members))
        case {"set": list(members)}:
            return _node(members)
        case {"condition": ["and" | "or" | "not" as name, *inner]} if inner:
            return (name, *map(_node, inner))
        case {"condition": ["<", low, high]}:
            sides = (read_trees(side)[0][0] for side in (low, high))
            return ("<", *(with_constants(side, declared=("I", "E")) for side in sides))
    raise Malformed(
        f"Expected an inequality, but found {describe(plain)}. Join several with `&` or `|`, each "
        "in brackets."
    )


def _renamed(node: Node, name: str) -> Node:
    if node[0] == "<":
        return ("<", *([[t, name if t == "sym" else d] for t, d in side] for side in node[1:]))
    return (node[0], *(_renamed(inner, name) for inner in node[1:]))


def _shown(node: Node, side: Any, word: str) -> str:
    if not node[1:]:
        return word.format("always" if node[0] == "and" else "never")
    if node[0] == "<":
        return f"{side(node[1])} < {side(node[2])}"
    inner = [_shown(other, side, word) for other in node[1:]]
    if node[0] == "not":
        return f"{word.format('not')}({inner[0]})"
    return word.format(node[0]).join(f"({text})" if inner[1:] else text for text in inner)


class Condition(Kind[Region]):
    options = COMMON_OPTIONS - {"accept"} | {"tolerance"}
    differs_between_variants = False
    encoding = "symbolic"

    def read(self, plain: Plain, part: Part, like: Region | None = None) -> Region:
        region = Region(_node(plain), {symbol_name(name): d for name, d in part.symbols.items()})
        is_own_variable = len(region.symbols) == 1 and region.symbols.isdisjoint(region.domains)
        if like and is_own_variable and len(like.symbols) == 1:  # as in an interval
            return Region(_renamed(region.node, min(like.symbols)), region.domains)
        return region

    def matches(self, answer: Region, right: Region, part: Part) -> bool:
        if answer.node == right.node:
            return True
        if any(held not in (None, bool(answer.holds(point))) for point, held in right.samples):
            return False
        margin = 2 * (rule(part).relative or 1e-3)
        near = (point for region in (right, answer) for point in region.near_the_boundary(margin))
        # A step along one symbol may stay within the tolerance of another's boundary.
        differing = (p for p in near if right.holds(p) not in (None, bool(answer.holds(p))))
        return not any(right.is_clear_at(point, margin / 2) for point in differing)

    def findings(self, answer: Region, right: Region, part: Part) -> Iterator[Step]:
        if unknown := sorted(answer.symbols - right.symbols - right.domains.keys()):
            fault = f"It names {code(unknown[0])}, which is not a symbol of this question."
            yield from (step("malformed", part, detail=fault), step("own_symbols", part))
        pairs = {(bool(answer.holds(p)), held) for p, held in right.samples if held is not None}
        notes = {(True, False): "It allows too much.", (False, True): "It allows too little."}
        if len(found := [note for pair, note in notes.items() if pair in pairs]) == 1:
            yield step("wrong", part, detail=found[0])

    def expects(self, part: Part, right: Region) -> str:
        return "an inequality in SymPy, or several, as in (a > 1) & (b < a)"

    def show(self, value: Region) -> str:
        return _shown(value.node, written, " {} ").strip()

    def latex(self, value: Region, most: int) -> str:
        return _shown(value.node, latex.formula, r"\text{{ {} }}")

    def wrong_answers(self, plain: Plain, right: Region, part: Part) -> Iterator[Plain]:
        yield {"condition": ["not", plain]}

    def key_faults(self, right: Region, part: Part) -> Iterator[str]:
        if not {held for _, held in right.samples} >= {True, False}:
            yield "the condition holds at every point tried, or at none. Give its symbols a range."
