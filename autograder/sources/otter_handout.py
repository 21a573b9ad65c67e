"""The student's notebook, built cell by cell along with the source's own record of each."""

import hashlib
import re
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from ..markers import HANDOUT_FORMAT, METADATA_KEY
from .model import SourceCell
from .otter_cells import Cell
from .otter_config import Config
from .otter_guard import check_handed_out

# Any other metadata may hold a solution, as an editor's history and the state of widgets do.
_OF_A_NOTEBOOK = ("kernelspec", "language_info", "rise", "toc", "authors", "title")
_OF_A_CELL = ("tags", "editable", "deletable", "slideshow", "jupyter", "format", "raw_mimetype")
_LOCKED = {"editable": False, "deletable": False}
_CELL_ID = re.compile(r"[\w-]{1,64}", re.ASCII)
_BEGIN, _END = "<!-- BEGIN QUESTION -->", "<!-- END QUESTION -->"


class Handout:
    def __init__(self, config: Config) -> None:
        self.cells: list[SourceCell] = []
        self._config = config
        self._json: list[dict[str, Any]] = []
        self._ids: set[str] = set()
        self._delimiters: list[str] = []  # that wait for the next cell

    def add(self, cell: SourceCell, origin: Cell | None = None, is_fixed: bool = False) -> None:
        """`origin` is the author's cell, if it is not one that Otter adds."""
        if cell.handed_out is not None:
            if origin:
                check_handed_out(origin, cell.handed_out)
            if self._delimiters and origin and origin.type == "markdown" and cell.role == "given":
                text = "\n\n".join([*self._delimiters, cell.handed_out])
                cell, self._delimiters, is_fixed = replace(cell, handed_out=text), [], True
            self._flush_delimiters(cell.number)
            cell = replace(cell, id=self._new_id(origin))
            self._json.append(_as_json(cell, origin, is_fixed))
        self.cells.append(cell)

    def delimit(self, opens: bool) -> None:
        """Open or close a question with the comments between which Otter's PDFs show it."""
        self._delimiters.append(_BEGIN if opens else _END)

    def check_after_last_cell(self, label: str) -> None:
        """Where Otter itself runs the tests of a question that has no check cell."""
        if self._json:
            self._json[-1]["metadata"].setdefault("otter", {"tests": []})["tests"].append(label)

    def begin(self) -> None:
        config = self._config
        if not config.header.flag("init_cell", True):
            return
        arguments = [_quoted(config.notebook.name)] if config.runs_on == "default" else []
        arguments += [f"tests_url_prefix={_quoted(config.tests_url)}"] if config.tests_url else []
        if config.runs_on == "colab":
            self._add_own(1, "%pip install -q otter-grader")
        grader = f"grader = otter.Notebook({', '.join(arguments)})"
        self._add_own(1, f"# Initialize Otter\nimport otter\n{grader}")

    def end(self, number: int) -> None:
        header = self._config.header
        self._flush_delimiters(number)
        if header.flag("check_all_cell", self._config.is_older):
            self._add_own(number, "---\n\nThe next cell runs all the checks again.", is_code=False)
            self._add_own(number, "grader.check_all()")
        if isinstance(header.data.get("export_cell"), dict) or header.flag("export_cell", True):
            self._add_export(number)

    def notebook(self, metadata: dict[str, Any], tests: dict[str, Any]) -> dict[str, Any]:
        config = self._config
        otter: dict[str, Any] = {"OK_FORMAT": config.is_doctest, "tests": tests}
        otter = {} if config.has_test_files else otter
        if name := config.header.text("name"):
            otter["assignment_name"] = name
        export = config.header.section("export_cell")
        if message := export.section("require_no_pdf_ack").text("message"):
            otter["export_pdf_failure_message"] = message
        if export.data.get("require_no_pdf_ack"):
            otter["require_no_pdf_confirmation"] = True
        stamp = {"format": HANDOUT_FORMAT, "assignment": config.notebook.stem, "release": None}
        kept = {key: metadata[key] for key in _OF_A_NOTEBOOK if key in metadata}
        return {
            "cells": self._json,
            "metadata": kept | {"otter": otter, METADATA_KEY: stamp},
            "nbformat": 4,
            "nbformat_minor": 5,
        }

    def _add_export(self, number: int) -> None:
        export = self._config.header.section("export_cell")
        arguments = [f"{key}=False" for key in ("filtering", "pdf") if not export.flag(key, True)]
        switches = {"force_save": False, "run_tests": True, "ignore_log": False}
        arguments += [f"{key}=True" for key, usual in switches.items() if export.flag(key, usual)]
        if files := export.names("files") + self._config.header.names("student_files"):
            arguments.append(f"files={files}")
        advice = (
            "## Submission\n\nRun every cell in order, and **save the notebook**. The next cell "
            f"then makes the zip file that you submit.\n\n{export.text('instructions')}"
        )
        self._add_own(number, advice.strip(), is_code=False)
        self._add_own(number, f"grader.export({', '.join(arguments)})")

    def _add_own(self, number: int, text: str, is_code: bool = True) -> None:
        self.add(SourceCell(number, is_code, "given", "", text), is_fixed=True)

    def _flush_delimiters(self, number: int) -> None:
        if text := "\n\n".join(self._delimiters):
            self._delimiters = []
            self._add_own(number, text, is_code=False)

    def _new_id(self, origin: Cell | None) -> str:
        """The author's, as Otter keeps it; else one that is the same every time."""
        id = origin.saved.get("id") if origin else None
        if not isinstance(id, str) or not _CELL_ID.fullmatch(id) or id in self._ids:
            place = f"{self._config.notebook.stem} {len(self._json)}"
            id = hashlib.sha256(place.encode()).hexdigest()[:12]
        self._ids.add(id)
        return id


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def check_call(label: str) -> str:
    return f"grader.check({_quoted(label)})"


def _as_json(cell: SourceCell, origin: Cell | None, is_fixed: bool) -> dict[str, Any]:
    text, saved = cell.handed_out or "", origin.metadata if origin else {}
    metadata = {key: saved[key] for key in _OF_A_CELL if key in saved}
    tags = [tag for tag in (origin.tags if origin else []) if tag != "otter_include"]
    tags += ["otter_answer_cell"] if cell.role == "solution" else []
    metadata.pop("tags", None)
    metadata |= {"tags": list(dict.fromkeys(map(str, tags)))} if tags else {}
    is_raw = origin and origin.type == "raw"
    found: dict[str, Any] = {
        "cell_type": "code" if cell.is_code else "raw" if is_raw else "markdown",
        "id": cell.id,
        "metadata": metadata | (_LOCKED if is_fixed else {}),
        "source": text.splitlines(keepends=True),
    }
    if cell.is_code:
        found |= {"execution_count": None, "outputs": []}
    elif origin and isinstance(attached := origin.saved.get("attachments"), dict):
        # A fence may have cut the cell in pieces, of which this is not the one with the picture.
        shown = {n: data for n, data in attached.items() if n in text or quote(n) in text}
        found |= {"attachments": shown} if shown else {}
    return found
