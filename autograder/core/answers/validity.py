"""Whether JSON from a student's process is plain data within the limits."""

import re
from typing import Any

from ..limits import Limits
from . import LONGEST_TEXT
from .figures import LONGEST_PICTURE

_PNG = re.compile(r"(iVBORw0KGgo[A-Za-z0-9+/]*={0,2})?")


def is_plain(data: Any, limits: Limits) -> bool:
    # A function's results each have the full allowance in the student's process.
    room = 4 * limits.answer_values
    waiting = [(data, 0)]
    while waiting:
        item, depth = waiting.pop()
        children = _children(item)
        room -= 1
        if children is None or room < len(children) or depth > limits.nesting:
            return False
        waiting += [(child, depth + 1) for child in children if type(child) is not float]
        room -= sum(type(child) is float for child in children)
    return True


def _children(item: Any) -> list[Any] | None:
    """The values directly inside a well-formed item; None for any other."""
    if isinstance(item, list):
        return item
    if isinstance(item, str):
        return [] if len(item) <= LONGEST_TEXT else None
    if not isinstance(item, dict):
        return None if isinstance(item, int) and abs(item) >= 2**63 else []
    match list(item.items()):
        case [("complex", [float(), float()])]:
            return []
        case [("other" | "raised" | "unevaluated", str(text))]:
            return [text]
        case [("set" | "calls" | "condition", list(members))]:
            return members
        case [("equation" | "either", [left, right])]:
            return [left, right]
        case [("dict", list(pairs))] if all(isinstance(p, list) and len(p) == 2 for p in pairs):
            return pairs
        case [("tree", list(tokens))] if all(map(_is_token, tokens)):
            return [item for token in tokens for item in token]
        case [("figure", [str(png), list(drawn), list(grids)])]:
            is_sound = all(map(_is_series, drawn)) and all(map(_is_grid, grids))
            is_png = len(png) <= LONGEST_PICTURE and _PNG.fullmatch(png)
            return [*drawn, *grids] if is_sound and is_png else None
    return None


def _is_token(token: Any) -> bool:
    match token:
        case [str(), str() | int()]:
            return True
    return False


def _is_grid(grid: Any) -> bool:
    match grid:
        case [list(x), list(y), list(rows), bool()] if x and y and len(rows) == len(y):
            is_whole = all(isinstance(row, list) and len(row) == len(x) for row in rows)
            return is_whole and all(type(v) is float for row in (x, y, *rows) for v in row)
    return False


def _is_series(series: Any) -> bool:
    match series:
        case [list(x), list(y), bool()]:
            return len(x) == len(y) and all(type(number) is float for number in x + y)
    return False
