"""The table of kinds. Written answers are not in it: a person marks them."""

from ...answers import Request
from ...spec.model import Part
from .arrays import Distribution, Matrix, Number, Vector
from .base import Kind
from .choice import Choice
from .eigen import Eigenvector, Values
from .function import Function

KINDS: dict[str, Kind] = {
    "number": Number(),
    "vector": Vector(),
    "matrix": Matrix(),
    "values": Values(),
    "eigenvector": Eigenvector(),
    "distribution": Distribution(),
    "choice": Choice(),
}
KINDS["function"] = Function(KINDS)


def request_for(exercise: str, part: Part) -> Request:
    return Request(part.name, exercise, KINDS[part.kind].form(part), part.trials or None)
