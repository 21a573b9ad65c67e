"""What the marking page asks for in the queue of unexplained groups."""

from collections import defaultdict

from ..core.errors import UsageError
from ..core.text import one_line, printable
from ..results.groups import APART, GroupList
from ..results.kept_notebook import as_notebook
from ..submissions.code import Code
from ..submissions.method import own_statements, written_out
from .judging import SPLIT, is_split, judgement_of, members_by_group, members_of
from .keeping import Member, decision_about
from .session import MarkingSession
from .views import Json, answer

_MOST_FORMS, _MOST_LINES = 12, 40  # of code, for one group


def groups(session: MarkingSession) -> Json:
    """The groups, by the marks at stake. Judged ones stay, so that a marker can go back."""
    listed, members = GroupList(), members_by_group(session)
    for result in session.results.values():
        listed.add(result)
    disputed = {id for id, judgement in session.store.judgements().items() if judgement.rivals}
    items = [
        {
            "group": g.id,
            "part": g.part,
            "students": [result.student for result, _ in members[g.id]],
            "waiting": g.judged is None or g.id in disputed,
        }
        for g in listed.by_stake()
    ]
    return {"revision": session.revision, "items": items}


def group(session: MarkingSession, id: str) -> Json:
    """The first member's answer, with the group's judgement and its members' code."""
    members, judgement = members_of(session, id), judgement_of(session, id)
    result, mark = members[0]
    try:
        decision_about(session.store, session.assignment, session.course, members[0])
        not_keepable = SPLIT if is_split(judgement) else ""
    except UsageError as reason:
        not_keepable = str(reason)
    score = None if judgement.share is None else round(judgement.share * mark.max_score, 4)
    lost = (part.max_score - ((part.automatic or part).score or 0) for _, part in members)
    return answer(session, mark.name, result.student) | {
        "seen": judgement.id,
        "score": score,
        "comment": judgement.comment,
        "marker": judgement.marker,
        "overrides": score not in (None, (mark.automatic or mark).score),
        "conflict": [
            {
                "marker": j.marker,
                "score": round((j.share or 0) * mark.max_score, 4),
                "comment": j.comment,
                "ticks": [],
            }
            for j in ([judgement, *judgement.rivals] if judgement.rivals else [])
        ],
        "rubric": [],
        "ticks": [],
        "adjusted": mark.adjusted,
        "asked": None,
        "at_stake": round(sum(lost), 4),
        "kept": judgement.is_kept,
        "not_keepable": not_keepable,
        "is_apart": APART in id,
        "forms": _forms(session, members),
    }


def _forms(session: MarkingSession, members: list[Member]) -> list[Json]:
    """Each way of writing it, the commonest first. A line is new if the commonest lacks it."""
    by_method: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        by_method[member.mark.method].append(member)
    alike = sorted(by_method.values(), key=len, reverse=True)
    forms = [(_lines(session, form[0]), form) for form in alike[:_MOST_FORMS]]
    if rest := [member for form in alike[_MOST_FORMS:] for member in form]:
        forms.append((["# in other ways"], rest))
    commonest, _ = forms[0]
    return [
        {
            "lines": [{"text": line, "is_new": line not in commonest} for line in lines],
            "members": list(map(_member, form)),
        }
        for lines, form in forms
    ]


def _lines(session: MarkingSession, member: Member) -> list[str]:
    result, mark = member
    code = Code(as_notebook(session.store.notebook(result.notebook)))
    statements = own_statements(code, mark.name, session.assignment.supplied_names, mark.own_cells)
    try:
        text = written_out(code, [s for s in statements if not s.is_import])
    except RecursionError:
        text = "# too deeply nested to be shown"
    return [printable(line[:200]) for line in text.split("\n")[-_MOST_LINES:]]


def _member(member: Member) -> Json:
    result, mark = member
    return {
        "student": result.student,
        "answer": one_line(mark.answer or mark.raw, 40),
        "has_own_mark": mark.has_own_hand_mark,
    }
