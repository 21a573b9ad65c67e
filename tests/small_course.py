"""A course of one small exercise, for tests of whose a mark is. Every student is synthetic."""

import contextlib
import csv
import io
import json

from autograder.handmarking.session import EnteredMark, MarkingSession
from tests.support import cli, parts, read_results, write

FILES = {
    "assignments/q.yaml": """\
title: Q
prompt: Go.
parts:
  - {name: a, kind: number, points: 6, prompt: A}
  - {name: why, kind: written, points: 4, prompt: Why, model_answer: So.,
     rubric: [{points: 4, text: Right}]}
""",
    "solutions/q.py": "def a():\n    return 1.5\n",
}


def work(code="a = 1.5", prose="A fine argument."):
    essay = f"**Your answer to `why`:**\n\n{prose}\n\n**End of answer.**"
    cells = [{"cell_type": "code", "source": code}, {"cell_type": "markdown", "source": essay}]
    return json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells})


RIGHT, WRONG = work(), work("a = 9", "I could not do this one.")


def give(folder, student, part, score, comment="By hand.", marker="", **more):
    with contextlib.closing(MarkingSession(folder, marker)) as session:
        (digest,) = [p.digest for p in session.results[student].parts if p.name == part]
        session.save(
            EnteredMark(
                part=part, students=[student], digest=digest, score=score, comment=comment, **more
            )
        )


class Course:
    """A folder with the course in it, in which the commands are run."""

    def __init__(self, folder):
        self.folder, self.out = write(folder, FILES), folder / "out"

    def write(self, files):
        write(self.folder, files)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        self.write({name: text.replace(old, new)})

    def grade(self, *arguments, target="q", **options):
        done = cli("grade", target, *arguments, "--out", "out", cwd=self.folder, **options)
        return done.stdout + done.stderr

    def export(self, *arguments, book="book.csv", status=0):
        """What it says, and the last cell of each row by its first."""
        call = ["export", "out", "--gradebook", book, "--out", "up.csv", *arguments]
        done = cli(*call, cwd=self.folder, status=status)
        text = "" if status else (self.folder / "up.csv").read_text(encoding="utf-8")
        return done.stdout + done.stderr, {row[0]: row[-1] for row in csv.reader(io.StringIO(text))}

    def results(self):
        return read_results(self.out)

    def part(self, student, name):
        return parts(self.results()[student])[name]
