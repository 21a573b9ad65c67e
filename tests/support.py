"""Helpers that many tests share."""

import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from autograder.authoring.validation import begin, finish
from autograder.core.answers.capture import capture
from autograder.core.marking.evidence import Evidence
from autograder.core.marking.key import Key
from autograder.core.marking.kinds import request_for
from autograder.core.marking.sheet import mark_sheet
from autograder.core.spec.model import Exercise, Part
from autograder.core.spec.solutions import Solutions
from autograder.course.loading import Course
from tests.warm.starting import warm_python

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples" / "submissions"
BIN = Path(sys.executable).parent


def run(*command, cwd=ROOT, env=None, status=0):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("GITHUB_", "PYTEST_"))}
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment | (env or {}),
        text=True,
        capture_output=True,
    )
    assert status is None or done.returncode == status, done.stdout + done.stderr
    return done


def cli(*arguments, **options):
    """The command, forked with its libraries loaded, unless `env` could change how they load."""
    return run(warm_python(), BIN / "autograder", *arguments, **options)


def read_results(folder):
    data = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    return {submission["student"]: submission for submission in data["submissions"]}


def parts(submission):
    return {part["name"]: part for part in submission["parts"]}


def not_correct(submission):
    return {
        p["name"]: p["status"]
        for p in submission["parts"]
        if p["status"] not in ("correct", "pending")
    }


def notebook(*cells):
    return json.dumps(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells]))


def with_cells(text, position, *cells):
    data = json.loads(text)
    data["cells"][position:position] = [nbformat.v4.new_code_cell(cell) for cell in cells]
    return json.dumps(data)


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(textwrap.dedent(content).encode() if isinstance(content, str) else content)
    return folder


def in_kernel(text, folder, **options):
    """The notebook after a real Jupyter kernel has run it."""
    document = nbformat.reads(text, 4)
    NotebookClient(
        document, timeout=120, resources={"metadata": {"path": folder}}, **options
    ).execute()
    return document


def printed(cell, kind="text/plain"):
    return "".join(o.get("text", "") + o.get("data", {}).get(kind, "") for o in cell.outputs)


def from_answers(answers):
    return {name: Evidence(plain) for name, plain in answers.items()}


def marks(key, **values):
    """The marks for these Python values, after the same capture as in a student's process."""
    answers = {
        name: json.loads(json.dumps(capture(value, request_for("", key.parts[name]))))
        for name, value in values.items()
    }
    return {mark.part.name: mark for mark in mark_sheet([key], from_answers(answers))}


def key_for(kind, right, **options):
    """A one-part exercise whose right answer is the Python expression `right`."""
    part = Part(name="answer", kind=kind, prompt="?", **options)
    source = (
        f"import numpy as np, sympy as sp\ndef answer({', '.join(part.arguments)}):\n    return "
        f"{right}"
    )
    return Key(Exercise(name="one", title="", prompt="", parts=[part]), Solutions({"one": source}))


def judge(kind, right, value, **options):
    return marks(key_for(kind, right, **options), answer=value)["answer"]


def finding(folder, name, runner):
    """What `validate` finds without variants, with a fork server that tests share."""
    course = Course(folder)
    return finish(course, *begin(course, [name], 0, None), runner)


def outcomes(submission):
    return {p["name"]: (p["status"], p["score"]) for p in submission["parts"] if not p["written"]}
