"""A student's result, derived from what was received and what was decided."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..core.marking.assignment import Assignment
from ..core.text import code
from ..identity.student import Student, digest
from .adjustments import Adjustment, keep_higher, overrule
from .attempts import Attempt
from .groups import APART, Judgement, apply_judgement
from .hand import HandMark, apply_hand_mark
from .record import AttemptEntry, PartResult, RubricLine, SubmissionResult

Marked = tuple[Attempt, SubmissionResult]  # with its automatic marks


@dataclass(frozen=True)
class Decisions:
    """What holds for the whole class."""

    assignment: Assignment
    counts_best: bool
    adjustments: Mapping[str, Adjustment]
    judgements: Mapping[str, Judgement] = field(default_factory=dict)


def derive(
    student: Student,
    attempts: Sequence[Marked],
    marks: Sequence[HandMark],
    decisions: Decisions,
    to_be_marked: bool = False,
) -> SubmissionResult:
    """The result of the attempt that counts, with every decision applied.

    `attempts` are the oldest first. With `to_be_marked`, an unreadable one gets parts to mark.
    """
    # Before any decision, since a hand mark or an adjustment would hide that it is empty.
    is_empty = [is_empty_hand_in(result) for _, result in attempts]
    results = [_with_decisions(*attempt, student.key, marks, decisions) for attempt in attempts]
    ids = [attempt.id for attempt, _ in attempts]
    if student.picked in ids:
        place = ids.index(student.picked)
    else:
        place = _counting(results, is_empty, decisions.counts_best)
    result = results[place]
    if results[-1].is_for_another and result is not results[-1]:
        result.warnings.insert(
            0, "Their latest notebook is for another assignment, and does not count."
        )
    result.attempts = [
        AttemptEntry(
            number=index + 1,
            file=other.file,
            time=attempt.time or None,
            status=other.status,
            score=other.score,
            counts=index == place,
        )
        for index, ((attempt, _), other) in enumerate(zip(attempts, results, strict=True))
    ]
    result.warnings += _about_the_others(result.attempts, place, student.picked in ids)
    result.documents = [name for attempt, _ in attempts for name in attempt.documents]
    result.warnings += _about_the_documents(result)
    if to_be_marked and not result.parts:
        result.parts = blank_parts(decisions.assignment, attempts[place][0])
    result.belongs_to(student)
    return result


def _counting(results: list[SubmissionResult], is_empty: list[bool], counts_best: bool) -> int:
    """The place of the latest attempt with work in it, or of the best."""
    readable = [place for place, result in enumerate(results) if result.parts]
    readable = [place for place in readable if not is_empty[place]] or readable
    if not readable:
        return len(results) - 1
    while len(readable) > 1 and _is_misplaced(results[readable[-1]], results[readable[-2]]):
        readable.pop()
    if counts_best:
        return max(reversed(readable), key=lambda place: _possible_score(results[place]))
    return readable[-1]


def is_empty_hand_in(result: SubmissionResult) -> bool:
    """Whether it came by the course server and holds no work, so that earlier work stands."""
    if not (result.sender and result.sender.is_signed_in):
        return False
    return result.is_for_another or all(
        part.status in ("missing", "pending") and not (part.answer or part.outside or part.review)
        for part in result.parts
    )


def _is_misplaced(later: SubmissionResult, earlier: SubmissionResult) -> bool:
    """Whether the later is another assignment's notebook, and scores no more than the earlier."""
    return later.is_for_another and (later.auto_score or 0) <= (earlier.auto_score or 0)


def _with_decisions(
    attempt: Attempt,
    result: SubmissionResult,
    key: str,
    marks: Sequence[HandMark],
    decisions: Decisions,
) -> SubmissionResult:
    result.attempt, result.late = attempt.id, attempt.late
    result.warnings += attempt.warnings
    by_part = {mark.part: mark for mark in marks}
    if marks and not result.parts:
        blanks = blank_parts(decisions.assignment, attempt)
        if any(p.name in by_part and by_part[p.name].judged(p.digest) for p in blanks):
            result.parts, result.status = blanks, "graded"
            result.notes = ["No notebook could be read, so this was marked from your files."]
    for part in result.parts:
        adjustment = decisions.adjustments.get(part.name)
        if adjustment:
            keep_higher(part, adjustment)
        judgement, hand = decisions.judgements.get(part.group or ""), by_part.get(part.name)
        if judgement and key in judgement.left_out:
            part.group = f"{part.group}{APART}{digest(key)[:6]}"
            judgement = decisions.judgements.get(part.group)
        if hand:
            apply_hand_mark(hand, part)
        elif judgement:
            apply_judgement(judgement, part)
        if adjustment:
            overrule(part, adjustment)
        if part.stale:
            result.warnings.append(f"`{part.name}`: {part.stale} Mark it again.")
    return result


def blank_parts(assignment: Assignment, attempt: Attempt) -> list[PartResult]:
    """Unmarked parts, for an attempt whose files only a person can read."""
    return [
        PartResult(
            exercise=exercise.name,
            name=part.name,
            label=assignment.labels[part.name],
            status="pending" if part.by_hand else "undecided",
            score=None,
            max_score=part.points,
            bonus=part.bonus,
            feedback="It is marked by hand, from the files that were sent.",
            written=part.by_hand,
            rubric=[RubricLine(text=item.text, points=item.points) for item in part.rubric],
            digest=digest(f"unread {attempt.id}"),
        )
        for exercise, part in assignment.parts()
    ]


def _possible_score(result: SubmissionResult) -> float:
    """The score if all that waits for a person earns full marks, so that it gets to one."""
    waiting = [p for p in result.parts if (p.is_open or p.stale) and (p.answer or not p.written)]
    hoped = sum(part.max_score - (part.score or 0) for part in waiting)
    return (result.score or 0) + hoped * (1 - (result.late.percent if result.late else 0) / 100)


def _about_the_documents(result: SubmissionResult) -> list[str]:
    blanks = [p for p in result.parts if p.status in ("missing", "pending") and not p.answer]
    if not (result.documents and any(not part.is_overruled for part in blanks)):
        return []
    return [
        f"An answer is blank, but may be in {code(result.documents[0])}. See 'autograder mark'."
    ]


def _about_the_others(entries: list[AttemptEntry], place: int, is_picked: bool) -> list[str]:
    counting, last = entries[place], entries[-1]
    opening = f"Attempt {counting.number} of {len(entries)} counts"
    if last is not counting and last.status != "graded":
        return [f"{opening}: the latest is {last.status}."]
    if is_picked:
        return [f"{opening}, as you picked."] if len(entries) > 1 else []
    better = [e for e in entries[:place] if (e.score or 0) > (counting.score or 0)]
    return [f"{opening}, though attempt {better[-1].number} scored more."] if better else []
