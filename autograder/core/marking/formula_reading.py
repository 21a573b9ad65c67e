"""Read plain data as expressions, in the symbols that the key uses."""

import dataclasses
from collections.abc import Iterator
from typing import Any

from ..answers import Plain, Tree
from ..errors import Malformed, NoAnswer
from ..text import code
from .agreement import Formulas
from .formulas import check_tree
from .numbers import describe
from .typed import is_blank_text, typed_formula

_MOST_TERMS = 12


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


def in_the_keys_symbols(answer: Formulas, right: Formulas) -> Formulas:
    """With the sheet's abbreviations written out, and a variable of the student's own renamed."""
    answer = _substituted(answer, right.abbreviations)
    strangers, unused = unknown_symbols(answer, right), right.leaves("sym") - answer.leaves("sym")
    # A name with a number in it is one of a family of rates, not a variable.
    if len(strangers) == len(unused) == 1 and min(strangers).isalpha():
        return _substituted(answer, {min(strangers): [["sym", min(unused)]]})
    return answer


def as_coefficients(answer: Formulas, right: Formulas) -> Iterator[Formulas]:
    """A list as a polynomial in the one symbol that it leaves out, from either end."""
    unused = right.leaves("sym") - answer.leaves("sym")
    if right.shape or len(answer.shape) != 1 or len(unused) != 1 or len(answer.trees) > _MOST_TERMS:
        return
    for first, *rest in (answer.trees, answer.trees[::-1]):
        horner = list(first)
        for tree in rest:
            horner += [["sym", min(unused)], ["Mul", 2], *tree, ["Add", 2]]
        yield dataclasses.replace(answer, trees=[horner], shape=())


def _substituted(formulas: Formulas, meanings: Any) -> Formulas:
    def expanded(token: list[Any]) -> Tree:
        return meanings.get(token[1], [token]) if token[0] == "sym" else [token]

    if not formulas.leaves("sym") & meanings.keys():
        return formulas
    trees = [[new for token in tree for new in expanded(token)] for tree in formulas.trees]
    return dataclasses.replace(formulas, trees=trees)
