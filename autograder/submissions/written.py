"""Find written answers by the visible marks around them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ..core.text import printable
from ..markers import (
    ANSWER_BOX_PATTERN,
    ANSWER_END_PATTERN,
    ANSWER_PLACEHOLDER,
    answer_start_pattern,
)
from .notebooks import Notebook
from .saved_outputs import with_pictures_named

_LONGEST = 20_000
_HEADING = re.compile(r"^(## \d+\. |### \d*\(\w+\)|## Before you submit)", re.MULTILINE)
# Without its end mark, an answer runs to the next question or check.
_NEXT_QUESTION = re.compile(rf"{_HEADING.pattern}|^grader\.check", re.MULTILINE)
# What the handout or the solution notebook itself puts after an answer.
_OF_THE_SHEET = re.compile(
    r"^grader\.check.*|^Rubric:\n\n(- .*\n?)+|^\*\*In a picture\.\*\*[\s\S]*", re.MULTILINE
)


@dataclass(frozen=True)
class WrittenAnswer:
    text: str  # between the marks; copies that differ are all kept
    outside: str  # what the student added to the same question outside them


def written_answers(notebook: Notebook, prompts: Mapping[str, str]) -> dict[str, WrittenAnswer]:
    """The answer to each of the parts that `prompts` names, if its opening mark is there."""
    if not prompts:
        return {}
    text = ANSWER_BOX_PATTERN.sub("", "\n\n".join(map(with_pictures_named, notebook.cells)))
    pieces = answer_start_pattern(prompts).split(text)
    spellings = {name.casefold(): name for name in prompts}
    found: dict[str, tuple[list[str], list[str]]] = {}
    for before, typed, after in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
        name = typed if typed in prompts else spellings[typed.casefold()]
        inside, outside = found.setdefault(name, ([], []))
        end = ANSWER_END_PATTERN.search(after)
        cut = end or _NEXT_QUESTION.search(after)
        inside.append(after[: cut.start() if cut else None].replace(ANSWER_PLACEHOLDER, ""))
        _, prompt, added = before.rpartition(prompts[name].strip())
        outside.append(added if prompt and not ANSWER_END_PATTERN.search(added) else "")
        outside.append(_added_after(after[end.end() :]) if end else "")
    return {name: WrittenAnswer(*map(_joined, texts)) for name, texts in found.items()}


def _added_after(text: str) -> str:
    heading = _HEADING.search(text)
    added = _OF_THE_SHEET.sub("", text[: heading.start() if heading else None])
    return re.sub(r"\A[.*_]*", "", added)


def _joined(texts: list[str]) -> str:
    return shortened("\n\n---\n\n".join(dict.fromkeys(filter(None, map(str.strip, texts)))))


def shortened(text: str) -> str:
    """A written answer as the results keep it: printable, and of a bounded length."""
    rest = "\n\n[Cut here; the rest is in the notebook.]" if len(text) > _LONGEST else ""
    return printable(text[:_LONGEST]) + rest
