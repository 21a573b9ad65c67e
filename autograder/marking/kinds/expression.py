"""Symbolic expressions, and vectors and matrices of them."""

import contextlib
import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...answers import Plain, tagged
from ...answers.trees import Tree, symbol_name
from ...errors import Malformed, Undecided
from ...spec.model import Part
from ...spec.symbols import make_symbol
from ...text import code, listed
from ..formulas import Overflow, Point, check_tree, evaluate, mp, written
from ..numbers import describe
from ..tolerance import precision, rule
from .base import COMMON_OPTIONS, Kind

_POINTS = 24
_POINTS_MODULO = 4  # each gives as many more as the polynomial has roots
_EXACTLY = mp.mpf(10) ** -40
_ROUND_OFF = mp.mpf(10) ** -70
_LARGEST_CARRIED = 60

Values = list[tuple[Any, Any]]


@dataclass
class Formulas:
    trees: list[Tree]
    shape: tuple[int, ...]
    domains: Mapping[str, str]
    modulus: dict[str, Any] | None = None

    def leaves(self, kind: str) -> set[str]:
        return {detail for tree in self.trees for name, detail in tree if name == kind}

    @functools.cached_property
    def samples(self) -> list[tuple[Point, Values]]:
        """The key's values wherever it is defined."""
        found = []
        for point in self._points():
            with contextlib.suppress(ZeroDivisionError, Overflow):
                found.append((point, [evaluate(tree, point) for tree in self.trees]))
        return found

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


class Expression(Kind):
    options = COMMON_OPTIONS | {"tolerance", "exact", "up_to", "modulo"}

    def form(self, part: Part) -> str:
        return "symbolic"

    def read(self, plain: Plain, part: Part, like: Any = None) -> Formulas:
        modulus = plain["modulo"] if tagged(plain, "modulo") else None
        trees, shape = _trees(modulus["of"] if modulus else plain)
        if like is not None and shape != like.shape:
            raise Malformed(f"Expected {_described(like.shape)}, but found {_described(shape)}.")
        domains = {symbol_name(name): domain for name, domain in part.symbols.items()}
        formulas = Formulas(trees, shape, domains, modulus)
        if modulus and not formulas.samples:
            raise Malformed("It is undefined at every root of its modulus.")
        return formulas

    def credit(self, answer: Formulas, right: Formulas, part: Part) -> float:
        if answer.trees == right.trees:
            return 1
        rounded = answer.leaves("float") or right.leaves("float")
        return float(_agree(answer, right, part.up_to, _relative(part) if rounded else _EXACTLY))

    def explain(self, answer: Formulas, right: Formulas, part: Part) -> str:
        if strangers := sorted(answer.leaves("sym") - right.leaves("sym") - set(right.domains)):
            return (
                f"It uses {listed([code(name) for name in strangers[:5]])}, which the question "
                f"does not."
            )
        if answer.leaves("float") and _agree(answer, right, part.up_to, 0.02):
            asked = "an exact value was asked for" if part.exact else f"give {precision(part)}"
            return f"This is close, but its coefficients are rounded too far: {asked}."
        if not part.up_to and _agree(answer, right, "factor", _relative(part)):
            return "It is off by a constant factor or a sign."
        return ""

    def is_slip(self, answer: Formulas, right: Formulas, part: Part) -> bool:
        same_symbols = answer.leaves("sym") == right.leaves("sym")
        return (
            same_symbols and _is_small_polynomial(answer) and _agree(answer, right, part.up_to, 0.5)
        )

    def as_argument(self, value: Formulas, part: Part) -> Any:
        """Only what SymPy is sure to be quick with; other answers are passed on as the key's."""
        return _to_sympy(value.trees[0], part) if _is_small_polynomial(value) else None

    def expects(self, part: Part, right: Formulas) -> str:
        freedom = {"factor": ", up to a constant factor", "scale": ", at any scale", None: ""}
        digits = f", coefficients to {precision(part)}" if right.leaves("float") else ""
        return f"{_described(right.shape)}, in any equivalent form{freedom[part.up_to]}{digits}"

    def show(self, value: Formulas) -> str:
        width = value.shape[-1] if value.shape else 1
        texts = [written(tree) for tree in value.trees]
        rows = [", ".join(texts[start : start + width]) for start in range(0, len(texts), width)]
        return "\n".join(f"[{row}]" if value.shape else row for row in rows)

    def blank(self, right: Formulas) -> Plain:
        return np.ones(right.shape).tolist()


def _relative(part: Part) -> float:
    tolerance = rule(part)
    return tolerance.relative or 5 * 10.0 ** -(tolerance.significant or 4)


def _described(shape: tuple[int, ...]) -> str:
    if len(shape) < 2:
        return f"a vector of {shape[0]} SymPy expressions" if shape else "one SymPy expression"
    return f"a {' × '.join(map(str, shape))} matrix of SymPy expressions"


def _trees(plain: Plain) -> tuple[list[Tree], tuple[int, ...]]:
    """The entries in reading order, and the shape without its dimensions of size one."""
    if isinstance(plain, list) and plain:
        rows = [_trees(row) for row in plain]
        if len({shape for _, shape in rows}) > 1:
            raise Malformed("Its rows differ in length.")
        shape = (len(rows),) * (len(rows) > 1) + rows[0][1]
        return [tree for trees, _ in rows for tree in trees], shape
    tree: Tree
    if type(plain) in (int, float):
        tree = [["num", f"{plain}/1"] if type(plain) is int else ["float", repr(plain)]]
    elif tagged(plain, "complex"):
        real, imaginary = (["float", repr(number)] for number in plain["complex"])
        tree = [real, imaginary, ["const", "j"], ["Mul", 2], ["Add", 2]]
    elif tagged(plain, "tree"):
        tree = plain["tree"]
    else:
        remedy = " Build it from the symbols, without quotes." if isinstance(plain, str) else ""
        raise Malformed(f"Expected a SymPy expression, but found {describe(plain)}.{remedy}")
    check_tree(tree)
    return [tree], ()


def _agree(answer: Formulas, right: Formulas, up_to: str | None, tolerance: Any) -> bool:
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
        if abs(found) <= size * _EXACTLY**0.5 and expected:  # Zero is no factor.
            return False
        factor = found / expected if expected else 1
    largest = max(entry[3] for entry in entries)
    for found, size, expected, expected_size in entries:
        allowed = abs(factor) * (tolerance * expected_size or _EXACTLY * (largest or 1))
        if not expected_size:
            allowed = max(allowed, min(tolerance, 1e-12) * min(size, abs(factor) * (largest or 1)))
        if abs(found - factor * expected) > allowed + size * _ROUND_OFF:
            return False
    return True


def _is_resolved(entries: list[tuple[Any, Any, Any, Any]], tolerance: Any) -> bool:
    return all(size * _ROUND_OFF <= tolerance * (key_size or 1) for _, size, _, key_size in entries)


def _is_small_polynomial(value: Formulas) -> bool:
    tree = value.trees[0]
    powers = [tree[index - 2 : index] for index, token in enumerate(tree) if token[0] == "Pow"]
    return (
        not value.shape
        and len(tree) <= _LARGEST_CARRIED
        and {name for name, _ in tree} <= {"sym", "num", "float", "Add", "Mul", "Pow"}
        and all(
            base[0] == "sym" and power in [["num", f"{n}/1"] for n in range(9)]
            for base, power in powers
        )
    )


def _to_sympy(tree: Tree, part: Part) -> Any:
    import sympy

    declared = {
        symbol_name(name): make_symbol(name, domain) for name, domain in part.symbols.items()
    }
    stack: list[Any] = []
    for name, detail in tree:
        if name == "sym":
            stack.append(declared.get(detail) or sympy.Symbol(detail))
        elif name == "num":
            stack.append(sympy.Rational(*map(int, detail.split("/"))))
        elif name == "float":
            stack.append(sympy.Float(float(detail)))
        else:
            stack[-detail:] = [getattr(sympy, name)(*stack[-detail:])]
    return stack[0]
