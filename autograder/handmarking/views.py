"""What the marking page asks for, as JSON. Each is called while the session is `current`."""

import html
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from ..core.errors import UsageError
from ..core.marking.kinds import KINDS
from ..reports.explanation import reasons
from ..reports.markup import authored_markdown, inline_markdown, markdown, typeset
from ..results.added_items import added_items
from ..results.hand import HandMark, ticks_today
from ..results.record import PartResult, RubricLine, SubmissionResult
from .keeping import Member
from .notebook_view import cells_as_html, cells_behind, pictures_in
from .session import REGRADED, MarkingSession, state_of

Json = dict[str, Any]
_MOST_COMMENTS = 9  # earlier comments that are offered for use again


def parts(session: MarkingSession) -> list[Json]:
    """The parts, with those that need a person first."""
    marks = (mark for result in _graded(session) for mark in result.parts)
    waiting = Counter(mark.name for mark in marks if mark.needs_a_person)
    ordered = sorted(
        (part for _, part in session.parts.values()),
        key=lambda part: (not part.by_hand, not waiting[part.name], not part.rubric),
    )
    labels = session.assignment.labels
    return [{"name": p.name, "label": labels[p.name], "waiting": waiting[p.name]} for p in ordered]


def students(session: MarkingSession) -> list[Json]:
    return [
        {
            "student": result.student,
            "about": " ".join([result.name or "", *result.ids]).strip(),
            "unread": result.status != "graded",
        }
        for result in session.results.values()
    ]


def _graded(session: MarkingSession) -> list[SubmissionResult]:
    """The graded results. Work that could not be read joins them with its first hand mark."""
    return [result for result in session.results.values() if result.status == "graded"]


def items(
    session: MarkingSession, part: str = "", student: str = "", apart: str = "", section: str = ""
) -> Json:
    """The answers to step through: one part's, one student's, or else the queue.

    The queue keeps what has been marked, so that its progress shows and a marker can go back.
    """
    results = [_result(session, student)] if student else _graded(session)
    if section and not student:
        results = [result for result in results if session.sections.get(result.key) == section]
    members = (Member(result, mark) for result in results for mark in result.parts)
    if part:
        members = (member for member in members if member.mark.name == part)
    elif not student:
        members = (member for member in members if _is_for_a_person(member.mark))
    order = {name: index for index, name in enumerate(session.parts)}
    groups = sorted(_grouped(session, members, bool(apart)), key=lambda g: order[g[0].mark.name])
    return {
        "revision": session.revision,
        "items": [
            {
                "part": group[0].mark.name,
                "students": [result.student for result, _ in group],
                "waiting": group[0].mark.needs_a_person,
            }
            for group in groups
        ],
    }


def _is_for_a_person(mark: PartResult) -> bool:
    automatic = mark.automatic or mark
    is_in_doubt = automatic.review or mark.stale or mark.asked
    return not mark.is_overruled and bool(automatic.score is None or is_in_doubt)


def _grouped(
    session: MarkingSession, members: Iterable[Member], is_apart: bool
) -> list[list[Member]]:
    """Identical answers with identical marks together, and blank ones first.

    A student who sent a photo or a PDF stands alone, since the rest of the answer may be there.
    """
    groups: dict[tuple[Any, ...], list[Member]] = defaultdict(list)
    for result, mark in members:
        automatic = mark.automatic or mark
        alike = (
            bool(mark.answer or mark.outside),
            mark.digest,
            mark.name,
            0 if mark.written else result.variant or 0,
            automatic.status,
            automatic.review or "",
            result.student if is_apart or result.documents or mark.asked else "",
            mark.status,
            mark.score or 0,
            mark.feedback,
            mark.stale or "",
            tuple((item.text, item.points) for item in mark.ticks),
            repr(_conflict(session, result, mark)),
        )
        groups[alike].append(Member(result, mark))
    return [groups[alike] for alike in sorted(groups)]


def _hand(session: MarkingSession, result: SubmissionResult, mark: PartResult) -> HandMark | None:
    """The hand mark that counts."""
    latest = session.store.hand_mark(result.key, mark.name)
    return latest and (latest.judged(mark.digest) or latest)


def _conflict(session: MarkingSession, result: SubmissionResult, mark: PartResult) -> list[Json]:
    """The marks that disagree, if any do. The one that stands is first."""
    hand = _hand(session, result, mark) if mark.stale else None
    if not (hand and hand.rivals):
        return []
    rubric = [RubricLine(**vars(item)) for item in session.parts[mark.name][1].rubric]
    return [
        {
            "marker": rival.marker,
            "score": rival.score,
            "comment": rival.comment,
            "ticks": _places(
                session, mark.name, [*(ticks_today(rival, rubric) or []), *rival.added_ticks]
            ),
            "of_other_work": rival.digest != mark.digest,
        }
        for rival in (hand, *hand.rivals)
    ]


def _places(session: MarkingSession, part: str, ticks: list[RubricLine]) -> list[int]:
    """Where these are in the rubric as the page lists it."""
    own, added = session.parts[part][1].rubric, added_items(session.store).get(part, [])
    extras = {i: item.line for i, item in enumerate(added, len(own)) if item.line in ticks}
    texts = {item.text for item in ticks if item not in extras.values()}
    return [*(i for i, item in enumerate(own) if item.text in texts), *extras]


def answer(session: MarkingSession, part: str, student: str) -> Json:
    """All that is shown of one answer."""
    question = _question(session, part)
    result = session.store.result(_result(session, student).key, to_be_marked=True)
    cells = session.store.notebook(result.notebook)
    mark = next(mark for mark in result.parts if mark.name == part)
    behind = [] if mark.written else mark.own_cells or cells_behind(cells, part, set(session.parts))
    beside = cells_as_html(cells, behind).strip() + pictures_in(mark.answer + mark.outside, cells)
    sent = {"cells": beside, "files": session.sent.listed(result)}
    return question | _answer(session, result, mark) | sent | _about_student(session, result)


def _about_student(session: MarkingSession, result: SubmissionResult) -> Json:
    return {
        "attempt": result.attempt,
        "cell_comments": [
            {"cell": c.cell, "text": c.text, "marker": c.marker, "mine": c.marker == session.marker}
            for c in result.cell_comments
        ],
        "total": {
            "score": result.score or 0,
            "out_of": round(sum(p.max_score for p in result.parts if not p.bonus), 4),
            "penalty": result.penalty or 0,
            "unmarked": round(sum(p.max_score for p in result.parts if p.is_open), 4),
            "to_review": sum(p.needs_a_person and not p.is_open for p in result.parts),
        },
    }


def notebook(session: MarkingSession, student: str) -> Json:
    cells = session.store.notebook(_result(session, student).notebook)
    absent = "<p>No notebook is stored. If these are old results, grade again to see it.</p>"
    return {"html": cells_as_html(cells) if cells else absent}


def whole_part(session: MarkingSession, name: str) -> Json:
    """Every answer to a part at once, for scripts. The page asks for one at a time."""
    question = _question(session, name)
    members = (Member(r, m) for r in session.store.results() for m in r.parts if m.name == name)
    answers = [
        _answer(session, *group[0])
        | {"students": [{"name": r.student, "file": r.file} for r, _ in group]}
        for group in _grouped(session, members, is_apart=False)
    ]
    return question | {"answers": answers}


def _result(session: MarkingSession, student: str) -> SubmissionResult:
    if student not in session.results:
        raise UsageError(REGRADED)
    return session.results[student]


def _question(session: MarkingSession, name: str) -> Json:
    if name not in session.parts:
        raise UsageError(REGRADED)
    (exercise, part), place = session.parts[name], list(session.parts).index(name)
    marks = (result.parts[place] for result in session.results.values())
    comments = Counter(
        m.feedback for m in marks if m.automatic and m.feedback not in ("", m.automatic.feedback)
    )
    added = [
        {
            **item.line.model_dump(),
            "html": html.escape(item.line.text),
            "added": True,
            "withdrawn": not item.is_offered,
        }
        for item in added_items(session.store).get(name, [])
    ]
    return {
        "name": name,
        "label": session.assignment.labels[name],
        "revision": session.revision,
        "points": part.points,
        "exercise": exercise.title,
        "prompt": authored_markdown(part.prompt),
        "model": authored_markdown(part.model_answer),
        "rubric": [{"points": i.points, "html": inline_markdown(i.text)} for i in part.rubric]
        + added,
        "comments": [text for text, _ in comments.most_common(_MOST_COMMENTS)],
    }


def _thread(session: MarkingSession, result: SubmissionResult, mark: PartResult) -> str:
    *earlier, latest = session.store.questions(result.key)[mark.name]
    told = [f"They were told: {mark.feedback}"] if mark.is_comment else []
    return "\n".join(
        [*(f"They asked: {text}" for text in earlier), *told, f"The student asks: {latest}"]
    )


def _as_judged(mark: PartResult) -> str | None:
    return f"It has {mark.score:g}, with its group. {mark.feedback}" if mark.by_group else None


def _right_value(session: MarkingSession, result: SubmissionResult, name: str) -> Json:
    """In words, with whose numbers it has if that is a guess; and the same without their id."""
    exercise, part = session.parts[name]
    if part.by_hand:
        return {"right": "", "right_nameless": ""}
    id = next(iter(result.ids), result.student)
    variant = result.variant - 1 if result.variant else session.assignment.variant_for(id)
    right = KINDS[part.kind].show(session.assignment.key(exercise, variant).right(part))
    if variant is None or result.variant:
        return {"right": right, "right_nameless": right}
    return {
        "right": f"{right}\n(with the numbers of the id {id})",
        "right_nameless": f"{right}\n(with the numbers of the student's id)",
    }


def _answer(session: MarkingSession, result: SubmissionResult, mark: PartResult) -> Json:
    automatic, hand = mark.automatic or mark, _hand(session, result, mark)
    formula = typeset(mark.latex) if mark.latex else ""
    rivals = hand.rivals if hand else []
    return {
        "digest": mark.digest,
        "seen": state_of(mark),
        "html": markdown(mark.answer) if mark.written else formula,
        "text": "" if mark.written else mark.answer,
        "figure": mark.figure,
        "typed": mark.answer if mark.written else "",
        "outside_typed": mark.outside,
        **_right_value(session, result, mark.name),
        "automatic": automatic.score,
        "status": automatic.status,
        "feedback": "" if mark.written else inline_markdown(automatic.feedback),
        # A question is answered from the mark that the student sees, and in new words.
        "score": mark.score if hand or mark.asked else None,
        "comment": hand.comment if hand and not mark.asked else "",
        "overrides": bool(hand and hand.automatic not in (None, hand.score)),
        "marker": mark.marker,
        "conflict": _conflict(session, result, mark),
        "rivals": [f"{rival.summary}: {rival.comment}" for rival in rivals if rival.comment],
        "ticks": _places(session, mark.name, mark.ticks),
        "reasons": [] if mark.written else list(map(inline_markdown, reasons(mark))),
        "raw": mark.raw,
        "stale": mark.stale,
        "asked": mark.asked and _thread(session, result, mark),
        "adjusted": mark.adjusted or _as_judged(mark),
        "review": inline_markdown(automatic.review) if automatic.review else "",
        "outside": markdown(mark.outside) if mark.outside else "",
    }
