"""A handout or a solution as one HTML file, to print or to read without Jupyter."""

import json
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..markers import ANSWER_BOX_PATTERN, ANSWER_END, ANSWER_PLACEHOLDER
from ..reports.markup import authored_markdown, templates

_OF_THE_NOTEBOOK = ("grader.check", "load_numbers(", "student_id =", "## How to", "## Before you")
_OWN_NUMBERS = "*Your own numbers for this exercise are in your notebook.*"


def printable(title: str, notebook: str) -> str:
    blocks = [block for cell in json.loads(notebook)["cells"] for block in _blocks(cell)]
    colours = Markup(HtmlFormatter(style="sas").get_style_defs(".highlight"))
    return (
        templates()
        .get_template("printable.html")
        .render(title=title, blocks=blocks, colours=colours)
    )


def _blocks(cell: dict[str, Any]) -> Iterator[Markup]:
    source = "".join(cell["source"]).removeprefix(ANSWER_END).strip()
    if source.startswith("load_numbers("):
        source = source.partition("\n")[2]
        yield from (
            map(_output, cell["outputs"]) if cell["outputs"] else [authored_markdown(_OWN_NUMBERS)]
        )
        cell = cell | {"outputs": []}
    is_for_jupyter = source.startswith((*_OF_THE_NOTEBOOK, "**You have your own"))
    if not source or is_for_jupyter or cell["metadata"].get("jupyter"):
        return
    if cell["cell_type"] == "code":
        yield Markup(highlight(source, PythonLexer(), HtmlFormatter()))
        yield from map(_output, cell["outputs"])
    elif ANSWER_BOX_PATTERN.match(source):
        inside = ANSWER_BOX_PATTERN.sub("", source).replace(ANSWER_PLACEHOLDER, "")
        yield Markup('<div class="box">{}</div>').format(authored_markdown(inside))
    else:
        yield authored_markdown(source)


def _output(output: dict[str, Any]) -> Markup:
    data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
    if png := data.get("image/png"):
        shown = Markup('<img alt="A figure" src="data:image/png;base64,{}">').format(png.strip())
    elif text := data.get("text/markdown") or data.get("text/latex"):
        shown = authored_markdown(text)
    else:
        shown = Markup("<pre>{}</pre>").format(data.get("text/plain") or "".join(output["text"]))
    return Markup('<div class="output">{}</div>').format(shown)
