"""Turn the judgement of a group into a decision that a course can keep."""

import dataclasses
import json
from pathlib import Path
from typing import NamedTuple

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..core.marking.comparing.ways import bare
from ..core.marking.reading.numbers import as_given
from ..core.spec.model import Decision
from ..core.text import one_line
from ..course.decisions import data_digest
from ..course.folder import CourseFolder
from ..results.record import PartResult, SubmissionResult, scope_of
from ..results.store import Store

_LONGEST_ANSWER = 20_000  # characters of plain data, so that the file stays small


class Member(NamedTuple):
    """One student's answer to one part."""

    result: SubmissionResult
    mark: PartResult


def course_to_keep_in(store: Store, named: Path | None) -> CourseFolder | None:
    """The one that is named, else the one that the results remember, else the current folder."""
    if named:
        return CourseFolder(named)
    roots = [store.folder / course] if (course := store.fact("course")) else []
    found = (root for root in (*roots, Path()) if (root / "assignments").is_dir())
    return next(map(CourseFolder, found), None)


def decision_about(
    store: Store, assignment: Assignment, course: CourseFolder | None, member: Member
) -> Decision:
    """What identifies this answer in a course's decisions, with no share or hint yet.

    It holds no student's name or code. Raises UsageError if the answer cannot be kept.
    """
    mark = member.mark
    if assignment.source:
        raise UsageError("A notebook keeps no decisions. Add this to its question's 'mistakes'.")
    if not course or mark.exercise not in course.exercises:
        raise UsageError("To keep this for next time, name your course: 'mark --course DIR'.")
    exercise, part = next((e, p) for e, p in assignment.parts() if p.name == mark.name)
    key, group = assignment.key(exercise), store.group(mark.group or "")
    right = key.plain(part)
    decision = Decision(part=part.name, right=json.dumps(bare(right)), data=data_digest(key, part))
    if not group:
        if not mark.method or mark.method not in (mark.group or ""):
            raise UsageError("It is blank, or only goes on from an error, so it cannot be kept.")
        return dataclasses.replace(decision, code=mark.method)
    scope, answer = group
    if scope != scope_of(right) and not _is_a_word(assignment, member, answer):
        raise UsageError(
            "This answer rests on one variant's numbers, as a typed one does, so it cannot be kept."
        )
    if len(text := json.dumps(answer, ensure_ascii=False)) > _LONGEST_ANSWER:
        raise UsageError("This answer is too large to be kept. Declare it as a mistake instead.")
    return dataclasses.replace(decision, answer=text, shown=one_line(as_given(answer), 160))


def decided(
    about: Decision, assignment: Assignment, member: Member, share: float, hint: str
) -> Decision:
    """`about` with its share and hint; or a synonym, for a word that earns a choice's marks."""
    result, mark = member
    if share == 1 and _is_a_word(assignment, member, json.loads(about.answer or "null")):
        exercise, part = next((e, p) for e, p in assignment.parts() if p.name == mark.name)
        right = assignment.key(exercise, result.variant and result.variant - 1).right(part)
        return Decision(part=about.part, answer=about.answer, synonym_of=right)
    if not hint:
        raise UsageError("To keep it, give a comment: that will be the students' hint.")
    return dataclasses.replace(about, share=share, hint=hint)


def _is_a_word(assignment: Assignment, member: Member, answer: object) -> bool:
    is_choice = any(
        p.name == member.mark.name and p.kind == "choice" for _, p in assignment.parts()
    )
    return is_choice and member.mark.is_unread and isinstance(answer, str)
