"""The grammar of text: a number, a list of them, a formula or a condition.

Text is parsed into the same restricted tree as a SymPy expression, or refused. What it may still
mean is left to `guessing`.
"""

import ast
import contextlib
import itertools
import re
import unicodedata
import warnings
from collections.abc import Collection

from ...answers import Plain, Tree
from ...answers.trees import OPERATORS, symbol_name
from ...errors import Malformed, NoAnswer
from ...text import code
from .evaluation import Overflow, Point, check_tree, evaluate

_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "⁄": "/", "^": "**"})
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile(r"(?<![\d.])(?:(\d+) ?)?([¼-¾⅐-⅞])")
_CONSTANTS = {"pi": "pi", "π": "pi", "I": "j", "E": "e"}
_FUNCTIONS = {name: name for name in OPERATORS if name.islower()} | {"ln": "log", "abs": "Abs"}
_IMPLIED_PRODUCT = re.compile(
    r"((?<![\w.])[\d.]+(?![\d.]|[eE][-+]?\d)|\)) *(?=[^\W\d]|\()|(?<=\w) +(?=[^\W\d]|\()"
    r"|(?<=\b[^\W\d])(?=\()|(?<=\b[^\W\d]\d)(?=\()"
)
_NAME_FIRST = re.compile(r"^(?:[^\W\d][\w+]* *)?[=≈] *")  # as in "λ = 3/2"

Typed = complex | list["Typed"]


def is_blank_text(text: str) -> bool:
    """Whether it has no letter and no digit, as "?" has not."""
    return not any(map(str.isalnum, text))


def typed_numbers(text: str, in_per_cent: bool) -> Typed:
    """The number, or the list or table of them, that a text states. Raises Malformed.

    "λ = 3/2", "(1+sqrt(5))/2", "1½", "33%", "1.5, -0.5" and "[0 1.5; 1/4 0]" all do.
    """
    message = f"Expected a number, but found the text {code(text, 60)}. Write just the number."
    if is_blank_text(text):
        raise NoAnswer(message)
    bare = re.sub(r"(?<=\d) ?[xX] ?(?=10\*\*)", "*", ascii_signs(text).strip())
    # Outside brackets, the comma of "1,492" may be a decimal one or separate thousands.
    if "." in bare or bare[0] in "[({" or not re.search(r"\d,\d", bare):
        inner = [bare[1:-1]] if bare[0] + bare[-1] in ("()", "{}") and "," in bare else []
        # Spaces are tried first, since "1.5 -0.5" would be a difference otherwise.
        for body, separator in itertools.product([bare.strip("[]"), *inner], (r"[,\s]+", ",")):
            rows = [row for row in re.split(r"\][\s,]*\[|[;\n]", body) if row.strip()]
            with contextlib.suppress(Malformed):
                cells = [filter(str.strip, re.split(separator, row)) for row in rows]
                table: list[Typed] = [[_number(c, in_per_cent) for c in row] for row in cells]
                return table if table[1:] else table[0] if table else []
    raise Malformed(message)


def _number(text: str, in_per_cent: bool) -> complex:
    text = re.sub(r"(?<=[\d.])i\b", "j", _NAME_FIRST.sub("", text.strip()))
    tree = with_constants(_tree(_parsed(text.removesuffix("%"))))
    if any(name == "sym" for name, _ in tree):
        raise Malformed("This holds a name.")
    return value_of(tree) / (100 if text.endswith("%") and not in_per_cent else 1)


def with_constants(tree: Tree, declared: Collection[str] = ()) -> Tree:
    """With `pi`, `I` and `E` as the constants, unless the question has symbols of those names."""
    free = _CONSTANTS.keys() - declared
    return [["const", _CONSTANTS[d]] if n == "sym" and d in free else [n, d] for n, d in tree]


def both_signs(text: str) -> list[str]:
    """Both numbers of "1 ± 2i". Any other text stays whole, as does an f-string's "1+-2i"."""
    pieces = re.split(r"±|\+/-|\+-(?= )", text)
    return [sign.join(pieces) for sign in "+-"] if len(pieces) == 2 else [text]


def typed_formula(text: str) -> list[Tree]:
    """The sides of a formula or an equation, such as "x^2 - f1*x = 0". Raises Malformed."""
    sides = [side.strip() for side in ascii_signs(text).split("=") if side]
    if len(sides) == 2 and re.fullmatch(r"\w+'*\(\w+\)", sides[0]):
        del sides[0]
    if not 1 <= len(sides) <= 2:
        raise Malformed("This is not one formula.")
    if any(re.search(r"[^\W\d]{3,} +[^\W\d]{2,}", side) for side in sides):
        raise Malformed("This is prose.")
    return [_tree(_parsed(_IMPLIED_PRODUCT.sub(r"\1*", side))) for side in sides]


def typed_condition(text: str) -> Plain:
    """A condition such as "0 < r < 2 and b > a". Raises Malformed."""
    signs = {"≤": "<=", "≥": ">=", "&&": " and ", "||": " or ", "&": " and ", "|": " or "}
    spelt = re.sub("|".join(map(re.escape, signs)), lambda match: signs[match[0]], text)
    try:
        return _condition(_parsed(ascii_signs(spelt).strip()))
    except RecursionError:
        raise Malformed("This condition is nested too deeply.") from None


def _condition(node: ast.expr) -> Plain:
    match node:
        case ast.BoolOp(values=items) | ast.Tuple(elts=items) | ast.List(elts=items):
            joined = "or" if isinstance(getattr(node, "op", None), ast.Or) else "and"
            return {"condition": [joined, *map(_condition, items)]}
        case ast.UnaryOp(op=ast.Not()):
            return {"condition": ["not", _condition(node.operand)]}
        case ast.Compare(ops=ops) if all(
            isinstance(op, ast.Lt | ast.LtE | ast.Gt | ast.GtE) for op in ops
        ):
            sides: list[Plain] = [{"tree": _tree(side)} for side in (node.left, *node.comparators)]
            ways = [1 if isinstance(op, ast.Lt | ast.LtE) else -1 for op in ops]
            pairs = [sides[i : i + 2][::way] for i, way in enumerate(ways)]
            links: list[Plain] = [{"condition": ["<", *pair]} for pair in pairs]
            return {"condition": ["and", *links]}
    raise Malformed("This text is not an inequality.")


def ascii_signs(text: str) -> str:
    raised = _SUPERSCRIPT.sub(lambda power: f"^({power[0]})", text)
    rooted = re.sub(r"√\s*([\w.]+)", r"sqrt(\1)", raised).replace("√", "sqrt")
    mixed = _VULGAR_FRACTION.sub(lambda found: f"({found[1] or 0}+{found[2]})", rooted)
    return unicodedata.normalize("NFKC", mixed).translate(_SIGNS)


def _parsed(text: str) -> ast.expr:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(re.sub(r"\blambda\b", "λ", text), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise Malformed("This text is not a formula.") from None


def value_of(tree: Tree, index: int = 0) -> complex:
    """The value of an expression, with any symbols as at the point of this index."""
    check_tree(tree)
    try:
        return complex(evaluate(tree, Point({}, index))[0])
    except (ZeroDivisionError, Overflow, OverflowError):
        raise NoAnswer("This has no finite value.") from None


def _tree(node: ast.expr) -> Tree:
    try:
        tree = _tokens(node)
    except RecursionError:
        raise Malformed("This formula is nested too deeply.") from None
    check_tree(tree)
    return tree


def _tokens(node: ast.expr) -> Tree:
    negated: Tree = [["num", "-1/1"], ["Mul", 2]]
    inverted: Tree = [["num", "-1/1"], ["Pow", 2]]
    match node:
        case ast.Constant(value=int(whole)) if not isinstance(whole, bool):
            return [["num", f"{whole}/1"]]
        case ast.Constant(value=float(decimal)):
            return [["float", repr(decimal)]]
        case ast.Constant(value=complex() as imaginary):
            return [["float", repr(imaginary.imag)], ["const", "j"], ["Mul", 2]]
        case ast.Name(id=name):
            return [["sym", symbol_name(name)]]
        case ast.UnaryOp(op=ast.UAdd()):
            return _tokens(node.operand)
        case ast.UnaryOp(op=ast.USub()):
            return _tokens(node.operand) + negated
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div() | ast.Pow() as op):
            ending: dict[type, Tree] = {
                ast.Add: [["Add", 2]],
                ast.Sub: [*negated, ["Add", 2]],
                ast.Mult: [["Mul", 2]],
                ast.Div: [*inverted, ["Mul", 2]],
                ast.Pow: [["Pow", 2]],
            }
            return _tokens(node.left) + _tokens(node.right) + ending[type(op)]
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[inner], keywords=[]):
            if name == "sqrt":
                return [*_tokens(inner), ["num", "1/2"], ["Pow", 2]]
            if name in _FUNCTIONS:
                return [*_tokens(inner), [_FUNCTIONS[name], 1]]
    raise Malformed("This text is not a formula.")
