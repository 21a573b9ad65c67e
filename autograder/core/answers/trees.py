"""A SymPy expression as a restricted tree, flattened so that operands precede their operator.

A token is a pair: ["sym", name], ["num", "7/6"], ["float", "0.25"], ["const", "pi"],
[operator, how many operands], or ["unknown", what] for anything that has no token.
"""

import re
from typing import Any

from ..limits import Limits
from . import Tree

OPERATORS = """
    Add Mul Pow exp log Abs sign re im conjugate sin cos tan cot sec csc asin acos atan
    sinh cosh tanh floor ceiling factorial binomial Max Min
""".split()
CONSTANTS = {"Pi": "pi", "Exp1": "e", "ImaginaryUnit": "j", "GoldenRatio": "phi"}
_LONGEST_NUMBER_BITS = 1500


def symbol_name(name: str) -> str:
    """`f1`, `f_1`, `f_{1}` and `f[1]` are one symbol."""
    return re.sub(r"[_{}\[\]\\]", "", name)[:100]


def to_tree(expression: Any, room: float, limits: Limits) -> Tree:
    tree = _flatten(expression, room, limits)
    if tree[0][0] == "unknown" and tree[0][1].isidentifier():
        return _flatten(expression.doit(), room, limits)  # a sum or a product
    return tree


def _flatten(expression: Any, room: float, limits: Limits) -> Tree:
    tokens: Tree = []
    waiting = [expression]
    while waiting:
        node = waiting.pop()
        tokens.append(token := _token(node, limits))
        if token[0] == "unknown":
            return [token]
        if len(tokens) > room:
            return [["unknown", f"more than {limits.answer_values:g} terms"]]
        if token[0] in OPERATORS:
            waiting += node.args
    return tokens[::-1]


def _token(node: Any, limits: Limits) -> list[Any]:
    name = type(node).__name__
    if node.is_Symbol or name == "Indexed":
        return ["sym", symbol_name(str(node))]
    if node.is_Rational:
        if max(abs(node.p), node.q).bit_length() > _LONGEST_NUMBER_BITS:
            return ["unknown", "a number with hundreds of digits"]
        return ["num", f"{node.p}/{node.q}"]
    if node.is_Float:
        return ["float", repr(float(node))]
    if name in CONSTANTS:
        return ["const", CONSTANTS[name]]
    if name in ("NaN", "Infinity", "NegativeInfinity", "ComplexInfinity"):
        return ["float", "nan"]
    if node.is_Pow and node.exp.is_Number and abs(node.exp) > limits.exponent:
        return ["unknown", f"an exponent over {limits.exponent:g}"]
    return [name, len(node.args)] if name in OPERATORS else ["unknown", name[:100]]
