"""In a worker process: the verdicts on a notebook's answers, by the rules that grading uses."""

import dataclasses
from collections.abc import Mapping, Sequence

from ..core.answers import Plain, is_missing
from ..core.checks.outline import Question, blank_of
from ..core.checks.rows import READY, read_row
from ..core.limits import Limits
from ..core.marking.evidence import Evidence
from ..core.marking.key import Key
from ..core.marking.marks import Mark
from ..core.marking.sheet import mark_sheet
from ..core.spec.model import Part
from .ledger import Verdict
from .specs import Specs

_SECONDS = 2  # for one answer. A check must be quick, and one that gives up costs nothing.
NOT_JUDGED = "It could not be judged here, which costs no check. Grading will look at it."
_UNREADABLE = "It is not in the form that the question asks for, which costs no check."


def warm(served: Sequence[Specs]) -> None:
    """Mark each key once, so that no student waits for the libraries' first use."""
    for assignment in (specs.load() for specs in served):
        if not assignment.source:
            evidence = {name: Evidence(plain) for name, plain in assignment.answers().items()}
            mark_sheet(assignment.keys(), evidence)


def judge(
    specs: Specs,
    variant: int | None,
    answers: Mapping[str, Plain],
    names: Sequence[str],
    limits: Limits,
) -> dict[str, Verdict | str]:
    """For each of `names`, its verdict or why it has none. Other answers serve follow-through."""
    keys = specs.load().keys(variant)
    keys = keys[: 1 + max(i for i, key in enumerate(keys) if key.parts.keys() & names)]
    parts = {name: (key, part) for key in keys for name, part in key.parts.items()}
    found: dict[str, Verdict | str] = {
        name: _UNREADABLE for name in names if not _is_readable(*parts[name], answers.get(name))
    }
    evidence = {name: Evidence(plain) for name, plain in answers.items()}
    for mark in mark_sheet(keys, evidence, dataclasses.replace(limits, answer_seconds=_SECONDS)):
        if mark.part.name in names:
            found.setdefault(mark.part.name, NOT_JUDGED if mark.credit is None else _verdict(mark))
    return found


def _is_readable(key: Key, part: Part, plain: Plain) -> bool:
    """Whether an answer has the right form. It ignores the right value, since it costs no check."""
    question = Question("", "", part, blank_of(key, part))
    return not is_missing(plain) and read_row(question, plain, {})[0].state == READY


def _verdict(mark: Mark) -> Verdict:
    if mark.status == "correct":
        return Verdict("correct")
    state = mark.status if mark.credit else "incorrect"
    hint = mark.feedback.removeprefix("Not right.").removeprefix("Partly right.").strip()
    return Verdict(state, hint, mark.mistake or mark.slip or "")
