"""The table of kinds. Written answers are not in it: a person marks them."""

from typing import Any

from ...answers import Request
from ...spec.model import Part
from .arrays import Distribution, Matrix, Number, Vector
from .base import Kind
from .choice import Choice
from .eigen import Eigenvector, Values
from .expression import Expression
from .function import Function
from .plot import Plot

KINDS: dict[str, Kind[Any]] = {
    "number": Number(),
    "vector": Vector(),
    "matrix": Matrix(),
    "values": Values(),
    "eigenvector": Eigenvector(),
    "distribution": Distribution(),
    "choice": Choice(),
    "expression": Expression(),
    "plot": Plot(),
}
KINDS["function"] = Function(KINDS)


def kinds_of(part: Part) -> list[Kind[Any]]:
    """The part's kind, and that of the values inside it."""
    kind = KINDS[part.kind]
    return [kind, *filter(None, [kind.inner(part)])]


def request_for(exercise: str, part: Part, with_picture: bool = False) -> Request:
    return Request(
        part.name, exercise, KINDS[part.kind].form(part), part.trials or None, with_picture
    )
