"""Parse a notebook's cell without running it."""

import ast
import contextlib
import re
import warnings

_MAGIC = re.compile(r"^([ \t]*)(?:%time(?:it)? +|[%!].*)", re.MULTILINE)
_LONGEST_PARSED = 100_000


def parse_cell(source: str) -> ast.Module | None:
    """Without its magics and shell commands; None if it is not valid Python even so."""
    if len(source) > _LONGEST_PARSED:
        return None
    for text in (source, _MAGIC.sub(r"\1", source)):
        with (
            contextlib.suppress(SyntaxError, ValueError, RecursionError, MemoryError),
            warnings.catch_warnings(),
        ):
            warnings.simplefilter("ignore")
            return ast.parse(text)
    return None
