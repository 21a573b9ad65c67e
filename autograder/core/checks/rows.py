"""Check each part, with the key or without it."""

import contextlib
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
from ..marking.reading.numbers import read_numbers
from ..text import code, count
from .outline import Question
from .watcher import Values

READY, BLANK, UNREADABLE, DOUBTFUL = (
    "Ready to submit",
    "Not answered",
    "Cannot be read",
    "Check this",
)
WRITTEN, RIGHT = "Written answer", "Right"
STATES = {
    "correct": RIGHT,
    "follow_through": "Follows through",
    "partial": "Partly right",
    "incorrect": "Not right",
    "malformed": UNREADABLE,
    "undecided": UNREADABLE,
    "missing": BLANK,
}
_IS_NONE = "It is `None`, which is what `print` and `plt.show()` return. Assign the value itself."
MOST_ROWS = 9  # of a matrix; it also sets the width, which must hold seven columns


@dataclass(frozen=True)
class Row:
    question: Question
    state: str
    message: str = ""  # Markdown, in which a student's text is only ever a code span
    text: str = ""  # the answer as it was read
    latex: str = ""
    mark: Mark | None = None  # on a practice sheet
    note: str = ""  # that its variable has more than one value
    plain: Plain = None  # the answer that it shows
    is_told: bool = False  # Its state is the course server's verdict.

    @property
    def needs_work(self) -> bool:
        return self.mark.credit != 1 if self.mark else self.state not in (READY, WRITTEN, RIGHT)


def form_rows(
    questions: Sequence[Question],
    answers: Mapping[str, Values],
    strays: Collection[str],
    nones: Collection[str],
    given: Mapping[str, Plain],
) -> Iterator[Row]:
    """Without the key. `strays` are the notebook's names that may be a misspelt answer.

    `nones` are the answers that have been set to None, and `given` the matrices of the handout
    that an answer is tried on.
    """
    earlier: dict[str, list[Any]] = {}
    for name, plain in given.items():
        with contextlib.suppress(Malformed, Undecided):
            earlier[name] = [read_numbers(plain)]
    for question in questions:
        name = question.part.name
        if question.part.by_hand:
            yield Row(question, WRITTEN, "Type it in its box. The check cannot read it.")
        elif question.part.kind == "code":
            yield _tested_row(question, answers[name].counts)
        elif is_missing(answers[name].counts):
            near = closest(name, strays, cutoff=0.8)
            remedy = "It must `return` its result." if answers[name].counts else ""
            remedy = _IS_NONE if name in nones else remedy
            yield Row(question, BLANK, f"Did you misspell it as {code(near)}?" if near else remedy)
        else:
            yield _best_row(question, answers[name], earlier)


def _tested_row(question: Question, plain: Any) -> Row:
    """In their own kernel, the student may be told all that a public test has seen."""
    failed = [result for result in plain["tests"] if result["share"] < 1]
    if failed:
        return Row(question, DOUBTFUL, f"{failed[0]['told']} {code(failed[0]['seen'])}")
    passed = f"It passes {count(len(plain['tests']), 'public test')}."
    return Row(question, READY, passed if plain["tests"] else "Its tests run only in grading.")


def _best_row(question: Question, values: Values, earlier: dict[str, list[Any]]) -> Row:
    """The row of the value that counts, unless only a rival is ready. Adds to `earlier`."""
    plains = [values.counts, *(other.plain for other in values.others)]
    rows, read = zip(*(read_row(question, plain, earlier) for plain in plains), strict=True)
    earlier[question.part.name] = [value for value in read if value is not None]
    best: Row = next((r for r in rows[: 1 + len(values.rivals)] if r.state == READY), rows[0])
    if not values.others:
        return best
    number = "two" if len(set(map(repr, plains))) == 2 else "several"
    note = (
        f"It gives {number} results: correct it in its own cell, and do not reuse its names."
        if question.part.trials
        else f"It has {number} values: correct it in its own cell, or work on a copy."
    )
    return dataclasses.replace(best, note=note)


def read_row(question: Question, plain: Plain, earlier: Mapping[str, list[Any]]) -> tuple[Row, Any]:
    """Also the value as its kind reads it, or None."""
    if reason := why_lost(plain):
        return Row(question, UNREADABLE, f"Reading it {reason}. Give a simpler form of it."), None
    try:
        with np.errstate(all="ignore"), deadline(DEFAULT_LIMITS.answer_seconds):
            return _read(question, plain, earlier)
    except (Malformed, Undecided) as error:
        return Row(question, UNREADABLE, str(error)), None


def _read(question: Question, plain: Plain, earlier: Mapping[str, list[Any]]) -> tuple[Row, Any]:
    part = question.part
    kind = KINDS[part.kind]
    like = None if question.blank is None else kind.read(question.blank, part)
    value = kind.read(plain, part, like)
    # It is consistent if it fits any value of an earlier answer.
    counted = {name: values[0] for name, values in earlier.items() if values}
    others = [counted | {name: other} for name, values in earlier.items() for other in values[1:]]
    fault = kind.self_check(value, part, counted)
    if fault and not all(kind.self_check(value, part, other) for other in others):
        fault = ""
    fault = fault or (kind.misfit(value, like, part) if like is not None else "")
    state = DOUBTFUL if fault else READY
    shown = kind.show(value), kind.latex(value, MOST_ROWS)
    return Row(question, state, fault, *shown, plain=plain), value


def with_mark(row: Row, mark: Mark) -> Row:
    """A practice sheet's row. What the check without the key says of the form is kept."""
    if mark.part.by_hand:
        return row
    if mark.part.tests:
        return dataclasses.replace(row, state=STATES[mark.status], message=mark.feedback, mark=mark)
    said = "" if mark.status in ("correct", "missing") else mark.feedback
    said = said.removeprefix(f"{STATES[mark.status]}.").strip()
    is_of_form = mark.status == "missing" or (mark.part.trials and mark.credit != 1)
    said = re.sub(r" Calling it raised [^.]*\.", "", said) if is_of_form and row.message else said
    message = f"{row.message} {said}".strip() if is_of_form and row.message != said else said
    if row.note and not mark.part.trials:  # Show the value that the mark is for.
        row = dataclasses.replace(row, text=mark.shown, latex=mark.latex)
    return dataclasses.replace(row, state=STATES[mark.status], message=message, mark=mark)


def with_verdict(row: Row, told: Mapping[str, Any]) -> Row:
    """`told` is what the course server says of it. With no `state`, that is why it says no more."""
    state = STATES.get(told["state"], row.state)
    message = f"{row.message} {told['message']}".strip()
    return dataclasses.replace(row, state=state, message=message, is_told=bool(told["state"]))
