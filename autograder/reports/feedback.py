"""One self-contained page for each student."""

import hashlib
import re

from ..marking.assignment import Assignment
from ..results.record import SubmissionResult
from .markup import templates

_UNSAFE_IN_NAMES = re.compile(
    r'[<>:"/\\|?*%]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)$).', re.IGNORECASE
)
_LONGEST_NAME = 200


def page_name(student: str) -> str:
    name = _UNSAFE_IN_NAMES.sub(lambda match: f"%{ord(match[0]):02X}", student)
    if len(name.encode()) > _LONGEST_NAME:
        name = f"{name[:40]}-{hashlib.sha256(student.encode()).hexdigest()[:16]}"
    return f"{name}.html"


def feedback_page(assignment: Assignment, result: SubmissionResult) -> str:
    marks = {part.name: part for part in result.parts}
    return (
        templates()
        .get_template("feedback.html")
        .render(assignment=assignment, result=result, marks=marks)
    )
