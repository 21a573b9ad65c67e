"""`autograder init DIR --notebook`: a source with one question of each sort."""

import json
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..files import write_file

_NAME = "homework1.ipynb"
_CELLS = [
    ("raw", "# ASSIGNMENT CONFIG\nexport_cell: false\nfiles: []  # data to hand out beside it"),
    ("markdown", "# Homework 1\n\nReplace each `...` with your own code."),
    ("code", "import numpy as np\n\ncounts = np.array([120, 138, 161, 183, 214])  # one a year"),
    (
        "raw",
        "# BEGIN QUESTION\nname: q1\npoints: 2\nkind: number\ntolerance: {relative: 0.001}\n"
        "hint: Divide each count by the one before it.",
    ),
    ("markdown", "**Question 1.** Find the mean of the four yearly growth factors."),
    ("raw", "# BEGIN SOLUTION"),
    ("code", "growth = np.mean(counts[1:] / counts[:-1])  # SOLUTION"),
    ("raw", "# END SOLUTION"),
    ("raw", "# END QUESTION"),
    ("raw", "# BEGIN QUESTION\nname: q2\npoints: 2\nkind: number"),
    ("markdown", "**Question 2.** At that rate, what is the count ten years after the last?"),
    ("raw", "# BEGIN SOLUTION"),
    ("code", "forecast = counts[-1] * growth**10  # SOLUTION"),
    ("raw", "# END SOLUTION"),
    ("raw", "# END QUESTION"),
    ("raw", "# BEGIN QUESTION\nname: q3\npoints: 2"),
    ("markdown", "**Question 3.** Write a function for the years that it takes a count to double."),
    ("raw", "# BEGIN SOLUTION"),
    (
        "code",
        "def doubling_time(factor):\n    # BEGIN SOLUTION\n"
        "    return np.log(2) / np.log(factor)\n    # END SOLUTION",
    ),
    ("raw", "# END SOLUTION"),
    ("raw", "# BEGIN TESTS"),
    ("code", "assert np.isclose(doubling_time(2), 1)"),
    ("code", "# HIDDEN\nassert np.isclose(doubling_time(1.1), 7.2725, rtol=1e-4)"),
    ("raw", "# END TESTS"),
    ("raw", "# END QUESTION"),
    (
        "raw",
        "# BEGIN QUESTION\nname: q4\nmanual: true\nrubric:\n"
        "  - {points: 1, text: Names a limit to growth.}",
    ),
    ("markdown", "**Question 4.** Why might the forecast be too high?"),
    ("raw", "# BEGIN SOLUTION"),
    ("markdown", "Food or space runs short as the count rises, so growth slows."),
    ("raw", "# END SOLUTION"),
    ("raw", "# END QUESTION"),
]


def start_notebook(folder: Path) -> Path:
    if (path := folder / _NAME).exists():
        raise UsageError(f"{path} already exists. Rename it, or name a new folder.")
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook = {
        "cells": [_cell(number, *cell) for number, cell in enumerate(_CELLS, 1)],
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    write_file(path, json.dumps(notebook, indent=1) + "\n")
    return path


def _cell(number: int, cell_type: str, text: str) -> dict[str, Any]:
    cell: dict[str, Any] = {"cell_type": cell_type, "id": f"cell-{number}", "metadata": {}}
    if cell_type == "code":
        cell |= {"execution_count": None, "outputs": []}
    return cell | {"source": text.splitlines(keepends=True)}
