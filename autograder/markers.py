"""Visible marks that the handout carries, since editors drop a notebook's metadata."""

import re

HANDOUT_FORMAT = 1
METADATA_KEY = "leslie_autograder"
ANSWER_PLACEHOLDER = "*Replace this line with your answer.*"
ANSWER_END = "**End of answer.**"

STAMP = re.compile(r"^# Handout: (\S+)(?: \(release (\w+)\))?", re.MULTILINE)
ANSWER_START_PATTERN = re.compile(
    r"[*_]{0,3}Your answer to\s{1,9}`?(\w+)`?:?[*_]{0,3}:?", re.IGNORECASE
)
ANSWER_END_PATTERN = re.compile(r"^[*_ ]*End of answer\b|\*\*End of answer", re.MULTILINE)


def stamp(assignment: str, release: str | None) -> str:
    return f"# Handout: {assignment}" + (f" (release {release})" if release else "")


def answer_start(part: str) -> str:
    return f"**Your answer to `{part}`:**"
