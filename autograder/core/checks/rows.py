"""Check each part, with the key or without it."""

import dataclasses
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..answers import Plain, is_missing, why_lost
from ..errors import Malformed, Undecided, closest
from ..limits import DEFAULT_LIMITS
from ..marking.deadline import deadline
from ..marking.kinds import KINDS
from ..marking.marks import Mark
from ..text import code
from .outline import Question

READY, BLANK, UNREADABLE, DOUBTFUL = (
    "Ready to submit",
    "Not answered",
    "Cannot be read",
    "Check this",
)
WRITTEN = "Written answer"
_STATES = {
    "correct": "Right",
    "follow_through": "Follows through",
    "partial": "Partly right",
    "incorrect": "Not right",
    "malformed": UNREADABLE,
    "undecided": UNREADABLE,
    "missing": BLANK,
}
_IS_NONE = "It is `None`, which is what `print` and `plt.show()` return. Assign the value itself."
_MOST_ROWS = 4  # of a matrix


@dataclass(frozen=True)
class Row:
    question: Question
    state: str
    message: str = ""  # Markdown, in which a student's text is only ever a code span
    text: str = ""  # the answer as it was read
    latex: str = ""
    mark: Mark | None = None  # on a practice sheet

    @property
    def needs_work(self) -> bool:
        return self.mark.credit != 1 if self.mark else self.state not in (READY, WRITTEN)


def form_rows(
    questions: Sequence[Question],
    answers: Mapping[str, Plain],
    strays: Collection[str],
    nones: Collection[str] = (),
) -> Iterator[Row]:
    """Without the key. `strays` are the notebook's names that may be a misspelt answer.

    `nones` are the answers that have been set to None.
    """
    earlier: dict[str, Any] = {}
    for question in questions:
        name = question.part.name
        if question.part.by_hand:
            yield Row(question, WRITTEN, "Type it in its box. The check cannot read it.")
        elif is_missing(answers.get(name)):
            near = closest(name, strays, cutoff=0.8)
            remedy = "It must `return` its result." if answers.get(name) else ""
            remedy = _IS_NONE if name in nones else remedy
            yield Row(question, BLANK, f"Did you misspell it as {code(near)}?" if near else remedy)
        elif reason := why_lost(answers[name]):
            yield Row(question, UNREADABLE, f"Reading it {reason}. Give a simpler form of it.")
        else:
            try:
                with np.errstate(all="ignore"), deadline(DEFAULT_LIMITS.answer_seconds):
                    row = _read(question, answers[name], earlier)
            except (Malformed, Undecided) as error:
                row = Row(question, UNREADABLE, str(error))
            yield row


def _read(question: Question, plain: Plain, earlier: dict[str, Any]) -> Row:
    part = question.part
    kind = KINDS[part.kind]
    like = None if question.blank is None else kind.read(question.blank, part)
    value = kind.read(plain, part, like)
    fault = kind.self_check(value, part, earlier)
    fault = fault or (kind.misfit(value, like, part) if like is not None else "")
    earlier[part.name] = value
    state = DOUBTFUL if fault else READY
    return Row(question, state, fault, kind.show(value), kind.latex(value, _MOST_ROWS))


def with_mark(row: Row, mark: Mark) -> Row:
    """A practice sheet's row. What the check without the key says of the form is kept."""
    if mark.part.by_hand:
        return row
    said = "" if mark.status in ("correct", "missing") else mark.feedback
    said = said.removeprefix(f"{_STATES[mark.status]}.").strip()
    is_of_form = mark.status == "missing" or (mark.part.trials and mark.credit != 1)
    said = re.sub(r" Calling it raised [^.]*\.", "", said) if is_of_form and row.message else said
    message = f"{row.message} {said}".strip() if is_of_form and row.message != said else said
    return dataclasses.replace(row, state=_STATES[mark.status], message=message, mark=mark)
