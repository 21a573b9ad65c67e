"""Find written answers by the visible marks around them."""

import re

from ..markers import ANSWER_END_PATTERN, ANSWER_PLACEHOLDER, ANSWER_START_PATTERN
from ..text import printable
from .notebooks import Notebook

_LONGEST = 20_000
# Without its end mark, an answer runs to the next question or check.
_NEXT_QUESTION = re.compile(r"^(## \d+\. |### \(\w+\)|grader\.check)", re.MULTILINE)


def written_answers(notebook: Notebook) -> dict[str, str]:
    """The text for each part whose mark is there. Copies that differ are all kept."""
    text = "\n\n".join(cell.source for cell in notebook.cells)
    pieces = ANSWER_START_PATTERN.split(text)
    versions: dict[str, dict[str, None]] = {}
    for name, following in zip(pieces[1::2], pieces[2::2], strict=True):
        end = ANSWER_END_PATTERN.search(following) or _NEXT_QUESTION.search(following)
        answer = following[: end.start() if end else None].replace(ANSWER_PLACEHOLDER, "")
        versions.setdefault(name, {})[answer.strip()] = None
    return {name: _cut("\n\n---\n\n".join(filter(None, found))) for name, found in versions.items()}


def _cut(answer: str) -> str:
    rest = "\n\n[Cut here; the rest is in the notebook.]" if len(answer) > _LONGEST else ""
    return printable(answer[:_LONGEST]) + rest
