"""A student's checked tree as SymPy, for a solution or an `accept` function to work with."""

from typing import Any

from ...answers import Tree
from ...answers.trees import symbol_name
from ...spec.model import Part
from ...spec.symbols import make_symbol

_LARGEST_CARRIED = 120  # nodes; SymPy can take minutes over a larger formula
_CONSTANTS = {"pi": "pi", "e": "E", "j": "I", "phi": "GoldenRatio"}


def is_tame(tree: Tree) -> bool:
    """Building it cannot make SymPy work out a number of millions of digits."""
    sizes: list[float] = []  # roughly, the digits of each operand's numbers
    for name, detail in tree:
        if isinstance(detail, str):
            sizes.append(len(detail.removesuffix("/1")) if name == "num" else 0)
            continue
        operands = sizes[-detail:]
        grows = name in ("Pow", "factorial", "binomial")
        sizes[-detail:] = [operands[0] * 10 ** min(operands[-1], 9) if grows else sum(operands)]
        if sizes[-1] > 10**4:
            return False
    return True


def is_small(tree: Tree) -> bool:
    """A short sum of products, in which only symbols have powers, and those small and whole."""
    powers = [tree[index - 2 : index] for index, token in enumerate(tree) if token[0] == "Pow"]
    exponents = [["num", f"{n}/1"] for n in range(-9, 10)]
    return (
        len(tree) <= _LARGEST_CARRIED
        and {name for name, _ in tree} <= {"sym", "num", "float", "Add", "Mul", "Pow"}
        and all(
            power == ["num", "-1/1"] or (base[0] == "sym" and power in exponents)
            for base, power in powers
        )
    )


def to_sympy(tree: Tree, part: Part) -> Any:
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
        elif name == "const":
            stack.append(getattr(sympy, _CONSTANTS[detail]))
        elif name == "float":
            stack.append(sympy.Float(float(detail)))
        else:
            stack[-detail:] = [getattr(sympy, name)(*stack[-detail:])]
    return stack[0]
