"""Turn the judgement of a group into a decision that a course can keep."""

import dataclasses
import json
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..core.marking.comparing.ways import bare
from ..core.marking.reading.numbers import as_given
from ..core.spec.model import Decision
from ..core.text import one_line
from ..course.decisions import data_digest, write_decision
from ..course.folder import CourseFolder
from ..results.groups import Judgement
from ..results.record import PartResult, SubmissionResult, scope_of
from ..results.store import Store

_LONGEST_ANSWER = 20_000  # characters of plain data, so that the file stays small


def keep_judgement(store: Store, course: CourseFolder, group: str) -> Path:
    """Raises UsageError if it is not judged, or could never apply again."""
    members = ((r, part) for r in store.results() for part in r.parts if part.group == group)
    judgement, member = store.judgements().get(group), next(members, None)
    if not (judgement and member) or judgement.share is None:
        raise UsageError("Give the group its mark first.")
    if member[1].exercise not in course.exercises:
        raise UsageError(f"{course.root} has no '{member[1].exercise}'. Name another --course.")
    decision = _decision(store, store.graded_assignment(), judgement, member)
    return write_decision(course, member[1].exercise, decision)


def _decision(
    store: Store,
    assignment: Assignment,
    judgement: Judgement,
    member: tuple[SubmissionResult, PartResult],
) -> Decision:
    """It holds no name and no code."""
    result, mark = member
    exercise, part = next((e, p) for e, p in assignment.parts() if p.name == mark.name)
    key, group = assignment.key(exercise), store.group(judgement.group)
    assert judgement.share is not None
    if group and part.kind == "choice" and judgement.share == 1 and mark.is_unread:
        own = assignment.key(exercise, result.variant and result.variant - 1)
        if isinstance(text := group[1], str):
            return Decision(part=part.name, answer=json.dumps(text), synonym_of=own.right(part))
    if not judgement.comment:
        raise UsageError("Give a comment first: it will be the students' hint.")
    decision = Decision(
        part=part.name,
        share=judgement.share,
        hint=judgement.comment,
        right=json.dumps(bare(key.plain(part))),
        data=data_digest(key, part),
    )
    if not group:
        if not mark.method:
            raise UsageError("A blank answer cannot be kept.")
        return dataclasses.replace(decision, code=mark.method)
    scope, answer = group
    if scope != scope_of(key.plain(part)):
        raise UsageError(
            "This answer rests on one variant's numbers, as a typed one does, so it will not come "
            "again. It is judged for this class only."
        )
    if len(text := json.dumps(answer)) > _LONGEST_ANSWER:
        raise UsageError("This answer is too large to be kept. Declare it as a mistake instead.")
    return dataclasses.replace(decision, answer=text, shown=one_line(as_given(answer), 160))
