"""One self-contained page for each student."""

import functools
import hashlib
import re
from collections.abc import Sequence

from markupsafe import Markup

from ..core.marking.assignment import Assignment
from ..core.marking.kinds import KINDS
from ..core.spec.model import Part
from ..core.text import count, listed
from ..results.kept_notebook import KeptCell
from ..results.record import PartResult, SubmissionResult
from .given_numbers import Number, given_numbers
from .markup import points, templates
from .own_notebook import own_notebook

_UNSAFE_IN_NAMES = re.compile(
    r'[<>:"/\\|?*%]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)$).', re.IGNORECASE
)
_PASTED = re.compile(r"!\[[^\]\n]*\]\(picture-\w+\)")
_LONGEST_NAME = 200
_SHOWN = """label name status score max_score written answer latex figure feedback review
    adjusted bonus is_comment""".split()
_MOST_NAMED = 8
_SHORT_SUMMARY = re.compile(
    r"(<p>)?Score: [\d.]+ of [\d.]+\.( Marks were lost in [\w(), ]+\.)?( Late: [\d.]+% off\.)?"
    r"( Still to be marked: [\d.]+ points?\.)?(</p>)?"
)
_Sections = list[tuple[PartResult, Markup]]
_Fields = tuple[tuple[str, object], ...]


def page_name(student: str) -> str:
    name = _UNSAFE_IN_NAMES.sub(lambda match: f"%{ord(match[0]):02X}", student)
    if len(name.encode()) > _LONGEST_NAME:
        name = f"{name[:40]}-{hashlib.sha256(student.encode()).hexdigest()[:16]}"
    return f"{name}.html"


def feedback_page(
    assignment: Assignment, result: SubmissionResult, cells: Sequence[KeptCell] = (), back: str = ""
) -> str:
    """It opens with where the marks went. `cells` are those of the student's notebook.

    `back` is the address at which they can ask about a mark.
    """
    specs = {part.name: part for _, part in assignment.parts()}
    numbers = {e.name: given_numbers(assignment, e, result.variant) for e in assignment.exercises}
    remarks = {}
    lost: _Sections = []
    waiting: _Sections = []
    right: _Sections = []
    apart: _Sections = []
    for mark in result.parts:
        is_marked = mark.status == "marked" or mark.is_comment
        has_words = is_marked and (mark.feedback or mark.ticks or mark.written or mark.stale)
        is_right = mark.score == mark.max_score and mark.status in ("correct", "marked")
        group = right if is_right and not has_words else waiting if mark.is_open else lost
        if mark.adjusted or (group is lost and (mark.bonus or not mark.max_score)):
            group = apart
        part = specs[mark.name]
        fields = _fields(part, mark, assignment.labels[mark.name])
        given = numbers[mark.exercise] if _has_lost(mark) and not part.by_hand else ()
        is_linked = bool(cells) and mark.cell is not None
        group.append((mark, _section(part, fields, given, is_linked)))
        remarks[mark.name] = _remark(fields)
    blank = [assignment.labels[mark.name] for mark, _ in lost if _is_blank(mark)]
    return (
        templates()
        .get_template("feedback.html")
        .render(
            assignment=assignment,
            result=result,
            back=back,
            lost=[html for m, html in lost if m.score != m.max_score and not _is_blank(m)],
            blank=listed(blank),
            blank_points=sum(mark.max_score for mark, _ in lost if _is_blank(mark)),
            remarked=[html for mark, html in lost if mark.score == mark.max_score],
            adjusted=[html for mark, html in apart if mark.adjusted],
            extra=[html for mark, html in apart if not mark.adjusted],
            is_whole=not any(_has_lost(mark) for mark in result.parts),
            waiting=[html for _, html in waiting],
            right=[html for _, html in right],
            numbers=numbers,
            notebook=own_notebook(cells, result, remarks) if cells else "",
        )
    )


def _is_blank(mark: PartResult) -> bool:
    """With no more to be said of it, such as that its cell raised an error."""
    is_bare = all(
        step.words.endswith(("has no value.", "not attempted.")) for step in mark.steps[:1]
    )
    return mark.status == "missing" and is_bare and not (mark.review or mark.is_comment)


def _has_lost(mark: PartResult) -> bool:
    return mark.score is not None and mark.score < mark.max_score and not mark.bonus


def short_summary(result: SubmissionResult) -> str:
    """For a cell of a gradebook. It holds none of the student's text."""
    lost = [part.label or part.name for part in result.parts if _has_lost(part)]
    named = [*lost[:_MOST_NAMED], "others"] if len(lost) > _MOST_NAMED else lost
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


def _fields(part: Part, mark: PartResult, label: str) -> _Fields:
    """All that is shown of a mark, in a form that can key a cache."""
    shown = {field: getattr(mark, field) for field in _SHOWN} | {"label": label}
    shown["review"] = mark.review or mark.stale
    if not part.by_hand and not KINDS[part.kind].is_shown_to_student:
        shown["answer"] = ""
    if part.by_hand:
        shown["answer"] = _PASTED.sub("(a picture)", mark.answer)
    # An item that a marker added is their own plain text.
    authored, ticked = {item.text for item in part.rubric}, {item.text for item in mark.ticks}
    shown["ticks"] = tuple((item.text, item.points, item.text in authored) for item in mark.ticks)
    is_short = mark.status == "marked" and (mark.score or 0) < mark.max_score
    missed = (item for item in part.rubric if is_short and item.text not in ticked)
    shown["missed"] = tuple((item.text, item.points) for item in missed)
    return tuple(shown.items())


def _section(part: Part, fields: _Fields, numbers: tuple[Number, ...], is_linked: bool) -> Markup:
    more = ("prompt", part.prompt), ("numbers", numbers), ("is_linked", is_linked)
    is_own = any(value for name, value in fields if name in ("figure", "written"))
    return (_rendered.__wrapped__ if is_own else _rendered)("feedback_part.html", fields + more)


def _remark(fields: _Fields) -> Markup:
    """The mark as it stands beside its cell, which shows the answer."""
    kept = tuple(field for field in fields if field[0] not in ("answer", "latex", "figure"))
    return _rendered("feedback_remark.html", kept)


@functools.lru_cache(maxsize=4096)
def _rendered(template: str, fields: _Fields) -> Markup:
    """Most sections are the same for much of the class."""
    return Markup(templates().get_template(template).render(fields))
