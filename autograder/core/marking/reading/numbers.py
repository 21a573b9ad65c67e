"""Read plain data as an array of numbers, and write such an array for a person."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...answers import Plain
from ...errors import Malformed, NoAnswer, Undecided, Unlike
from ...text import code, count, listed, one_line
from .evaluation import check_tree, written
from .layouts import without_labels
from .typed import typed_numbers, value_of

Numbers = NDArray[np.inexact]
RAGGED = "It mixes numbers with lists, as `[a, [b]]` does, so NumPy makes no array of it."


class NotFinite(NoAnswer):
    """The other entries of `numbers` may still be right."""

    def __init__(self, message: str, numbers: Numbers) -> None:
        super().__init__(message)
        self.numbers = numbers


def read_numbers(plain: Plain, percent: bool = False) -> Numbers:
    """Raises Malformed. With `percent`, the text "5%" is 5, and otherwise 0.05."""
    nested = _nested(plain, percent)
    try:
        numbers = np.array(nested, dtype=complex)
    except ValueError:
        numbers = _stack(nested)
    except OverflowError:
        numbers = np.array(np.inf, dtype=complex)
    if numbers.size == 0:
        raise NoAnswer("This is empty.")
    if not np.abs(numbers).max() <= 1e300:
        raise NotFinite(
            "This holds NaN or infinity. Look for a division by zero or an overflow.", numbers
        )
    return numbers


def is_ragged(plain: Plain) -> bool:
    if not isinstance(plain, list):
        return False
    inner = [item for item in plain if isinstance(item, list)]
    has_numbers = any(
        isinstance(item, int | float) or (isinstance(item, dict) and "complex" in item)
        for item in plain
    )
    return bool(inner) and (has_numbers or any(map(is_ragged, inner)))


def _stack(nested: Any) -> Numbers:
    """Rows in different containers, such as a flat list followed by column vectors."""
    if not isinstance(nested, list):
        return np.array(nested, dtype=complex)
    rows = [_stack(row).squeeze() for row in nested]
    if len({row.shape for row in rows}) > 1:
        raise Unlike("Its rows differ in length.")
    return np.array(rows, dtype=complex)


def _nested(plain: Plain, percent: bool) -> Any:
    if type(plain) in (float, int):
        return plain
    if isinstance(plain, list):
        return [item if type(item) is float else _nested(item, percent) for item in plain]
    if isinstance(plain, str):
        return typed_numbers(plain, percent)
    if isinstance(plain, dict):
        if "dict" in plain:
            return _nested(without_labels(plain), percent)
        if "complex" in plain:
            return complex(*plain["complex"])
        if "set" in plain and len(plain["set"]) == 1:
            return _nested(plain["set"][0], percent)
        if "tree" in plain and not any(name in ("sym", "unknown") for name, _ in plain["tree"]):
            return value_of(plain["tree"])
        if "unevaluated" in plain:
            # To set up an integral or a product may be most of the work, so a person looks.
            restates = plain["unevaluated"] in ("Derivative", "Determinant")
            raise (NoAnswer if restates else Malformed)(
                f"The {code(plain['unevaluated'])} in it is not worked out. Carry it "
                "out, for example with `.doit()`."
            )
        if "equation" in plain:
            return _nested(plain["equation"][1], percent)
    raise Malformed(f"Expected numbers, but found {describe(plain)}.")


def with_symbols_at(plain: Plain, index: int) -> Plain:
    """Each expression's value at the point of this index. Raises Malformed or Undecided."""
    if isinstance(plain, list):
        return [with_symbols_at(item, index) for item in plain]
    if isinstance(plain, dict) and "tree" in plain:
        return as_plain(value_of(plain["tree"], index))
    return plain


def describe(plain: Plain) -> str:
    """What a value is, for a message that says it is the wrong sort of thing."""
    if plain is None:
        return "a placeholder (`...` or `None`)"
    if isinstance(plain, bool):
        return f"`{plain}`"
    if isinstance(plain, str):
        return f"the text {code(plain, 60)}"
    if isinstance(plain, list):
        return "a list"
    if not isinstance(plain, dict):
        return "a number"
    if "other" in plain:
        return code(plain["other"])
    if "tree" in plain:
        held = sorted({code(str(text), 20) for name, text in plain["tree"] if name == "sym"})
        return "an expression" + (f" that still holds {listed(held[:5])}" if held else "")
    names = {
        "set": "a set, which has no order",
        "dict": "a dictionary",
        "equation": "an equation",
        "condition": "an inequality",
        "figure": "a figure",
        "calls": "a function",
    }
    return next((name for tag, name in names.items() if tag in plain), "a number")


def with_floats(plain: Any, change: Callable[[float], float]) -> Any:
    """With each float changed, in a formula too. Flags, counts and NaN stay as they are."""
    match plain:
        case ["float", str(text)]:
            return ["float", repr(change(float(text)))]
        case {"abbreviated": {"of": inner}}:
            return with_floats(inner, change)
        case list():
            return [with_floats(item, change) for item in plain]
        case dict():
            return {tag: with_floats(item, change) for tag, item in plain.items()}
    return change(plain) if isinstance(plain, float) and plain == plain else plain


def as_plain(numbers: Any) -> Plain:
    if np.ndim(numbers):
        return [as_plain(item) for item in numbers]
    number = complex(numbers)
    return {"complex": [number.real, number.imag]} if number.imag else number.real


def as_given(plain: Any) -> str:
    """Plain data much as the student would have typed it."""
    match plain:
        case float():
            return f"{plain:.10g}"
        case list() | {"set": _} | {"calls": _} | {"either": _}:
            items = plain if isinstance(plain, list) else next(iter(plain.values()))
            return f"[{', '.join(map(as_given, items))}]"
        case {"dict": pairs}:
            return "{" + ", ".join(f"{as_given(key)}: {as_given(v)}" for key, v in pairs) + "}"
        case {"complex": [real, imaginary]}:
            return show_number(complex(real, imaginary))
        case {"equation": sides}:
            return " = ".join(map(as_given, sides))
        case {"raised": text} | {"lost": text}:
            return one_line(text)
        case {"tree": tree}:
            with contextlib.suppress(Malformed, Undecided):
                check_tree(tree)
                return written(tree)
    return repr(plain) if isinstance(plain, int | str) else describe(plain).strip("`")


def describe_shape(shape: tuple[int, ...]) -> str:
    if not shape:
        return "one number"
    if len(shape) == 1:
        return f"a vector of {count(shape[0], 'number')}"
    return f"a {' × '.join(map(str, shape))} {'matrix' if len(shape) == 2 else 'array'}"


def show_number(number: complex) -> str:
    if abs(number.imag) <= 1e-12 * abs(number.real):
        return f"{number.real + 0:.7g}"
    return f"{number.real + 0:.7g}{number.imag:+.7g}j"


def show_numbers(numbers: Numbers) -> str:
    def show(item: Any) -> str:
        return f"[{', '.join(map(show, item))}]" if isinstance(item, list) else show_number(item)

    return "\n".join(map(show, numbers.tolist())) if numbers.ndim == 2 else show(numbers.tolist())
