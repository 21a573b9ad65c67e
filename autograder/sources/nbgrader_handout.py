"""The student's notebook of an nbgrader source. It has only what is known to hide nothing."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import quote

from ..markers import HANDOUT_FORMAT, METADATA_KEY
from .model import SourceCell
from .nbgrader_cells import MarkedCell
from .nbgrader_regions import check_handed_out

_KEPT = ("tags", "slideshow", "editable", "deletable")


def handout_of(name: str, marked: Sequence[MarkedCell], cells: Sequence[SourceCell]) -> dict:
    return {
        "cells": [_cell(*pair) for pair in zip(marked, cells, strict=True)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
            METADATA_KEY: {"format": HANDOUT_FORMAT, "assignment": name, "release": None},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def _cell(marked: MarkedCell, cell: SourceCell) -> dict[str, Any]:
    text = cell.handed_out or ""
    check_handed_out(marked, text)
    stated = marked.json.get("metadata")
    metadata = {key: stated[key] for key in _KEPT if isinstance(stated, dict) and key in stated}
    if marked.kind != "plain":
        metadata |= {"deletable": False} | ({"editable": False} if marked.is_locked else {})
        metadata["nbgrader"] = {
            "schema_version": 3,
            "grade_id": cell.id,
            "grade": marked.kind in ("manual", "test"),
            "solution": marked.is_answer,
            "locked": marked.is_locked,
            "task": marked.kind == "task",
        } | ({"points": marked.points} if marked.is_graded else {})
    made = {
        "cell_type": marked.json["cell_type"],
        "id": cell.id if marked.kind == "plain" else f"handed-{cell.number}",
        "metadata": metadata,
        "source": text,
    }
    if marked.is_code:
        return made | {"execution_count": None, "outputs": []}
    # A picture that only the solution showed would give it away.
    attached = marked.json.get("attachments")
    shown = {
        name: picture
        for name, picture in (attached.items() if isinstance(attached, dict) else ())
        if f"attachment:{name}" in text or f"attachment:{quote(name)}" in text
    }
    return made | ({"attachments": shown} if shown else {})
