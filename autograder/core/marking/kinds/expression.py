"""Symbolic expressions, and vectors and matrices of them."""

import contextlib
import dataclasses
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...answers import Plain, Request, Tree
from ...answers.capture import capture
from ...answers.trees import symbol_name
from ...errors import Malformed, Undecided, WrongShape
from ...spec.model import Part
from ...text import code, listed
from .. import latex
from ..comparing.agreement import EXACTLY, agree
from ..comparing.tolerance import asked_for, out_of_range, precision, rule
from ..reading.evaluation import written
from ..reading.formulas import (
    Formulas,
    as_coefficients,
    in_the_keys_symbols,
    is_variable,
    read_trees,
    unknown_symbols,
)
from ..reading.layouts import eigenpair, without_labels
from ..reading.to_sympy import is_small, is_tame, to_sympy
from ..reading.typed import with_constants
from ..rules import Step, for_right_share, step
from .base import COMMON_OPTIONS, Effort, Kind, Solver

_MOST_PAIRS = 30  # of entries to compare, in an answer of the wrong shape
_MOST_SUMS = 8  # in an expression that is multiplied out, which doubles with each
_SHARE_OF_TERMS = 0.6  # two of three, which must be right for a method mark
_COARSELY = 0.02  # what two digits can leave
_ZERO = [["num", "0/1"]]


class Expression(Kind[Formulas]):
    """Right if it has the key's value at every point tried, however it is written."""

    options = COMMON_OPTIONS | {"tolerance", "exact", "between", "up_to", "modulo", "abbreviations"}
    encoding = "symbolic"

    def read(self, plain: Plain, part: Part, like: Formulas | None = None) -> Formulas:
        modulus, abbreviations = None, dict[str, Tree]()
        if isinstance(plain, dict) and "abbreviated" in plain:
            abbreviations = plain["abbreviated"]["names"]
            plain = plain["abbreviated"]["of"]
        if isinstance(plain, dict) and "modulo" in plain:
            modulus = plain["modulo"]
            plain = modulus["of"]
        if pair := eigenpair(plain):
            plain = pair[2]
        domains = {symbol_name(name): domain for name, domain in part.symbols.items()}
        trees, shape = read_trees(without_labels(plain))
        trees = [with_constants(tree, domains) for tree in trees]
        formulas = Formulas(trees, shape, domains, modulus, abbreviations)
        if modulus and not formulas.samples:
            raise Malformed("It is undefined at every root of its modulus.")
        if like is None:
            return formulas
        if shape != like.shape:
            raise WrongShape(f"Expected {_described(like.shape)}, but found {_described(shape)}.")
        return in_the_keys_symbols(formulas, like)

    def matches(self, answer: Formulas, right: Formulas, part: Part) -> bool:
        return answer.trees == right.trees or agree(
            answer, right, part.up_to, _tolerance(answer, right, part)
        )

    def findings(self, answer: Formulas, right: Formulas, part: Part) -> Iterator[Step]:
        if strangers := sorted(unknown_symbols(answer, right)):
            names = listed([code(name) for name in strangers[:5]])
            yield step("wrong", part, detail=f"It uses {names}, which the question does not.")
            if max(map(len, answer.trees)) > 1:  # A word alone is no formula.
                yield step("own_symbols", part)
            return
        # After `from sympy import *`, the question's E and I are Euler's number and the root of -1.
        constants = dataclasses.replace(right, trees=list(map(with_constants, right.trees)))
        if constants.trees != right.trees and self.matches(answer, constants, part):
            yield from (step("right", part), step("own_symbols", part))
            return
        if answer.leaves("float") and agree(answer, right, part.up_to, _COARSELY):
            yield step("coarse", part, precision=asked_for(part))
        if not part.up_to:
            negated = [[*tree, ["num", "-1/1"], ["Mul", 2]] for tree in answer.trees]
            if self.matches(dataclasses.replace(answer, trees=negated), right, part):
                yield step("sign", part)
            elif agree(answer, right, "factor", _tolerance(answer, right, part)):
                yield step("constant_factor", part)
        if not right.shape and _has_most_terms(answer.trees[0], right.trees[0], part):
            yield for_right_share(0.5, part, "Most of its terms are right.")
        elif share := _right_share(answer, right, part):
            yield for_right_share(share, part, "Some of its entries are right.")

    def salvage(
        self, plain: Plain, right: Formulas, part: Part, error: Malformed
    ) -> Iterator[Step]:
        if not isinstance(error, WrongShape):
            yield from super().salvage(plain, right, part, error)
            return
        answer = self.read(plain, part)
        for slip, repaired, wanted in _repairs(answer, right):
            if self.matches(in_the_keys_symbols(repaired, wanted), wanted, part):
                yield step(slip, part)
        if len(answer.trees) * len(right.trees) <= _MOST_PAIRS and any(
            agree(theirs, ours, None, _relative(part))
            for theirs in _entries(answer)
            for ours in _entries(right)
        ):
            yield step("other_shape", part)

    def guesses(self, plain: Plain, right: Formulas, part: Part) -> Iterator[Plain]:
        with contextlib.suppress(Malformed):
            yield from as_coefficients(self.read(plain, part), right)

    def effort(self, answer: Formulas, right: Formulas, part: Part) -> Effort:
        """An attempt has at least half as many symbols as the key, and more than one term."""
        enough = 2 * len(answer.leaves("sym") | answer.leaves("const")) >= len(right.leaves("sym"))
        return Effort.WORKED if enough and max(map(len, answer.trees)) > 1 else Effort.THROWAWAY

    def is_rounded(self, answer: Formulas, right: Formulas, part: Part) -> bool:
        return bool(answer.leaves("float")) and not agree(answer, right, part.up_to, 1e-9)

    def as_argument(self, value: Formulas, part: Part) -> Any:
        """Only what SymPy is sure to be quick with; other answers are passed on as the key's."""
        import sympy

        if not all(map(is_tame if part.accept else is_small, value.trees)):
            return None
        entries = [to_sympy(tree, part) for tree in value.trees]
        rows, columns = (*value.shape, 1, 1)[:2]
        return sympy.Matrix(rows, columns, entries) if value.shape else entries[0]

    def expects(self, part: Part, right: Formulas) -> str:
        freedom = {"factor": ", up to a constant factor", "scale": ", at any scale", None: ""}
        rounding = f", coefficients to {precision(part)}" if right.leaves("float") else ""
        return f"{_described(right.shape)}, in any equivalent form{freedom[part.up_to]}{rounding}"

    def show(self, value: Formulas) -> str:
        width = value.shape[-1] if value.shape else 1
        texts = [written(tree) for tree in value.trees]
        rows = [", ".join(texts[start : start + width]) for start in range(0, len(texts), width)]
        return "\n".join(f"[{row}]" if value.shape else row for row in rows)

    def latex(self, value: Formulas, most: int) -> str:
        entries = [latex.formula(tree) for tree in value.trees]
        if max(map(latex.width, entries)) > 15 * most:
            return ""  # Text can wrap.
        if not value.shape:
            return entries[0]
        width = value.shape[-1]
        return latex.grid([entries[i : i + width] for i in range(0, len(entries), width)], most)

    def self_check(self, answer: Formulas, part: Part, earlier: Mapping[str, Any]) -> str:
        """A variable of the student's own is read as the question's, if they leave that one out."""
        used, declared = answer.leaves("sym"), answer.domains.keys()
        # A numbered name may be one more of a family, or one of the sheet's abbreviations.
        strangers = sorted(n for n in used - declared if not re.fullmatch(r"\D+[1-9]\d*", n))
        is_unused = [name not in used for name in declared if name.isalpha()]
        has_stand_in = is_unused == [True] and len(strangers) == 1 and is_variable(strangers[0])
        if not declared or not strangers or has_stand_in or part.up_to == "scale":
            return "" if strangers else _out_of_range(answer, part)
        names = listed([code(name, 20) for name in strangers[:5]])
        return f"It uses {names}, which the question does not. Use the symbols that are given."

    def blank(self, right: Formulas) -> Plain:
        return np.ones(right.shape).tolist()

    def as_key(self, native: Any, plain: Plain, part: Part, solve: Solver) -> Plain:
        if part.modulo:
            polynomial = solve(part.modulo)
            if len(getattr(polynomial, "gens", ())) != 1:
                raise Malformed("Its modulus must be a `sympy.Poly` in one variable.")
            variable = symbol_name(str(polynomial.gen))
            coefficients = [_tree_of(term) for term in polynomial.all_coeffs()]
            plain = {"modulo": {"of": plain, "variable": variable, "coefficients": coefficients}}
        if part.abbreviations:
            meanings = dict(solve(part.abbreviations)).items()
            names = {symbol_name(str(name)): _tree_of(meaning) for name, meaning in meanings}
            plain = {"abbreviated": {"of": plain, "names": names}}
        return plain

    def key_faults(self, right: Formulas, part: Part) -> Iterator[str]:
        if fault := _out_of_range(right, part):
            yield f"the key is refused as impossible. {fault}"

    def option_fault(self, part: Part) -> tuple[str, str] | None:
        if part.tolerance.absolute is None and part.tolerance.decimals is None:
            return None
        return "tolerance", "coefficients take 'relative' or 'significant'. Use one of them."

    def idle_answers(self, right: Formulas, part: Part) -> Iterator[tuple[str, Plain]]:
        yield "zero", np.zeros(right.shape, dtype=int).tolist()

    def wrong_answers(self, plain: Plain, right: Formulas, part: Part) -> Iterator[Plain]:
        if right.leaves("float") and not part.up_to:  # Otherwise a multiple may be right.
            yield from super().wrong_answers(plain, right, part)


def _repairs(answer: Formulas, right: Formulas) -> Iterator[tuple[str, Formulas, Formulas]]:
    """For an answer of another length: a slip, and the two that would agree without it."""
    if len(answer.shape) > 1 or len(right.shape) > 1 or len(answer.trees) > _MOST_PAIRS:
        return
    size = len(answer.trees)
    if not right.shape:
        total = [*(token for tree in answer.trees for token in tree), ["Add", size]]
        yield "unsummed", answer.with_entries([total]), right
    elif size == len(right.trees) + 1 and answer.trees[0] == _ZERO:  # to count from 1
        yield "one_row_off", answer.with_entries(answer.trees[1:]), right
    elif right.trees[0] != _ZERO and {t == _ZERO for t in right.trees[size:]} == {True}:
        yield "zeros_left_out", answer, right.with_entries(right.trees[:size])


def _right_share(answer: Formulas, right: Formulas, part: Part) -> float:
    """Zeros come free, and so does the one entry that sets a free scale."""
    counted = [index for index, tree in enumerate(right.trees) if tree != _ZERO]
    if not 1 < len(counted) <= _MOST_PAIRS:
        return 0
    scale = [counted.pop(0)] if part.up_to else []
    counted += [i for i, tree in enumerate(right.trees) if tree == _ZERO != answer.trees[i]]

    def is_right(places: list[int]) -> bool:
        theirs, ours = (f.with_entries([f.trees[i] for i in places]) for f in (answer, right))
        try:
            return agree(theirs, ours, part.up_to, _tolerance(answer, right, part))
        except Undecided:
            return False

    share = sum(is_right([*scale, index]) for index in counted) / len(counted)
    return share if share < 1 else 0  # The whole is known to be wrong.


def _has_most_terms(answer: Tree, right: Tree, part: Part) -> bool:
    """Multiplied out, with either sign where a factor is free."""
    sums = [sum(name == "Add" for name, _ in tree) for tree in (answer, right)]
    if not (is_small(answer) and is_small(right) and min(sums) > 0 and max(sums) <= _MOST_SUMS):
        return False
    theirs, ours = (to_sympy(tree, part).expand().as_ordered_terms() for tree in (answer, right))
    signs = (1, -1) if part.up_to else (1,)
    shared = max(sum(sign * term in ours for term in theirs) for sign in signs)
    return shared > 1 and shared >= _SHARE_OF_TERMS * max(len(theirs), len(ours))


def _out_of_range(answer: Formulas, part: Part) -> str:
    if not part.between:
        return ""
    found = np.array([[*map(complex, pair)] for _, pairs in answer.samples for pair in pairs])
    values, sizes = found.reshape(-1, 2).T
    return out_of_range(values, sizes.real * _relative(part), part)


def _entries(formulas: Formulas) -> list[Formulas]:
    """Each entry that is more than one number or symbol, by itself."""
    return [formulas.with_entries([tree]) for tree in formulas.trees if tree[1:]]


def _tolerance(answer: Formulas, right: Formulas, part: Part) -> Any:
    return _relative(part) if answer.leaves("float") or right.leaves("float") else EXACTLY


def _relative(part: Part) -> float:
    tolerance = rule(part)
    return tolerance.relative or 5 * 10.0 ** -(tolerance.significant or 4)


def _described(shape: tuple[int, ...]) -> str:
    if len(shape) < 2:
        return f"a vector of {shape[0]} SymPy expressions" if shape else "one SymPy expression"
    return f"a {' × '.join(map(str, shape))} matrix of SymPy expressions"


def _tree_of(expression: Any) -> Tree:
    return read_trees(capture(expression, Request("", "", "symbolic")))[0][0]
