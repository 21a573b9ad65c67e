"""Answers as plain data: the only thing that leaves a student's process.

Plain data is JSON. `null` is a missing answer; booleans, numbers, text and lists stand for
themselves; anything else is an object with one key, as the classes below describe.
"""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict, final

LONGEST_TEXT = 1000  # characters, in any one piece of plain data

# An expression, flattened so that operands precede their operator: see `trees`.
Tree: TypeAlias = list[list[Any]]
# The x values, the y values, and whether the vertical axis is logarithmic.
Curve: TypeAlias = tuple[list[float], list[float], bool]
# Where a heat map's columns and rows lie, its values by row, and whether it was given those axes.
Grid: TypeAlias = tuple[list[float], list[float], list[list[float]], bool]
# Which statement of a notebook: the index of its cell, and its place in the cell.
Step: TypeAlias = tuple[int, int]
Form: TypeAlias = Literal["numeric", "symbolic", "figure"]


@final
class ComplexData(TypedDict):
    complex: list[float]  # the real part and the imaginary part


@final
class DictData(TypedDict):
    dict: "list[list[Plain]]"  # pairs of key and value


@final
class SetData(TypedDict):
    set: "list[Plain]"


@final
class TreeData(TypedDict):
    tree: Tree


@final
class EquationData(TypedDict):
    equation: "list[Plain]"  # its two sides


@final
class ConditionData(TypedDict):
    condition: "list[Plain]"  # "and", "or" or "not" and its conditions, or "<" and its two sides


@final
class UnevaluatedData(TypedDict):
    unevaluated: str  # the operation that was left undone, such as "Derivative"


@final
class FigureData(TypedDict):
    figure: tuple[str, list[Curve], list[Grid]]  # a PNG in base 64 or "", and what is drawn


@final
class CallsData(TypedDict):
    calls: "list[Plain]"  # what a function gave for each trial


@final
class EitherData(TypedDict):
    either: "list[Plain]"  # what one such call gave for lists, and for arrays


@final
class RaisedData(TypedDict):
    raised: str  # the error that one such call ended in


@final
class TestsData(TypedDict):
    tests: list[dict[str, Any]]  # made by the grader alone: see `marking.kinds.tested`


@final
class OtherData(TypedDict):
    other: str  # a description of a value that is none of these


@final
class LostData(TypedDict):
    lost: str  # why the value could not be read in time


class Modulus(TypedDict):
    of: "Plain"
    variable: str
    coefficients: list[Tree]


@final
class ModuloData(TypedDict):
    modulo: Modulus  # in a key only: an expression, and the polynomial modulo which it counts


class Abbreviations(TypedDict):
    of: "Plain"
    names: dict[str, Tree]


@final
class AbbreviatedData(TypedDict):
    abbreviated: Abbreviations  # in a key only: an expression, and the sheet's short names


Plain: TypeAlias = (
    "bool | int | float | str | list[Plain] | ComplexData | DictData | SetData | TreeData"
    " | EquationData | UnevaluatedData | FigureData | CallsData | RaisedData | OtherData"
    " | LostData | ConditionData | EitherData | ModuloData | AbbreviatedData | TestsData"
    " | None"
)


@dataclass(frozen=True)
class Request:
    """How to read one variable. It holds nothing of the right answer."""

    name: str
    exercise: str
    form: Form = "numeric"
    trials: list[list[Any]] | None = None
    with_picture: bool = False
    is_answer: bool = True  # or else the notebook's copy of something that it was given
    check_name: str = ""  # what newer handouts call the exercise in its check
    is_key: bool = False  # A solution may leave a number as an integral, say; a student may not.

    @property
    def is_figure(self) -> bool:
        """Not a function that draws one."""
        return self.form == "figure" and self.trials is None


def unnamed(plot: str) -> str:
    """The name under which a figure is read that may be meant for this plot. No variable has it."""
    return f"{plot} (unnamed)"


def is_missing(plain: Plain) -> bool:
    """Unset, or a placeholder: `...`, a list of them, or a function that returns nothing."""
    if isinstance(plain, dict) and "calls" in plain:
        plain = plain["calls"]
    return plain is None or (
        isinstance(plain, list) and bool(plain) and all(map(is_missing, plain))
    )


def why_lost(plain: Plain) -> str | None:
    return plain["lost"] if isinstance(plain, dict) and "lost" in plain else None


def picture_of(plain: Plain) -> str | None:
    """The PNG, in base 64, of an answer that is a figure."""
    return plain["figure"][0] or None if isinstance(plain, dict) and "figure" in plain else None
