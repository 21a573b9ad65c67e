"""Evaluate expression trees to eighty digits at fixed points.

Two expressions are taken as equal when they agree at every point. Unlike simplification,
this takes time in proportion to the tree, and it never builds a SymPy object from a student's.
"""

import functools
import math
import random
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import mpmath

from ...answers import Tree
from ...answers.trees import CONSTANTS, OPERATORS
from ...errors import Malformed, Undecided
from ...spec.symbols import Domain
from ...text import code

mp = mpmath.MPContext()
mp.dps = 80

_NUMBER = re.compile(r"-?\d{1,500}/[1-9]\d{0,500}")
_RENAMED = {"Abs": "fabs", "conjugate": "conj", "ceiling": "ceil"}
_ARITY = {"Pow": (2, 2), "binomial": (2, 2), "log": (1, 2)} | dict.fromkeys(
    ("Add", "Mul", "Max", "Min"), (1, math.inf)
)
_LARGEST_ARGUMENT = 1e6  # of a function that grows fast; a larger one would take too long


class Overflow(Exception):
    """Too large to evaluate at this point."""


def check_tree(tree: Tree) -> None:
    """Raises Malformed unless it is one sound expression; Undecided for an unknown operator."""
    depth = 0
    for name, detail in tree:
        if name == "unknown":
            raise Undecided(
                f"It holds {code(str(detail))}, which cannot be compared automatically."
            )
        if name in OPERATORS:
            fewest, most = _ARITY.get(name, (1, 1))
            sound = type(detail) is int and fewest <= detail <= min(most, depth)
            depth -= detail if sound else 0
        else:
            sound = isinstance(detail, str) and _is_leaf(name, detail)
        if not sound:
            raise Malformed("This holds NaN, infinity or something else that is not an expression.")
        depth += 1
    if depth != 1:
        raise Malformed("This is not one expression.")


def _is_leaf(name: str, text: str) -> bool:
    if name == "float":
        return bool(re.fullmatch(r"-?\d+(\.\d*)?(e[-+]?\d{1,3})?", text)) and math.isfinite(
            float(text)
        )
    if name == "num":
        return bool(_NUMBER.fullmatch(text))
    return name == "sym" or (name == "const" and text in CONSTANTS.values())


@functools.lru_cache(maxsize=4096)
def sample(name: str, domain: str | tuple[float, ...], index: int) -> Any:
    """A symbol's value at a point. Half the points are near 1, and half span six magnitudes."""
    draw = random.Random(f"{name}/{index}").random
    if isinstance(domain, tuple):
        return mp.mpf(domain[0]) + (domain[1] - domain[0]) * mp.mpf(draw())
    size = 10 ** ((2 * draw() - 1) * (3 if index % 2 else 0.5))
    # Each pair of a scale's points takes both signs, so that every symbol is tried on both.
    flip = random.Random(f"{name}/sign/{index // 4}").random() < 0.5
    sign = -1 if flip == bool(index & 2) else 1
    if domain in ("integer", "positive_integer"):
        size = 1 + int(12 * draw())
    if domain == "complex":
        return mp.mpf(size) * mp.expjpi(2 * draw())
    return mp.mpf(size) * {"real": sign, "integer": sign, "negative": -1}.get(domain, 1)


class Point(dict[str, Any]):
    """The symbols' values. One that the spec does not declare is a free, positive parameter."""

    def __init__(self, domains: Mapping[str, Domain], index: int, fixed: Any = ()) -> None:
        super().__init__(fixed)
        self.domains, self.index = domains, index

    def __missing__(self, name: str) -> Any:
        domain = self.domains.get(name, "positive")
        return sample(name, tuple(domain) if isinstance(domain, list) else domain, self.index)


def evaluate(tree: Tree, point: Point) -> tuple[Any, Any]:
    """The value, and the size that it would have if no terms cancelled.

    Rounded coefficients disturb the value in proportion to that size. Raises ZeroDivisionError
    where the expression is undefined.
    """
    stack: list[tuple[Any, Any]] = []
    for name, detail in tree:
        if name in OPERATORS:
            values, sizes = zip(*stack[-detail:], strict=True)
            stack[-detail:] = [_apply(name, values, sizes)]
        else:
            value = point[detail] if name == "sym" else _constant(name, detail)
            stack.append((value, abs(value)))
    if not mp.isfinite(stack[0][0]):
        raise ZeroDivisionError
    return stack[0]


@functools.lru_cache(maxsize=1024)
def _constant(name: str, text: str) -> Any:
    if name == "const":
        return +getattr(mp, text)
    fraction = Fraction(text)
    return mp.mpf(fraction.numerator) / fraction.denominator


def _apply(name: str, values: tuple[Any, ...], sizes: tuple[Any, ...]) -> tuple[Any, Any]:
    if name == "Add":
        return mp.fsum(values), mp.fsum(sizes)
    if name == "Mul":
        return math.prod(values), math.prod(sizes)
    growing = values[-1:] if name == "Pow" else values
    if (
        name not in ("Abs", "sign", "log", "Max", "Min")
        and max(map(abs, growing)) > _LARGEST_ARGUMENT
    ):
        raise Overflow
    try:
        if name == "Pow":
            value = mp.power(*values)
            if mp.im(values[1]) == 0 and mp.re(values[1]) > 0:
                return value, max(abs(value), sizes[0] ** mp.re(values[1]))
        elif name in ("Max", "Min"):
            value = (max if name == "Max" else min)(values)
        else:
            value = getattr(mp, _RENAMED.get(name, name))(*values)
    except (ValueError, TypeError):
        raise ZeroDivisionError from None
    cancellation = max(
        (size / abs(v) for v, size in zip(values, sizes, strict=True) if v), default=1
    )
    return value, abs(value) * cancellation


def written(tree: Tree) -> str:
    """The expression in Python's notation."""
    stack: list[tuple[str, int]] = []  # text, and how tightly it binds

    def operand(item: tuple[str, int], binding: int) -> str:
        return item[0] if item[1] >= binding else f"({item[0]})"

    for name, detail in tree:
        if name not in OPERATORS:
            text = f"{float(detail):.7g}" if name == "float" else detail.removesuffix("/1")
            text = {"e": "E", "j": "I"}.get(text, text) if name == "const" else text
            stack.append((text, 2 if "/" in text or text.startswith("-") else 4))
            continue
        operands = stack[-detail:]
        if name == "Add":
            result = " + ".join(text for text, _ in operands).replace("+ -", "- "), 1
        elif name == "Mul":
            result = re.sub(r"^-1\*", "-", "*".join(operand(item, 2) for item in operands)), 2
        elif name == "Pow":
            result = "**".join(operand(item, 4) for item in operands), 3
        else:
            result = f"{name}({', '.join(text for text, _ in operands)})", 4
        stack[-detail:] = [(result[0][:3000], result[1])]
    return stack[0][0]
