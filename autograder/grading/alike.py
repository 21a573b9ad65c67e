"""The `similar` of results.json, and the excerpts that the report shows side by side."""

import re
from typing import Any

from ..core.marking.assignment import Assignment
from ..results.kept_notebook import as_notebook
from ..results.store import Store
from ..similarity.fingerprints import Fingerprinter
from ..similarity.search import find_groups
from ..submissions.written import written_answers

_MOST_SHOWN, _MOST_LINES = 50, 150


def similar_facts(store: Store, assignment: Assignment) -> dict[str, Any]:
    """Of the attempts that count."""
    notebooks = store.counting_notebooks()
    groups = find_groups((label, store.fingerprint(digest)) for label, digest in notebooks.items())
    fingerprinter = Fingerprinter(assignment)
    prompts = {part.name: part.prompt for _, part in assignment.parts() if part.by_hand}

    def excerpt(label: str) -> list[str]:
        notebook = as_notebook(store.notebook(notebooks[label]))
        prose = [
            f"“{sentence}”"
            for answer in written_answers(notebook, prompts).values()
            for sentence in re.split(r"(?<=[.!?])\s+", answer.text[:2000])
            if sentence
        ]
        return [*prose, *fingerprinter.own_lines(notebook)][:_MOST_LINES]

    return {
        "similar": [{"students": group.members, "why": group.why} for group in groups],
        "similar_excerpts": [
            list(map(excerpt, group.members[:2])) for group in groups[:_MOST_SHOWN]
        ],
    }
