"""The outputs that a student saved, reduced to what the marking page can show."""

import hashlib
import itertools
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

from .notebooks import Cell, Notebook

Output = tuple[str, str]  # a media type, and its content
_PREFERRED = "image/png image/jpeg image/svg+xml text/markdown text/latex text/html text/plain"
_LONGEST_TEXT, _MOST_IN_A_CELL, _MOST_IN_ALL = 20_000, 20, 5_000_000
# Colours, and what a progress bar rubs out.
_COLOURS = re.compile(r"\x1b\[[0-9;]*m|(?<![^\n\r])[^\n\r]*\r(?!\n)|\r")
_PASTED = re.compile(
    r"attachment:([^)\"\n]{1,200})|data:(image/(?:png|jpeg|gif|webp));base64,([\w+/=]+)"
)
NOT_SHOWN = "[An output that only Jupyter can show.]"


def picture_name(data: str) -> str:
    return f"picture-{hashlib.sha256(data.encode(errors='replace')).hexdigest()[:10]}"


def _pasted(match: re.Match[str], cell: Cell) -> Output | None:
    if match[2]:
        return match[2], match[3]
    attached = cell.attachments if isinstance(cell.attachments, dict) else {}
    return _output({"data": attached.get(unquote(match[1].strip()))})


def with_pictures_named(cell: Cell) -> str:
    """A cell's source, with each pasted picture named by its content in place of image.png."""
    return _PASTED.sub(
        lambda m: picture_name(p[1]) if (p := _pasted(m, cell)) else m[0],
        cell.source,
        _MOST_IN_A_CELL,
    )


def saved_outputs(notebook: Notebook) -> Iterator[list[Output]]:
    """Each cell's outputs or pasted pictures, cut short past a limit."""
    room = _MOST_IN_ALL
    for cell in notebook.cells:
        if not (cell.outputs or "attachment:" in cell.source or "data:image" in cell.source):
            yield []
            continue
        raw = cell.outputs[:_MOST_IN_A_CELL] if isinstance(cell.outputs, list) else []
        found = [output for item in raw if isinstance(item, dict) and (output := _output(item))]
        if not cell.is_code:
            pasted = (_pasted(match, cell) for match in _PASTED.finditer(cell.source))
            found = list(itertools.islice(filter(None, pasted), _MOST_IN_A_CELL))
        elif isinstance(cell.outputs, list) and cell.outputs[_MOST_IN_A_CELL:]:
            found.append(("text/plain", "[Further outputs are left out.]"))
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
            if len(content) > _LONGEST_TEXT:
                half = _LONGEST_TEXT // 2
                content = f"{content[:half]}\n[The middle is left out.]\n{content[-half:]}"
            return kind, _COLOURS.sub("", content)
    return ("text/plain", NOT_SHOWN) if any(data.values()) else None


def _text(value: object) -> str:
    lines = value if isinstance(value, list) else [value]
    return "".join(line for line in lines if isinstance(line, str))
