"""Answers as LaTeX. It is built from numbers and known operators, never from a student's text."""

import re
from collections.abc import Sequence

from ..answers import Tree
from ..answers.trees import OPERATORS
from .reading.numbers import Numbers, show_number

_GREEK = {"lambda": r"\lambda", "lamda": r"\lambda", "λ": r"\lambda"} | {
    name: f"\\{name}" for name in "alpha beta gamma delta theta mu rho sigma tau phi omega".split()
}
_CONSTANTS = {"pi": r"\pi", "e": "e", "j": "i", "phi": r"\varphi"}
_LONGEST = 1500  # characters of one term; a longer one is shown as dots
_WIDEST_ROW = 90  # characters that a sheet of A4 has room for


def number(value: complex) -> str:
    text = show_number(value).replace("j", "i")
    return re.sub(r"e([-+])0*(\d+)", lambda m: rf" \times 10^{{{m[1].strip('+')}{m[2]}}}", text)


def grid(rows: Sequence[Sequence[str]], most: int) -> str:
    """A matrix, with dots for its middle where it is over `most` rows high, or too wide."""

    def cut(items: Sequence[str], dots: str, room: int) -> list[str]:
        return [*items[: room - 2], dots, items[-1]] if len(items) > room else list(items)

    if len(rows) == 1 and _width(rows) > min(10 * most, _WIDEST_ROW):
        rows = [[entry] for entry in rows[0]]
    shown = [list(row) for row in rows]
    for columns in range(min(len(rows[0]), most + 2), 2, -1):
        shown = [cut(row, r"\cdots", columns) for row in rows]
        if _width(shown) <= 10 * most:
            break
    lines = cut([" & ".join(row) for row in shown], " & ".join([r"\vdots"] * len(shown[0])), most)
    return r"\begin{bmatrix} " + r" \\ ".join(lines) + r" \end{bmatrix}"


def width(latex: str) -> int:
    """Roughly, in characters."""
    return len(re.sub(r"\\(?:[a-z]+|,)|[{}^_ ]", "", latex))


def _width(rows: Sequence[Sequence[str]]) -> int:
    return sum(max(map(width, column)) + 2 for column in zip(*rows, strict=True))


def array(numbers: Numbers, most: int) -> str:
    if not numbers.ndim:
        return number(complex(numbers))
    rows = numbers.reshape(-1, numbers.shape[-1]).tolist()
    return grid([[number(entry) for entry in row] for row in rows], most)


def _symbol(name: str) -> str:
    if match := re.fullmatch(r"([A-Za-z]+|λ)(\d*)", name):
        letters = _GREEK.get(match[1]) or (rf"\mathit{{{match[1]}}}" if match[1][1:] else match[1])
        return letters + (f"_{{{match[2]}}}" if match[2] else "")
    return rf"\mathit{{{re.sub('[^A-Za-z0-9]', '?', name)}}}"


Piece = tuple[str, int]  # LaTeX, and how tightly it binds
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def _inside(piece: Piece, binding: int) -> str:
    return piece[0] if piece[1] >= binding else rf"\left({piece[0]}\right)"


def formula(tree: Tree) -> str:
    stack: list[Piece] = []
    for name, detail in tree:
        if name in OPERATORS:
            text, binding = _applied(name, stack[-detail:])
            stack[-detail:] = [(text if len(text) < _LONGEST else r"\ldots", binding)]
        elif name == "sym":
            stack.append((_symbol(detail), _ATOM))
        elif name == "const":
            stack.append((_CONSTANTS[detail], _ATOM))
        else:
            stack.append(_constant(name, detail))
    return stack[0][0]


def _constant(name: str, detail: str) -> Piece:
    text = number(float(detail)) if name == "float" else detail.removesuffix("/1")
    text = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", text)
    return text, _ATOM if re.fullmatch(r"[\d.]+", text) else _PRODUCT


def _applied(name: str, operands: list[Piece]) -> Piece:
    if name == "Add":
        return " + ".join(text for text, _ in operands).replace("+ -", "- "), _SUM
    if name == "Mul":
        return _product(operands), _PRODUCT
    if name == "Pow":
        base, (exponent, _) = operands
        if exponent == r"\frac{1}{2}":
            return rf"\sqrt{{{base[0]}}}", _POWER
        return f"{{{_inside(base, _ATOM)}}}^{{{exponent}}}", _POWER
    arguments = ", ".join(text for text, _ in operands)
    return rf"\mathrm{{{name}}}\left({arguments}\right)", _ATOM


def _product(operands: list[Piece]) -> str:
    factors = [_inside(piece, _PRODUCT) for piece in operands]
    sign = "-" * (sum(factor.startswith("-") for factor in factors) % 2)
    first, *rest = [text for factor in factors if (text := factor.removeprefix("-")) != "1"] or [
        "1"
    ]
    # Side by side, two numbers would read as one: 7 1.5, or 2 and a half.
    dotted = (r" \cdot " if re.match(r"\{*(\d|\\frac)", f) else r"\," for f in rest)
    return sign + first + "".join(dot + f for dot, f in zip(dotted, rest, strict=True))


def with_clear_powers(latex: str) -> str:
    """SymPy writes a power of a float with no dot before it, and no brackets round 2·10⁻⁷."""
    latex = re.sub(r"\{([\d.]+ \\cdot 10\^\{-?\d+\})\}\^", r"\\left(\1\\right)^", latex)
    return re.sub(r"(?<=[\d}]) (?=\{\d+\.\d*\}\^)", r" \\cdot ", latex)
