"""From one finished run to its result."""

import functools
import hashlib
import json
from collections.abc import Collection

from ..answers import Plain, tagged
from ..errors import closest
from ..limits import Limits
from ..marking.assignment import Assignment
from ..marking.given import changed_given
from ..marking.key import Key
from ..marking.kinds import KINDS
from ..marking.marker import Mark, mark_exercise
from ..results.record import PartResult, SubmissionResult
from ..running.record import Run
from ..submissions.attempts import Attempt
from ..submissions.discovery import Submission
from ..submissions.written import written_answers
from ..text import code, one_line
from .notes import handout_notes, missing_modules, run_notes
from .variants import choose_variant, other_variant_warnings

_LIKELY_MISSPELLING = 0.8
_LONGEST_REMEMBERED = 20_000


def assess(
    assignment: Assignment,
    submission: Submission,
    attempt: Attempt,
    run: Run,
    limits: Limits,
    show_answers: bool,
) -> SubmissionResult:
    result = SubmissionResult(
        student=submission.student,
        file=one_line(attempt.file, 500),
        status="graded",
        sender=submission.sender,
    )
    variant = choose_variant(assignment, run, submission.known_ids, result)
    result.note(
        *submission.notes, *attempt.notes, *handout_notes(assignment, run, attempt.notebook)
    )
    result.note(*run_notes(run, attempt.notebook))
    result.missing_modules = missing_modules(run)
    keys = [assignment.key(exercise, variant) for exercise in assignment.exercises]
    result.note(*changed_given(keys, run.answers))

    written = written_answers(attempt.notebook)
    stray_names = set(run.names).difference(
        *(key.given for key in keys),
        *(key.parts for key in keys),
        *(key.exercise.domains for key in keys),
    )
    for key in keys:
        for mark in _marks(key, run.answers, limits):
            part = mark.part
            plain: Plain = run.answers.get(part.name)
            if part.by_hand and part.name not in written:
                result.note(
                    f"The mark that opens the answer to `{part.name}` is gone from the notebook."
                )
            answer = written.get(part.name, "") if part.by_hand else mark.shown
            result.parts.append(
                PartResult(
                    exercise=key.exercise.name,
                    name=part.name,
                    status=mark.status,
                    score=mark.score,
                    max_score=part.points,
                    feedback=_feedback(mark, key, run, stray_names, show_answers),
                    written=part.by_hand,
                    answer=answer,
                    mistake=mark.mistake,
                    figure=plain["figure"][0] or None if tagged(plain, "figure") else None,
                    digest=_digest(answer, plain),
                )
            )
    if variant is not None:
        result.warnings += other_variant_warnings(assignment, variant, run.answers, result)
    result.warnings += submission.warnings
    return result


def _marks(key: Key, answers: dict[str, Plain], limits: Limits) -> list[Mark]:
    """Marks are a pure function of the answers, and much of a class gives the very same ones."""
    text = json.dumps({name: answers.get(name) for name in key.parts})
    if len(text) > _LONGEST_REMEMBERED:
        return mark_exercise(key, answers, limits)
    return _remembered_marks(key, text, limits)


@functools.lru_cache(maxsize=256)
def _remembered_marks(key: Key, answers: str, limits: Limits) -> list[Mark]:
    return mark_exercise(key, json.loads(answers), limits)


def _feedback(
    mark: Mark, key: Key, run: Run, stray_names: Collection[str], show_answers: bool
) -> str:
    part, sentences = mark.part, [mark.feedback]
    if mark.status == "missing" and (near := closest(part.name, stray_names, _LIKELY_MISSPELLING)):
        sentences.append(f"Your notebook defines {code(near)}: did you mean `{part.name}`?")
    if part.name in run.changed:
        sentences.append(
            "Its value changed later in the notebook; the one at its check cell counts."
        )
    if show_answers and mark.status != "correct" and not part.by_hand:
        right = KINDS[part.kind].show(key.right(part)).replace("\n", ", ")
        sentences.append(f"The right answer is {code(right, 3000)}.")
    return " ".join(sentences)


def _digest(shown: str, plain: Plain) -> str:
    text = " ".join(shown.split()) if shown and not tagged(plain, "figure") else repr(plain)
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
