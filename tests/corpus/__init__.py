"""Synthetic notebooks whose marks are pinned, so that each change of a mark is seen and meant.

The notebooks are model-written and their labels model-labelled. `cells.jsonl` holds each distinct
code cell once, and `notebooks.jsonl` refers to them by line. `python -m tests.corpus` writes
`marks.txt` anew and prints the agreement with the labels: read the diff before you commit it.
"""

import functools
import json
from collections import Counter
from pathlib import Path

from autograder.grading.pipeline import Grading
from autograder.submissions.discovery import Submission
from autograder.submissions.entries import file_entry

HERE = Path(__file__).parent
PINNED = HERE / "marks.txt"
NEAR = 0.2501  # Two markers agree when they are within a quarter of a part's points.


def _lines(name):
    return [json.loads(line) for line in (HERE / name).read_text(encoding="utf-8").splitlines()]


@functools.cache
def books():
    return _lines("notebooks.jsonl")


def _as_notebook(book, sources):
    cells = []
    for place, line in enumerate(book["cells"]):
        error = book.get("errors", {}).get(str(place))
        cells.append(
            {
                "cell_type": "code",
                "source": sources[line],
                "execution_count": book["counts"][place] if "counts" in book else None,
                "outputs": [{"output_type": "error", "ename": error}] if error else [],
            }
        )
    return json.dumps({"cells": cells})


def grade_all(course, runner, folder):
    """Each notebook's entry of `books()`, with its automatic parts by name."""
    sources, graded = _lines("cells.jsonl"), []
    for name in sorted({book["set"] for book in books()}):
        chosen = {f"{b['collection']}-{b['name']}": b for b in books() if b["set"] == name}
        submissions = []
        for student, book in chosen.items():
            (path := folder / f"{name}-{student}.ipynb").write_text(_as_notebook(book, sources))
            submissions.append(Submission(student, [file_entry(path)]))
        for result in Grading(course.assignment(name), runner, jobs=2).results(submissions):
            parts = {part.name: part for part in result.parts if not part.written}
            graded.append((chosen[result.student], parts))
    return graded


def share(part):
    return None if part.score is None else part.score / part.max_score


def pinned_lines(graded):
    """One for each part that is neither plainly right nor plainly blank."""
    return sorted(
        " ".join(
            [
                f"{book['collection']}/{book['set']}/{book['name']}",
                part.name,
                part.status,
                "-" if part.score is None else f"{share(part):.2f}",
                *filter(None, [part.mistake, part.slip]),
                *(["REVIEW"] if part.review else []),
            ]
        )
        for book, parts in graded
        for part in parts.values()
        if part.review or part.status not in ("correct", "missing")
    )


def outcome(part, label):
    """How a mark stands to its label."""
    if part.score is not None and abs(share(part) - label) <= NEAR:
        return "agree"
    if part.needs_a_person:
        return "differ, in review"
    if share(part) > label:
        return "silent gain"
    return "loss, unexplained" if part.unexplained else "silent loss"


def agreement(graded, collection):
    """Each outcome, and "review", in per cent of the collection's labelled parts."""
    pairs = [
        (parts[name], label)
        for book, parts in graded
        if book["collection"] == collection
        for name, label in book["labels"].items()
    ]
    counts = Counter(outcome(*pair) for pair in pairs)
    counts["review"] = sum(part.needs_a_person for part, _ in pairs)
    return Counter({name: round(100 * number / len(pairs), 1) for name, number in counts.items()})
