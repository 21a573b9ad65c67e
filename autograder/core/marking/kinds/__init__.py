"""The table of kinds. Written answers are not in it: a person marks them."""

from typing import Any

from ...answers import Request
from ...spec.model import Part
from .arrays import Distribution, Matrix, Number, Vector
from .base import Kind
from .choice import Choice, Choices
from .condition import Condition
from .eigen import Eigenvector, Values
from .expression import Expression
from .function import Function
from .mixed import Mixed
from .plot import Plot
from .subspaces import Basis, Eigendecomposition
from .tested import Tested
from .tuples import Tuple

KINDS: dict[str, Kind[Any]] = {
    "number": Number(),
    "vector": Vector(),
    "matrix": Matrix(),
    "values": Values(),
    "eigenvector": Eigenvector(),
    "distribution": Distribution(),
    "basis": Basis(),
    "eigendecomposition": Eigendecomposition(),
    "choice": Choice(),
    "choices": Choices(),
    "expression": Expression(),
    "condition": Condition(),
    "plot": Plot(),
    "mixed": Mixed(),
    "code": Tested(),
}
KINDS["tuple"] = Tuple(KINDS)
KINDS["function"] = Function(KINDS)


def kinds_of(part: Part) -> list[Kind[Any]]:
    """The part's kind, and those of the values inside it, whose options it may have as well."""
    kinds = [KINDS[part.kind]]
    for kind in kinds:
        kinds += {KINDS[name] for name in kind.contained(part)} - set(kinds)
    return kinds


def is_open(part: Part) -> bool:
    return bool(part.accept) or any(kind.is_open for kind in kinds_of(part))


def request_for(exercise: str, part: Part, with_picture: bool = False) -> Request:
    return Request(
        part.name, exercise, KINDS[part.kind].form(part), part.trials or None, with_picture
    )
