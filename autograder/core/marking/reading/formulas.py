"""Read plain data as expressions, in the symbols that the key uses."""

import contextlib
import dataclasses
import functools
import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...answers import Modulus, Plain, Tree
from ...errors import Malformed, NoAnswer
from ...spec.symbols import Domain
from ...text import code
from .evaluation import Overflow, Point, check_tree, evaluate, mp
from .numbers import describe
from .typed import is_blank_text, typed_formula

ROUND_OFF = mp.mpf(10) ** -70  # of eighty digits
_POINTS = 24
_POINTS_MODULO = 4  # each gives as many more as the polynomial has roots
_MOST_TERMS = 12  # of a polynomial that is given as a list
_NAMES_OF_LAMBDA = ("lam", "lamb", "lamda", "lambda", "lmbda", "lmb", "lmda")  # a keyword in Python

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

    def with_entries(self, trees: list[Tree]) -> "Formulas":
        """One expression, or a vector of several, in the same symbols."""
        return dataclasses.replace(self, trees=trees, shape=(len(trees),) * (len(trees) > 1))

    def substituted(self, meanings: Mapping[str, Tree]) -> "Formulas":
        def expanded(token: list[Any]) -> Tree:
            return meanings.get(token[1], [token]) if token[0] == "sym" else [token]

        if not self.leaves("sym") & meanings.keys():
            return self
        trees = [[new for token in tree for new in expanded(token)] for tree in self.trees]
        return dataclasses.replace(self, trees=trees)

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
                if abs(value) > ROUND_OFF**0.5 * abs(slope):
                    raise Malformed("Its modulus must have no repeated factor.")
                yield Point(self.domains, index, {self.modulus["variable"]: root})


def _is_real(sample: tuple[Point, Values]) -> bool:
    return all(abs(mp.im(value)) <= size * ROUND_OFF for value, size in sample[1])


def read_trees(plain: Plain) -> tuple[list[Tree], tuple[int, ...]]:
    """The entries in reading order, and the shape without its dimensions of size one."""
    if isinstance(plain, list) and plain:
        rows = [read_trees(row) for row in plain]
        if len({shape for _, shape in rows}) > 1:
            raise Malformed("Its rows differ in length.")
        shape = (len(rows),) * (len(rows) > 1) + rows[0][1]
        return [tree for trees, _ in rows for tree in trees], shape
    tree: Tree
    match plain:
        case int() | float() if not isinstance(plain, bool):
            tree = [["num", f"{plain}/1"] if type(plain) is int else ["float", repr(plain)]]
        case {"complex": [real, imaginary]}:
            parts = [["float", repr(real)], ["float", repr(imaginary)]]
            tree = [*parts, ["const", "j"], ["Mul", 2], ["Add", 2]]
        case {"tree": list(tokens)}:
            tree = tokens
        case {"equation": list(sides)}:
            return _of_equation(*sides)
        case {"unevaluated": str(operation)}:
            raise NoAnswer(
                f"This holds a {code(operation)} that is not worked out, so it only restates the "
                "question. Carry it out, for example with `.doit()`."
            )
        case str() if is_blank_text(plain):
            raise NoAnswer(f"Expected a SymPy expression, but found {describe(plain)}.")
        case str():
            try:
                typed: list[Plain] = [{"tree": side} for side in typed_formula(plain)]
            except Malformed:
                raise Malformed(
                    f"Expected a SymPy expression, but found {describe(plain)}. Build it from "
                    "the symbols, without quotes."
                ) from None
            return _of_equation(*typed) if typed[1:] else read_trees(typed[0])
        case _:
            raise Malformed(f"Expected a SymPy expression, but found {describe(plain)}.")
    check_tree(tree)
    return [tree], ()


def _of_equation(left: Plain, right: Plain) -> tuple[list[Tree], tuple[int, ...]]:
    """`q(x) = …` states its right side; any other equation, the difference of its sides."""
    match left, right:
        case _, {"tree": [["num", "0/1"]]} | 0:
            return read_trees(left)
        case {"unevaluated": _} | {"tree": [["sym" | "unknown", _]]}, _:
            return read_trees(right)
    (one, *more), shape = read_trees(left)
    (other, *others), _ = read_trees(right)
    if more or others:
        raise Malformed("Expected an expression, but found an equation of matrices.")
    return [[*one, *other, ["num", "-1/1"], ["Mul", 2], ["Add", 2]]], shape


def unknown_symbols(answer: Formulas, right: Formulas) -> set[str]:
    return answer.leaves("sym") - right.leaves("sym") - set(right.domains)


def is_variable(name: str) -> bool:
    """A word is none, and a name with a number in it is one of a family."""
    return len(name) == 1 or name.casefold() in _NAMES_OF_LAMBDA


def in_the_keys_symbols(answer: Formulas, right: Formulas) -> Formulas:
    """With the sheet's abbreviations written out, and the question's only variable renamed."""
    answer = answer.substituted(right.abbreviations)
    strangers, unused = unknown_symbols(answer, right), right.leaves("sym") - answer.leaves("sym")
    variables = {name for name in right.leaves("sym") if name.isalpha()}
    if len(strangers) == len(variables) == 1 and unused == variables and is_variable(*strangers):
        return answer.substituted({min(strangers): [["sym", min(unused)]]})
    return answer


def as_coefficients(answer: Formulas, right: Formulas) -> Iterator[Plain]:
    """A list as a polynomial in the one symbol that it leaves out, from either end."""
    unused = right.leaves("sym") - answer.leaves("sym")
    if right.shape or len(answer.shape) != 1 or len(unused) != 1 or len(answer.trees) > _MOST_TERMS:
        return
    for first, *rest in (answer.trees, answer.trees[::-1]):
        horner = list(first)
        for tree in rest:
            horner += [["sym", min(unused)], ["Mul", 2], *tree, ["Add", 2]]
        yield {"tree": horner}
