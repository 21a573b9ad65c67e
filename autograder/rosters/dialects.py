"""How each LMS's gradebook names its columns. Headers are compared in their `folded` form."""

import re
import unicodedata
from dataclasses import dataclass

from . import headers


def folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold()
    return " ".join(text.replace("_", " ").replace("’", "'").split())


@dataclass(frozen=True)
class Dialect:
    lms: str
    recognised_by: tuple[str, ...]  # patterns that each match some header
    lms_id: str = "lms id"  # the column with the id that the bulk download uses
    grade: str = ""  # a pattern for a column of marks: its title, maximum and form of display

    def fits(self, header: list[str]) -> bool:
        return all(
            any(re.fullmatch(pattern, name) for name in header) for pattern in self.recognised_by
        )


MOODLE = Dialect("moodle", ("identifier", "grade"), "identifier", r"(?P<title>grade)")
BLACKBOARD = Dialect(
    "blackboard",
    (r".*\S ?\|\d+",),
    "username",
    # A calculated column has words such as "up to" before its maximum, and takes no marks.
    r"(?!(?:weighted )?total \[)(?P<title>.+?)"
    r"(?: \[[^\[\]:]*: ?(?P<most>\d(?:[\d., ]*\d)?)(?P<display>[^\[\]]*)\] ?|(?<![\] ]) ?)\|\d+",
)
DIALECTS = [
    Dialect(
        "canvas", ("id", "sis login id|section", "student|lastname"), "id", r"(?P<title>.+) \(\d+\)"
    ),
    MOODLE,
    Dialect(
        "brightspace",
        ("end-of-line indicator", "orgdefinedid|username"),
        grade=r"(?P<title>.+) points grade(?: <.*?maxpoints: ?(?P<most>[\d.,]*\d).*| <.*)?",
    ),
    BLACKBOARD,
    Dialect("plain", (f"{headers.ID}|{headers.FULL_NAME}|{headers.NAME}|{headers.LAST_NAME}",)),
]
