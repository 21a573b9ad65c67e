"""One self-contained page for each student."""

import functools
import hashlib
import re

from markupsafe import Markup

from ..core.marking.assignment import Assignment
from ..core.marking.kinds import KINDS
from ..core.spec.model import Part
from ..results.record import PartResult, SubmissionResult
from .markup import templates

_UNSAFE_IN_NAMES = re.compile(
    r'[<>:"/\\|?*%]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)$).', re.IGNORECASE
)
_LONGEST_NAME = 200
_SHOWN = (
    "name",
    "status",
    "score",
    "max_score",
    "written",
    "answer",
    "figure",
    "feedback",
    "review",
)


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
        .render(assignment=assignment, result=result, marks=marks, section=_section)
    )


def _section(part: Part, mark: PartResult) -> Markup:
    is_private = not part.by_hand and not KINDS[part.kind].is_shown_to_student
    shown = mark.model_copy(update={"answer": ""}) if is_private else mark
    return _rendered(part.prompt, tuple(getattr(shown, field) for field in _SHOWN))


@functools.lru_cache(maxsize=256)
def _rendered(prompt: str, shown: tuple[object, ...]) -> Markup:
    """Most sections are the same for much of the class."""
    template = templates().get_template("feedback_part.html")
    return Markup(template.render(dict(zip(_SHOWN, shown, strict=True)), prompt=prompt))
