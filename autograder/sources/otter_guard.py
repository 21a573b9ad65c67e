"""The last look at a handout: a mark that is still there was not understood."""

import re

from .otter_cells import Cell

_FLAGS = re.IGNORECASE | re.MULTILINE
_BLOCKS = r"(?:BEGIN|END)[ _]*(?:QUESTION|SOLUTION|PROMPT|(?:HIDDEN[ _]*)?TESTS?|ASSIGNMENT|IGNORE)"
_AS_RAW = (
    "A block's mark is the first line of a raw cell, as in '# BEGIN SOLUTION'. Correct the mark "
    "or the cell's type."
)
_IN_CODE = [
    (re.compile(r"#\s*(?:BEGIN|END)\s+PLUGIN", _FLAGS), "Plugins do not run here. Remove it."),
    (
        re.compile(r"#\s*(?:BEGIN|END)\s*TEST\s*CONFIG", _FLAGS),
        "Put the config at the top of a test cell, among a question's tests.",
    ),
    (
        re.compile(rf"#\s*(?:{_BLOCKS}|ASSIGNMENT CONFIG)\b", _FLAGS),
        f"Within code, write exactly '# BEGIN SOLUTION' and '# END SOLUTION'. {_AS_RAW}",
    ),
    (
        re.compile(r"^[ \t]*[^#\s].*#[ \t]*SOLUTION(?: NO PROMPT)?[ \t]*$", _FLAGS),
        "Write exactly '# SOLUTION' to hide the line, or else reword the comment.",
    ),
    (
        re.compile(r"^[ \t]*#+[ \t]*(?:(?i:hidden[ \t]*tests?)|HIDDEN|TEST|Test ##)[ #]*$", re.M),
        "Put the mark on the first line of a test, and the test among its question's tests.",
    ),
]
_IN_PROSE = [
    (re.compile(rf"^[ \t`]*#*[ \t]*(?:{_BLOCKS}|ASSIGNMENT CONFIG)[ \t`]*$", _FLAGS), _AS_RAW),
    (
        re.compile(r"^(?:\*\*|<strong>)SOLUTION:?(?:\*\*|</strong>)", re.MULTILINE),
        "Put the cell between raw cells '# BEGIN SOLUTION' and '# END SOLUTION'.",
    ),
]


def check_handed_out(cell: Cell, text: str) -> None:
    """Raise UsageError if `text`, which students would get of `cell`, still has a mark."""
    for pattern, remedy in _IN_CODE if cell.is_code else _IN_PROSE:
        if match := pattern.search(text):
            raise cell.fault(
                f"'{match[0].strip()[-60:]}' is not understood here, so students could get a "
                f"solution or a hidden test. {remedy}"
            )
