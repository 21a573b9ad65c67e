"""A student's own code for one answer, apart from its names and layout."""

import hashlib
import re
from collections.abc import Collection

from .code import Code, Statement

TOKEN = re.compile(r"""#.*|"[^"\n]*"|'[^'\n]*'|\.?[^\W\d]\w*|\d[\d.]*|[^\s\w]""")


def own_statements(
    code: Code, name: str, supplied: Collection[str], cells: Collection[int] = ()
) -> list[Statement]:
    """The statements that are the work for the answer `name`, in order.

    They are those of `cells`, if given; else of the cells that assign it, with all that it rests
    on; or all, if none assigns it. `supplied` are the names of the answers and the given data.
    """
    if cells:
        return [s for s in code.statements if s.cell in cells and "grader" not in s.uses]
    cells = {statement.cell for statement in code.assigning(name)}
    beside = [s for s in code.statements if s.cell in cells or not cells]
    own = {s for s in beside if name in s.assigns or s.assigns.isdisjoint(supplied)}
    own.update(s for s in code.behind(name, supplied) if s.cell <= max(cells))
    return [s for s in code.statements if s in own and not (s.is_placeholder or "grader" in s.uses)]


def written_out(code: Code, statements: list[Statement]) -> str:
    return "\n".join(s.unparsed or code.cells[s.cell].source for s in statements)


def method_digest(
    code: Code, name: str, supplied: Collection[str], cells: Collection[int] = ()
) -> str:
    """A digest of an answer's code, apart from its names and layout; empty if there is none."""
    text = _method(code, name, supplied, cells)
    return text and hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _method(code: Code, name: str, supplied: Collection[str], cells: Collection[int] = ()) -> str:
    renamed: dict[str, str] = {}
    try:
        tokens = TOKEN.findall(written_out(code, own_statements(code, name, supplied, cells)))
    except RecursionError:
        return code.work_for(name)
    return " ".join(
        renamed.setdefault(token, f"${len(renamed)}")
        if token in code.own_names and token not in supplied
        else token
        for token in tokens
        if token[0] != "#"
    )
