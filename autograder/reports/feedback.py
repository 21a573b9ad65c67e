"""One self-contained page for each student."""

import functools
import hashlib
import re

from markupsafe import Markup

from ..core.marking.assignment import Assignment
from ..core.marking.kinds import KINDS
from ..core.spec.model import Part
from ..core.text import count, listed
from ..results.record import PartResult, SubmissionResult
from .markup import points, templates

_UNSAFE_IN_NAMES = re.compile(
    r'[<>:"/\\|?*%]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)$).', re.IGNORECASE
)
_LONGEST_NAME = 200
_SHOWN = """label name status score max_score written answer latex figure feedback review
    adjusted bonus""".split()
_MOST_NAMED = 8
_SHORT_SUMMARY = re.compile(
    r"(<p>)?Score: [\d.]+ of [\d.]+\.( Marks were lost in [\w(), ]+\.)?( Late: [\d.]+% off\.)?"
    r"( Still to be marked: [\d.]+ points?\.)?(</p>)?"
)
_Sections = list[tuple[PartResult, Markup]]


def page_name(student: str) -> str:
    name = _UNSAFE_IN_NAMES.sub(lambda match: f"%{ord(match[0]):02X}", student)
    if len(name.encode()) > _LONGEST_NAME:
        name = f"{name[:40]}-{hashlib.sha256(student.encode()).hexdigest()[:16]}"
    return f"{name}.html"


def feedback_page(assignment: Assignment, result: SubmissionResult) -> str:
    """It opens with where the marks went."""
    specs = {part.name: part for _, part in assignment.parts()}
    lost: _Sections = []
    waiting: _Sections = []
    right: _Sections = []
    apart: _Sections = []
    for mark in result.parts:
        has_words = mark.status == "marked" and (mark.feedback or mark.ticks or mark.written)
        is_right = mark.score == mark.max_score and mark.status in ("correct", "marked")
        group = right if is_right and not has_words else waiting if mark.is_open else lost
        if mark.adjusted or (group is lost and (mark.bonus or not mark.max_score)):
            group = apart
        group.append((mark, _section(specs[mark.name], mark, assignment.labels[mark.name])))
    blank = [assignment.labels[mark.name] for mark, _ in lost if _is_blank(mark)]
    return (
        templates()
        .get_template("feedback.html")
        .render(
            assignment=assignment,
            result=result,
            lost=[html for m, html in lost if m.score != m.max_score and not _is_blank(m)],
            blank=listed(blank),
            blank_points=sum(mark.max_score for mark, _ in lost if _is_blank(mark)),
            remarked=[html for mark, html in lost if mark.score == mark.max_score],
            adjusted=[html for mark, html in apart if mark.adjusted],
            extra=[html for mark, html in apart if not mark.adjusted],
            is_whole=not any(_has_lost(mark) for mark in result.parts),
            waiting=[html for _, html in waiting],
            right=[html for _, html in right],
        )
    )


def _is_blank(mark: PartResult) -> bool:
    return mark.status == "missing" and not mark.review


def _has_lost(mark: PartResult) -> bool:
    return mark.score is not None and mark.score < mark.max_score and not mark.bonus


def short_summary(result: SubmissionResult) -> str:
    """For a cell of a gradebook. It holds none of the student's text."""
    lost = [part.label or part.name for part in result.parts if _has_lost(part)]
    named = lost[:_MOST_NAMED] + ["others"] * bool(lost[_MOST_NAMED:])
    sentences = [
        f"Score: {points(result.score)} of {points(result.max_score)}.",
        lost and f"Marks were lost in {listed(named)}.",
        result.late and result.penalty and f"Late: {result.late.percent:g}% off.",
        result.pending_points and f"Still to be marked: {count(result.pending_points, 'point')}.",
    ]
    return " ".join(str(sentence) for sentence in sentences if sentence)


def is_short_summary(text: str) -> bool:
    """Whether it is one with nothing added, as it comes back from the LMS."""
    return bool(_SHORT_SUMMARY.fullmatch(text))


def _section(part: Part, mark: PartResult, label: str) -> Markup:
    shown = {field: getattr(mark, field) for field in _SHOWN} | {"label": label}
    if not part.by_hand and not KINDS[part.kind].is_shown_to_student:
        shown["answer"] = ""
    ticks = tuple((item.text, item.points) for item in mark.ticks)
    render = _rendered.__wrapped__ if mark.figure or mark.written else _rendered
    return render(part.prompt, tuple(shown.values()), ticks)


@functools.lru_cache(maxsize=4096)
def _rendered(prompt: str, shown: tuple[object, ...], ticks: tuple[object, ...]) -> Markup:
    """Most sections are the same for much of the class."""
    template = templates().get_template("feedback_part.html")
    return Markup(
        template.render(dict(zip(_SHOWN, shown, strict=True)), prompt=prompt, ticks=ticks)
    )
