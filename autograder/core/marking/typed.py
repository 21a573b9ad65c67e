"""Read numbers and formulas that were typed as text. Nothing is ever evaluated as Python.

Text is parsed into the same restricted tree as a SymPy expression, or refused.
"""

import ast
import contextlib
import re
import unicodedata
import warnings

from ..answers import Plain, Tree
from ..answers.trees import OPERATORS, symbol_name
from ..errors import Malformed, NoAnswer
from ..text import code
from .formulas import Overflow, Point, check_tree, evaluate

DECIMAL_COMMA = "Python needs a decimal point, not a decimal comma: it reads `0,5` as two numbers."

_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "⁄": "/", "^": "**"})
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_CONSTANTS = {"pi": "pi", "π": "pi", "I": "j", "E": "e"}
_FUNCTIONS = {name: name for name in OPERATORS if name.islower()} | {"ln": "log", "abs": "Abs"}
_NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve".split()
_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
_NUMBER_IN_PROSE = re.compile(rf"(?<![\w.]){_NUMBER}(?: ?/ ?\d+)?")
_ENTRY = rf"{_NUMBER}(?:/\d+|%)?"
_SPACED_ROWS = re.compile(rf"\[ *{_ENTRY}(?:[\s;]+{_ENTRY})+[\s;]*\]")
_PROSE = re.compile(r"(?:[^\W\d_]|[\s.,;:!'’()/~%])*")
# Words that change what a number says.
_QUALIFIER = re.compile(
    r"\b(not|no|never|or|than|below|above|under|over|between|least|most|minus|negative|half|"
    r"hundreds?|thousands?|millions?|billions?|k|root|sqrt|log|ln|exp|squared|pi)\b|n't"
)
# "1,492" may have a decimal comma; these cannot, or would not be written so.
_THOUSANDS = re.compile(r"\b[1-9]\d{0,2}(?:(?:,\d{3}){2,}|,000|,\d{3}(?=\.\d))(?!\d)")
_IMPLIED_PRODUCT = re.compile(
    r"((?<![\w.])[\d.]+(?![\d.]|[eE][-+]?\d)|\)) *(?=[^\W\d]|\()|(?<=\w) +(?=[^\W\d]|\()"
    r"|(?<=\b[^\W\d])(?=\()|(?<=\b[^\W\d]\d)(?=\()"
)
_PER_CENT = re.compile(r"%|\bper ?cent\b")
_SEPARATOR = re.compile(r"[;\n]|,(?!\d)|\band\b|(?<=\.\d),|(?<=\.\d\d),")
_BLANKS = (
    "|todo|tbd|n/a|skip|skipped|idk|dunno|no idea|no clue|not sure|dont know|i dont know"
    "|i do not know|no time|ran out of time"
).split("|")

Typed = complex | list["Typed"]


def is_blank_text(text: str) -> bool:
    """Whether it only says that there is no answer, as "?" and "no idea" do."""
    return re.sub("['’]", "", text.casefold()).strip(" \n?.…!_-") in _BLANKS


def typed_numbers(text: str, in_per_cent: bool) -> Typed:
    """The number, or the list of them, that a text states. Raises Malformed.

    "λ = 3/2", "≈ 47.18 years", "(1+sqrt(5))/2", "33%", "[3, 3]" and "1.5 and -0.5" all do.
    """
    if is_blank_text(text):
        raise NoAnswer(f"Expected a number, but found the text {code(text, 60)}.")
    cleaned = _THOUSANDS.sub(lambda number: number[0].replace(",", ""), _ascii_signs(text).strip())
    cleaned = re.sub(r"(?<=\d) ?[xX] ?(?=10\*\*)", "*", cleaned)
    if re.fullmatch(r"[-+]?\d+,\d+ ?%?", cleaned):
        raise Malformed(DECIMAL_COMMA)
    # Before it is parsed, which would make -1 of "[1 -2]".
    is_pasted = re.search(r"[\t\n]", cleaned) and "[" not in cleaned
    if _SPACED_ROWS.fullmatch(f"[{cleaned}]" if is_pasted else cleaned):
        rows = [row.split() for row in re.split(r"[;\n]", cleaned.strip("[] ")) if row.strip()]
        with contextlib.suppress(Malformed):
            table: list[Typed] = [[typed_numbers(x, in_per_cent) for x in row] for row in rows]
            return table if table[1:] else table[0]
    with contextlib.suppress(Malformed):
        return _evaluated(_parsed(re.sub(r"(?<=[\d.])i\b", "j", _after_label(cleaned))))
    pieces = [piece for piece in _SEPARATOR.split(cleaned.strip("[]{}")) if piece.strip()]
    with contextlib.suppress(Malformed):
        if pieces[1:]:
            return [typed_numbers(piece, in_per_cent) for piece in pieces]
    if re.fullmatch(rf"{_NUMBER}(\s+{_NUMBER})+", row := cleaned.strip("[] ")):
        return [complex(number) for number in row.split()]
    value = _number_in_prose(_after_label(cleaned).casefold())
    if value is None:
        failure = NoAnswer if _is_recipe(cleaned) else Malformed
        raise failure(f"Expected a number, but found the text {code(text, 60)}.")
    return value / 100 if _PER_CENT.search(cleaned) and not in_per_cent else value


def both_signs(text: str) -> list[str]:
    """Both numbers of "1 ± 2i". Any other text stays whole, as does an f-string's "1+-2i"."""
    pieces = re.split(r"±|\+/-|\+-(?= )", text)
    return [sign.join(pieces) for sign in "+-"] if len(pieces) == 2 else [text]


def typed_formula(text: str) -> list[Tree]:
    """The sides of a formula or an equation, such as "x^2 - f1*x = 0". Raises Malformed."""
    sides = [side.strip() for side in _ascii_signs(text).split("=") if side]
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
        return _condition(_parsed(_ascii_signs(spelt).strip()))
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
            links: list[Plain] = [
                {
                    "condition": [
                        "<",
                        *sides[i : i + 2][:: 1 if isinstance(op, ast.Lt | ast.LtE) else -1],
                    ]
                }
                for i, op in enumerate(ops)
            ]
            return {"condition": ["and", *links]}
    raise Malformed("This text is not an inequality.")


def _ascii_signs(text: str) -> str:
    raised = _SUPERSCRIPT.sub(lambda power: f"^({power[0]})", text)
    rooted = re.sub(r"√\s*([\w.]+)", r"sqrt(\1)", raised).replace("√", "sqrt")
    return unicodedata.normalize("NFKC", rooted).translate(_SIGNS)


def _after_label(text: str) -> str:
    """What follows "λ =" or "≈". Several statements, or a comparison, are left whole."""
    label = re.match(r"(?:[^,;=≈:<>!]*[=≈:])+(?=[^=≈:]*$)", text)
    is_one = label and not re.search(r"\b(and|or|not)\b", label[0])
    return text[label.end() :].strip() if label and is_one else text


def _is_recipe(text: str) -> bool:
    """Names and operators with no figure but a power, as "L^15 * p0": it says how, and not what."""
    bare = re.sub(r"\*\*\(?-?\d+\)?", "*", text)
    has_figure = re.search(r"(?<!\w)\d", bare) or {*re.findall(r"\w+", bare)} & {*_NUMBER_WORDS}
    is_prose = re.search(r"[^\W\d]{2} +[^\W\d]{2}", bare)
    return bool(re.search(r"[*/@]|\w\(", bare)) and not (has_figure or is_prose)


def _number_in_prose(text: str) -> complex | None:
    if re.search(r"\b(the|this|that|which)( \w+)? one\b", text):  # It points, and does not count.
        return None
    # Beside a figure, a number in words is part of its unit: "0.93 per two years".
    for value, word in enumerate([] if re.search(r"\d", text) else _NUMBER_WORDS):
        text = re.sub(rf"\b{word}\b", str(value), text)
    numbers = _NUMBER_IN_PROSE.findall(text)
    words = _NUMBER_IN_PROSE.sub(" ", text)
    if len(numbers) != 1 or not _PROSE.fullmatch(words) or _QUALIFIER.search(words):
        return None
    top, _, bottom = numbers[0].partition("/")
    return complex(float(top) / float(bottom or 1)) if float(bottom or 1) else None


def _parsed(text: str) -> ast.expr:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(re.sub(r"\blambda\b", "λ", text), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise Malformed("This text is not a formula.") from None


def _evaluated(node: ast.expr) -> Typed:
    if isinstance(node, ast.List | ast.Tuple | ast.Set):
        return [_evaluated(item) for item in node.elts]
    tree = _tree(node)
    if any(name == "sym" for name, _ in tree):
        raise Malformed("This holds a name.")
    return constant(tree)


def constant(tree: Tree) -> complex:
    """The value of an expression with no symbols."""
    check_tree(tree)
    try:
        return complex(evaluate(tree, Point({}, 0))[0])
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
            return [
                ["const", _CONSTANTS[name]] if name in _CONSTANTS else ["sym", symbol_name(name)]
            ]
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
