"""One sheet in nbgrader's markup and in Otter's, and a synthetic class that answers it."""

import json
import random
from dataclasses import dataclass

GIVEN = """\
import numpy as np
f, s, p0 = [0, 1.26, 2.0], [0.614, 0.808], np.array([40.0, 25.0, 10.0])
L = np.array([[0, 1.26, 2.0], [0.614, 0, 0], [0, 0.808, 0]])"""
PLOT = """
import matplotlib.pyplot as plt
plt.bar(["young", "middle", "old"], p0)
plt.show()"""
WRONG_SHARE = 0.15  # of the answers to each question


@dataclass(frozen=True)
class Question:
    """None uses another's answer, so that every tool gives the same marks."""

    right: str
    wrong: str
    public: str
    hidden: str


QUESTIONS = [
    Question(
        "def leslie(f, s):\n    return np.vstack([f, np.diag(s + [0])[:-1]])",
        "def leslie(f, s):\n    return np.vstack([f, np.diag(s + [0])[:-1]]).T",
        "assert np.allclose(leslie([1, 2], [0.5]), [[1, 2], [0.5, 0]])",
        "assert np.allclose(leslie([0, 1, 2], [0.5, 0.25])[2], [0, 0.25, 0])",
    ),
    Question(
        "p5 = np.linalg.matrix_power(L, 5) @ p0",
        "p5 = L**5 @ p0",
        "assert 100 < p5.sum() < 400",
        "assert np.allclose(p5, L @ L @ L @ L @ L @ p0)",
    ),
    Question(
        "growth = max(np.linalg.eigvals(L).real)",
        "growth = min(np.linalg.eigvals(L).real)",
        "assert growth > 0",
        "assert abs(growth**3 - 1.26 * 0.614 * growth - 2 * 0.614 * 0.808) < 1e-6 < growth",
    ),
    Question(
        "w, v = np.linalg.eig(L)\nshares = abs(v[:, w.real.argmax()])\nshares /= shares.sum()",
        "w, v = np.linalg.eig(L)\nshares = abs(v[:, w.real.argmax()])",
        "assert abs(shares.sum() - 1) < 1e-9",
        "assert np.allclose(L @ shares / (L @ shares).sum(), shares)",
    ),
    Question(
        "def daughters(f, s):\n    return sum(f[k] * np.prod(s[:k]) for k in range(len(f)))",
        "def daughters(f, s):\n    return sum(f)",
        "assert daughters([1, 2], [0.5]) == 2",
        "assert daughters([0, 4, 8], [0.5, 0.25]) == 3",
    ),
    Question(
        "harvest = 1 - 1 / max(abs(np.linalg.eigvals(L)))",
        "harvest = 1 - max(abs(np.linalg.eigvals(L)))",
        "assert 0 < harvest < 1",
        "assert abs(max(abs(np.linalg.eigvals((1 - harvest) * L))) - 1) < 1e-6",
    ),
]


def _cell(kind: str, source: str, **metadata) -> dict:
    as_code = {"execution_count": None, "outputs": []} if kind == "code" else {}
    return {"cell_type": kind, "metadata": metadata, "source": source} | as_code


def _notebook(cells: list[dict]) -> str:
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    head = {"metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(head | {"cells": cells})


def nbgrader_source(given: str) -> str:
    def marked(source: str, name: str, **flags) -> dict:
        usual = dict.fromkeys(["grade", "solution", "locked", "task"], False)
        return _cell(
            "code", source, nbgrader={"grade_id": name, "schema_version": 3} | usual | flags
        )

    cells = [marked(given, "given", locked=True)]
    for number, question in enumerate(QUESTIONS, 1):
        solution = f"### BEGIN SOLUTION\n{question.right}\n### END SOLUTION"
        hidden = f"### BEGIN HIDDEN TESTS\n{question.hidden}\n### END HIDDEN TESTS"
        cells += [
            _cell("markdown", f"Question {number}"),
            marked(solution, f"answer{number}", solution=True),
            marked(f"{question.public}\n{hidden}", f"q{number}", grade=True, locked=True, points=1),
        ]
    return _notebook(cells)


def otter_source(given: str) -> str:
    settings = "name: hw\nexport_cell: false\nsolutions_pdf: false\ngenerate: {pdf: false}"
    cells = [_cell("raw", f"# ASSIGNMENT CONFIG\n{settings}"), _cell("code", given)]
    for number, question in enumerate(QUESTIONS, 1):
        cells += [
            _cell("raw", f"# BEGIN QUESTION\nname: q{number}\npoints: 1"),
            _cell("markdown", f"Question {number}"),
            _cell("raw", "# BEGIN SOLUTION"),
            _cell("code", f"# BEGIN SOLUTION\n{question.right}\n# END SOLUTION"),
            _cell("raw", "# END SOLUTION"),
            _cell("raw", "# BEGIN TESTS"),
            _cell("code", question.public),
            _cell("code", f"# HIDDEN\n{question.hidden}"),
            _cell("raw", "# END TESTS"),
            _cell("raw", "# END QUESTION"),
        ]
    return _notebook(cells)


def answered(handout: str, number: int) -> tuple[str, int]:
    """One student's notebook, in which each answer's text is their own, and its score."""
    notebook, source = json.loads(handout), random.Random(number)
    blanks = [
        cell
        for cell in notebook["cells"]
        if cell["metadata"].get("nbgrader", {}).get("solution")
        or "otter_answer_cell" in cell["metadata"].get("tags", [])
    ]
    are_right = [source.random() >= WRONG_SHARE for _ in QUESTIONS]
    for cell, question, is_right in zip(blanks, QUESTIONS, are_right, strict=True):
        answer = question.right if is_right else question.wrong
        cell["source"] = f"# Synthetic answer {number}\n{answer}"
    return json.dumps(notebook), sum(are_right)
