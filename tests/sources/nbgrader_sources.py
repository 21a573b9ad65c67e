"""Small sources in nbgrader's markup."""

import json

from tests.support import write

AUTOTESTS = """\
python3:
  setup: from hashlib import sha1
  hash: 'sha1({{snippet}}.encode() + b"{{salt}}").hexdigest()'
  dispatch: type({{snippet}})
  normalize: str({{snippet}})
  check: 'assert {{snippet}} == "{{value}}", "{{message}}"'
  success: print("Success")
  templates:
    default: [{test: "{{snippet}}", fail: "{{snippet}} is wrong"}]
    float: [{test: "round({{snippet}}, 2)", fail: "{{snippet}} is off"}]
"""


def cell(text, name=None, kind="code", points=None, **flags):
    made = {"cell_type": kind, "source": text, "metadata": {}}
    if name:
        usual = dict.fromkeys(["grade", "solution", "locked", "task"], False)
        stated = {"grade_id": name, "schema_version": 3} | usual | flags
        made["metadata"]["nbgrader"] = stated | ({} if points is None else {"points": points})
    return made | ({"outputs": [], "execution_count": None} if kind == "code" else {})


def answer(name, text):
    return cell(text, name, solution=True)


def graded(name, points, text):
    return cell(text, name, points=points, grade=True, locked=True)


def hidden(text):
    return f"### BEGIN HIDDEN TESTS\n{text}\n### END HIDDEN TESTS"


def solution(text, indent=""):
    return "\n".join(indent + line for line in ("### BEGIN SOLUTION", text, "### END SOLUTION"))


def saved(course, cells):
    kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
    notebook = {"cells": cells, "metadata": {"kernelspec": kernel}}
    text = json.dumps(notebook | {"nbformat": 4, "nbformat_minor": 4})
    write(course, {"source/hw/hw.ipynb": text, "autotests.yml": AUTOTESTS})
    return course / "source/hw/hw.ipynb"


SHEET = [
    cell("# Herds", kind="markdown"),
    cell("counts = [2, 4, 9]", "data", locked=True),
    cell("Write `double`.", kind="markdown"),
    answer("double", "def double(x):\n" + solution("return 2 * x", "    ")),
    graded("t_double", 2, "assert double(1) == 2\n" + hidden("assert double(-35) == -70")),
    cell("Add up the counts.", kind="markdown"),
    answer("total", "total = sum(counts)"),
    graded("t_total", 1, "import math\nsize = 3\nunused = 1\nassert total == 15"),
    cell("Find the mean, and call it `total` too.", kind="markdown"),
    answer("mean", "total = math.fsum(counts) / size"),
    graded("t_mean", 3, "assert total < 10\n3 if total == 5 else 1.5"),
    cell("Because it grows.", "why", "markdown", 2, grade=True, solution=True),
]
