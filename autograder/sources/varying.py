"""The data of a notebook that a question's `vary` gives each student anew."""

import ast
from dataclasses import dataclass
from typing import Any

from ..core.values import flatten
from ..submissions.names import binds
from .header import Header
from .header_statements import parsed
from .model import Question, Source

_HOLDERS = {"array", "asarray", "Matrix", "Series"}


@dataclass(frozen=True)
class Varying:
    given: dict[str, Any]  # as a spec would have it
    question: str  # whose header names it
    place: int  # of the cell that assigns it, among the source's
    statement: str  # that assigns it, as it is written
    conversion: str  # which makes the same kind of object of a plain value; empty for none


def varying_data(source: Source) -> dict[str, Varying]:
    """Raises UsageError unless each is typed once, in a cell that students get."""
    found: dict[str, Varying] = {}
    for question in source.questions:
        for part in (part for part in question.parts if "vary" in part.header):
            header = Header(f"{source.name}.ipynb, question '{question.title}'", part.header)
            ranges = header.section("vary").data
            if not ranges or not all(isinstance(item, dict) for item in ranges.values()):
                raise header.fault(
                    "write 'vary' with a range for each variable, as in "
                    "'vary: {rate: {min: 0.1, max: 0.9, step: 0.01}}'."
                )
            for name, vary in ranges.items():
                if name in found:
                    raise header.fault(f"an earlier question varies '{name}' too. Remove one.")
                if "then" in vary:
                    raise header.fault(f"remove 'then', and compute from '{name}' in a cell.")
                found[name] = _located(source, question, name, vary, header)
    return found


def _located(
    source: Source, question: Question, name: str, vary: dict[str, Any], header: Header
) -> Varying:
    assigning = [
        (place, node)
        for place, cell in enumerate(source.cells)
        if cell.is_code and cell.role != "test"
        for node in parsed(cell.text)
        if name in binds(node)
    ]
    fault = header.fault(
        f"to vary '{name}', assign it once, outside any solution, to a number, a list or "
        "np.array([...]) of plain numbers."
    )
    if len(assigning) != 1:
        raise fault
    place, node = assigning[0]
    cell = source.cells[place]
    statement = ast.get_source_segment(cell.text, node) or ""
    if not isinstance(node, ast.Assign) or list(map(ast.unparse, node.targets)) != [name]:
        raise fault
    if cell.role != "given" or (cell.handed_out or "").count(statement) != 1:
        raise fault
    typed, conversion = node.value, ""
    if isinstance(call := node.value, ast.Call) and call.args:
        if ast.unparse(call.func).rpartition(".")[2] not in _HOLDERS:
            raise fault
        typed, call.args[0] = call.args[0], ast.Name(name, ast.Load())
        conversion = ast.unparse(node)
    try:
        value = ast.literal_eval(typed)
    except (ValueError, TypeError):
        raise fault from None
    if not all(type(number) in (int, float) for number in flatten(value)):
        raise fault
    return Varying({"value": value, "vary": vary}, question.name, place, statement, conversion)
