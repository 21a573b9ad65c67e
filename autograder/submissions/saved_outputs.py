"""The outputs that a student saved, reduced to what the marking page can show."""

import re
from collections.abc import Iterator
from typing import Any

from .notebooks import Notebook

Output = tuple[str, str]  # a media type, and its content
_PREFERRED = "image/png image/jpeg image/svg+xml text/markdown text/latex text/html text/plain"
_LONGEST_TEXT, _MOST_IN_A_CELL, _MOST_IN_ALL = 20_000, 20, 5_000_000
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")


def saved_outputs(notebook: Notebook) -> Iterator[list[Output]]:
    """For each cell. Past a limit, they are cut short."""
    room = _MOST_IN_ALL
    for cell in notebook.cells:
        raw = cell.outputs[:_MOST_IN_A_CELL] if isinstance(cell.outputs, list) else []
        found = [output for item in raw if isinstance(item, dict) and (output := _output(item))]
        room -= sum(len(content) for _, content in found)
        yield found if room > 0 or not found else [("text/plain", "[Too large to keep.]")]


def _output(item: dict[str, Any]) -> Output | None:
    data = item.get("data")
    if not isinstance(data, dict):
        error = (
            f"{_text(item.get('ename'))}: {_text(item.get('evalue'))}" if "ename" in item else ""
        )
        data = {"text/plain": _text(item.get("text")) or error}
    for kind in _PREFERRED.split():
        content = _text(data.get(kind))
        if kind.startswith("image/") and content:
            return kind, content
        # Markup that is cut short says less than the plain text does.
        if content and (kind == "text/plain" or len(content) <= _LONGEST_TEXT):
            return kind, _COLOURS.sub("", content[:_LONGEST_TEXT])
    return None


def _text(value: Any) -> str:
    lines = value if isinstance(value, list) else [value]
    return "".join(line for line in lines if isinstance(line, str))
