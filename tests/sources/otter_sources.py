"""Small sources in Otter's markup."""

import json

from autograder.sources.otter import read_otter


def cell(kind, text, **more):
    as_code = {"execution_count": None, "outputs": []} if kind == "code" else {}
    return {"cell_type": kind, "metadata": {}, "source": text} | as_code | more


def raw(text):
    return cell("raw", text)


def prose(text):
    return cell("markdown", text)


def code(text, shows=None):
    result = {"output_type": "execute_result", "execution_count": 1, "metadata": {}}
    outputs = [] if shows is None else [result | {"data": {"text/plain": shows}}]
    return cell("code", text, outputs=outputs)


def block(name, *cells):
    return [raw(f"# BEGIN {name}"), *cells, raw(f"# END {name}")] if cells else []


def question(header, solution, *tests, prompt=()):
    return [
        raw(f"# BEGIN QUESTION\n{header}"),
        prose("Do it."),
        *block("PROMPT", *prompt),
        *block("SOLUTION", code(solution) if isinstance(solution, str) else solution),
        *block("TESTS", *(code(test) if isinstance(test, str) else test for test in tests)),
        raw("# END QUESTION"),
    ]


def configured(keys, test):
    return f'""" # BEGIN TEST CONFIG\n{keys}\n""" # END TEST CONFIG\n{test}'


def saved(folder, *cells, **metadata):
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook = {
        "cells": cells,
        "metadata": {"kernelspec": kernel} | metadata,
        "nbformat": 4,
        "nbformat_minor": 4,
    }
    (path := folder / "hw.ipynb").write_text(json.dumps(notebook))
    return path


def read(folder, *cells, **metadata):
    path = saved(folder, *cells, **metadata)
    return read_otter(path, json.loads(path.read_text()))


def texts(notebook):
    return ["".join(cell["source"]) for cell in notebook["cells"]]
