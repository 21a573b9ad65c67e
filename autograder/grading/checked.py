"""What a student is told of a lost mark whose cause no rule knows. It changes no mark."""

import contextlib
import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..core.errors import Malformed, Undecided, log
from ..core.limits import Limits
from ..core.marking.deadline import deadline
from ..core.marking.evidence import Evidence
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.marking.reading.numbers import read_numbers
from ..core.marking.rules import BY_SHARE, CAPS, follow_share
from ..core.spec.model import Part
from ..core.text import listed
from ..core.values import as_python

_CAPS = [rule.id for rule in CAPS]
_WITHOUT_SLIPS = ("choice", "condition")


def with_what_was_checked(
    keys: Sequence[Key], marks: Sequence[Mark], evidence: Mapping[str, Evidence], limits: Limits
) -> Iterator[tuple[Key, Mark]]:
    """Each mark with its key, in order."""
    earlier: dict[str, Mark] = {}
    owners = (key for key in keys for _ in key.exercise.parts)
    for key, mark in zip(owners, marks, strict=True):
        if _has_no_known_cause(mark):
            # Of a variable with several values, "your `L`" would not say which is meant.
            own = {n: m.value for n, m in earlier.items() if not evidence[n].rivals}
            said = [_own_fault(key, mark, own, limits), *_what_was_tried(key, mark, earlier)]
            mark = dataclasses.replace(mark, checked=" ".join(filter(None, said)))
        if not mark.part.by_hand:
            earlier[mark.part.name] = mark
        yield key, mark


def _has_no_known_cause(mark: Mark) -> bool:
    is_wrong = mark.status in ("incorrect", "partial") and mark.steps[0].rule in (
        "wrong",
        *BY_SHARE,
    )
    return is_wrong and not (mark.has_known_cause or mark.refused or mark.has(*_CAPS))


def _own_fault(key: Key, mark: Mark, own: dict[str, Any], limits: Limits) -> str:
    """What the student's own check could have shown them, so it needs no right value."""
    part, kind = mark.part, KINDS[mark.part.kind]
    if mark.value is None or not kind.is_shown_to_student:  # A function's holds hidden inputs.
        return ""
    try:
        own = own | given_arrays(key, part)
        with np.errstate(all="ignore"), deadline(limits.answer_seconds):
            fault = kind.self_check(mark.value, part, own)
    except (Malformed, Undecided):
        return ""
    except Exception:  # A remark must never cost a student their marks.
        log.exception("Checking '%s' against the student's own values failed.", part.name)
        return ""
    return "" if fault in mark.feedback else fault


def given_arrays(key: Key, part: Part) -> dict[str, Any]:
    """The matrix or vector that the part is checked against, if that is given and no answer."""
    name = part.eigenvalue_of or part.eigenvector_of or part.left_eigenvector_of
    with contextlib.suppress(KeyError, TypeError, ValueError, Malformed):
        return {name: read_numbers(np.array(as_python(key.given[name]), float).tolist())}
    return {}


def _what_was_tried(key: Key, mark: Mark, earlier: Mapping[str, Mark]) -> Iterator[str]:
    part = mark.part
    names = [name for name in key.sources(part, part.accept or part.name) if name in earlier]
    carried = [
        f"`{name}`"
        for name in names
        if earlier[name].is_carried and earlier[name].status != "correct"
        if name in (part.follows or names) and follow_share(part) and not mark.has("may_follow")
    ]
    tried = ["the conditions of the question" if part.accept else "the right answer"]
    if not part.accept and part.kind not in _WITHOUT_SLIPS:
        tried.append("the usual slips")
    if part.mistakes:
        tried.append("the mistakes known for this part")
    if carried:
        tried.append(f"what follows from your own {listed(carried)}")
    yield f"The cause is not known: your answer was checked against {listed(tried)}."
    if names and all(earlier[name].status == "correct" for name in names):
        verb = "are" if names[1:] else "is"
        yield f"Your {listed([f'`{name}`' for name in names])} {verb} right, so start from there."
