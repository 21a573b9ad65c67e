"""Write notebooks. nbformat is not used for it, since importing it can take two seconds."""

import json
from typing import Any

Cell = dict[str, Any]
FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form"}  # in Jupyter, and in Colab


def new_cell(source: str, is_code: bool, id: str) -> Cell:
    cell = {"cell_type": "markdown", "id": id, "metadata": {}, "source": source.splitlines(True)}
    return cell | {"cell_type": "code", "execution_count": None, "outputs": []} if is_code else cell


def as_text(notebook: dict[str, Any]) -> str:
    """As Jupyter saves it."""
    return json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


def as_saved(output: dict[str, Any]) -> dict[str, Any]:
    """A cell's output with its text in lines, as Jupyter saves it."""
    if "text" in output:
        return output | {"text": output["text"].splitlines(True)}
    if "data" not in output:
        return output
    data = {
        kind: value.splitlines(True) if kind.startswith("text/") and type(value) is str else value
        for kind, value in output["data"].items()
    }
    return output | {"data": data}
