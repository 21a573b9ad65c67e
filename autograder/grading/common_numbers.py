"""Run a student's code on the exercise's own numbers, so that variants can be compared.

It is a replay: each earlier answer that is wrong or typed in is put right as soon as it is read.
So the same misconception gives the same value, whatever the student's numbers and earlier errors.
"""

import dataclasses
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.answers import Plain, Request, is_missing, why_lost
from ..core.marking.assignment import Assignment
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.values import as_python
from ..release.given_cells import literal
from ..running.job import Work
from ..running.replay import Replay
from ..running.run import Run
from .assess import Assessment
from .replays import replay_of

# The line of `load_numbers` that gives a variable its value, in every released handout.
_LOADING = re.compile(r"(?m)(?<=^        globals\(\)\[name\] = ).*mine\[name\].*$")


def with_common_numbers(work: Work, assignment: Assignment) -> Work | None:
    """None unless the notebook loads its numbers as the handout does."""
    given = {name: value for key in assignment.keys() for name, value in key.given.items()}
    return with_numbers(work, {name: given[name] for name in assignment.variants[0].numbers})


def with_numbers(work: Work, numbers: Mapping[str, Any]) -> Work | None:
    texts = {name: literal(as_python(value)) for name, value in numbers.items()}
    value = f'eval({texts!r}[name], {{"Fraction": __import__("fractions").Fraction}})'
    cells = [_LOADING.sub(lambda _: value, cell) for cell in work.cells]
    return dataclasses.replace(work, cells=cells) if cells != list(work.cells) else None


def worth_running(assessment: Assessment, only_decided: bool) -> list[Mark]:
    """The wrong answers that are computed from numbers which vary."""
    common = assessment.assignment.keys()
    return [
        mark
        for mark in assessment.marks
        if mark.is_at_fault or mark.has("repeated_error")
        if not (is_missing(mark.raw) or mark.part.accept or mark.part.tests)
        if mark.part.decisions or not only_decided
        if assessment.rests_on_given(mark)
        for own, key in zip(assessment.keys, common, strict=True)
        if mark.part.name in key.parts and own is not key
        if KINDS[mark.part.kind].can_be_guessed or own.plain(mark.part) != key.plain(mark.part)
    ]


def plan_common_run(
    assessment: Assessment, wanted: Sequence[Mark], run: Run, requests: Sequence[Request]
) -> Replay | None:
    before = itertools.takewhile(lambda mark: mark is not wanted[-1], assessment.marks)
    replaced = [
        mark
        for mark in before
        if mark.position
        and not mark.part.tests
        and not (mark.status == "correct" and assessment.rests_on_given(mark))
    ]
    keys = assessment.assignment.keys()
    replay = replay_of(keys, assessment.marks, replaced, wanted, run, requests)
    return dataclasses.replace(replay, is_new_throughout=True) if replay.pauses else None


@np.errstate(all="ignore")
def telling(
    found: Mapping[str, Plain], wanted: Sequence[Mark], whole: Assignment
) -> dict[str, Plain]:
    """Those that show the student's error, by being wrong there too."""
    keys = {name: key for key in whole.keys() for name in key.parts}
    return {
        part.name: plain
        for part in (mark.part for mark in wanted)
        if not (is_missing(plain := found.get(part.name)) or why_lost(plain))
        if not KINDS[part.kind].passes(plain, keys[part.name].right(part), part)
    }
