"""How each LMS's gradebook names its columns. Headers are compared in their `folded` form."""

import re
import unicodedata
from dataclasses import dataclass


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())


@dataclass(frozen=True)
class Dialect:
    lms: str
    recognised_by: tuple[str, ...]  # patterns that each match some header
    lms_id: str = "lms id"  # the column with the id that the bulk download uses
    grade: str = ""  # a pattern for a column of marks, with its title and perhaps its maximum

    def fits(self, header: list[str]) -> bool:
        return all(
            any(re.fullmatch(pattern, name) for name in header) for pattern in self.recognised_by
        )


ID = (
    r"((student|sis user|sis login|user|login|lms|org ?defined) ?)?(id|number|no\.?)|id number|sid"
    r"|user ?name|login|netid|e-?mail( address)?|identifier"
)
FULL_NAME = r"((student|full) ?)?name|student"
FIRST_NAME = r"(first|given) ?name"
LAST_NAME = r"(last|family) ?name|surname"
SUBMITTED = r"last modified \(submission\)|submitted( at)?|submission time"

DIALECTS = [
    Dialect(
        "canvas", ("id", "sis login id|section", "student|lastname"), "id", r"(?P<title>.+) \(\d+\)"
    ),
    Dialect("moodle", ("identifier", "grade"), "identifier", r"(?P<title>grade)"),
    Dialect(
        "brightspace",
        ("end-of-line indicator", "orgdefinedid|username"),
        grade=r"(?P<title>.+) points grade(?: <.*?maxpoints: ?(?P<most>[\d.,]*\d).*| <.*)?",
    ),
    Dialect(
        "blackboard",
        ("username", r".*\|\d+"),
        "username",
        r"(?!(?:weighted )?total \[)(?P<title>.+?)(?: \[total pts: (?:up to "
        r")?(?P<most>[\d.,]*\d).*\])? ?\|\d+",
    ),
    Dialect("plain", (f"{ID}|{FULL_NAME}|{LAST_NAME}",)),
]
