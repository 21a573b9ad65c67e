"""Visible marks that the handout carries, since editors drop a notebook's metadata."""

import re
from collections.abc import Iterable

HANDOUT_FORMAT = 2
METADATA_KEY = "leslie_autograder"
ANSWER_PLACEHOLDER = "*Replace this line with your answer.*"
ANSWER_BOX = (
    '<div class="answer" style="border: 2px solid #3b82c4; border-radius: 6px; padding: 1em 1em 0">'
    "\n\n{}\n\n</div>"
)
CHECKER_VARIABLE = "_CHECKS"
ANSWER_END = "**End of answer.**"

STAMP = re.compile(r"^# Handout: (\S+)(?: \(release (\w+)\))?", re.MULTILINE)
ANSWER_BOX_PATTERN = re.compile(r'<div class="answer"[^<>]{0,200}>|</div>')
ANSWER_END_PATTERN = re.compile(r"^[*_ ]*End of answer\b|\*\*End of answer", re.MULTILINE)


def without_checker(source: str) -> str:
    """A cell's source with the packed checks emptied. Grading needs none of that long text."""
    before, opening, rest = source.partition(f'\n{CHECKER_VARIABLE} = "')
    packed, closing, after = rest.partition('"')
    return source if "\n" in packed else before + opening + closing + after


def stamp(assignment: str, release: str | None) -> str:
    return f"# Handout: {assignment}" + (f" (release {release})" if release else "")


def answer_start_pattern(parts: Iterable[str]) -> re.Pattern[str]:
    """The opening mark of any of these parts, as editors leave it. Its group is the part.

    It is bold or opens its line, so that the same words in a sentence are no mark.
    """
    names = "|".join(map(re.escape, parts))
    opening = r"(?:^[ #>]*[*_]{0,3}|\*\*)Your answer to\s{1,9}"
    closing = r"`?(?::[*_]{0,3}|[*_]{1,3}:?|[ \t]*$)"
    return re.compile(rf"{opening}`?({names}){closing}", re.IGNORECASE | re.MULTILINE)


def answer_start(part: str) -> str:
    return f"**Your answer to `{part}`:**"


HANDOUT_IMPORTS = ["import matplotlib.pyplot as plt", "import numpy as np", "import sympy as sp"]
