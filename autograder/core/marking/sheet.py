"""Mark a whole sheet in order, so that an error is carried from one exercise into the next."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..answers import why_lost
from ..errors import Undecided, UsageError, log
from ..limits import DEFAULT_LIMITS, Limits
from ..text import code
from .deadline import OUT_OF_TIME, deadline
from .evidence import Evidence
from .key import Key
from .marks import Mark
from .policy.case import Case
from .policy.deciding import decide
from .policy.own_work import Earlier, OwnWork
from .rules import step


def mark_sheet(
    keys: Sequence[Key], evidence: Mapping[str, Evidence], limits: Limits = DEFAULT_LIMITS
) -> list[Mark]:
    """One mark for each part, in order: a pure function of the keys and the evidence."""
    earlier: dict[str, Earlier] = {}
    marks = []
    with np.errstate(all="ignore"):
        for key, part in [(k, part) for k in keys for part in k.exercise.parts]:
            if part.by_hand:
                marks.append(Mark(part, (step("by_hand", part),)))
                continue
            case = Case(OwnWork(key, part, earlier), evidence.get(part.name, Evidence()))
            earlier[part.name] = _within_limits(case, limits)
            marks.append(earlier[part.name].mark)
    return marks


def _within_limits(case: Case, limits: Limits) -> Earlier:
    part = case.part
    try:
        if reason := why_lost(case.plain):
            doing = "Calling this function" if part.trials else "Reading this answer"
            raise Undecided(f"{doing} {code(reason)}.")
        if case.evidence.is_too_slow:
            raise Undecided(OUT_OF_TIME)
        with deadline(limits.answer_seconds):
            return decide(case)
    except UsageError:
        raise
    except Undecided as reason:
        # Why a function's result cannot be compared may repeat its hidden inputs.
        may_be_shown = case.kind.is_shown_to_student and not part.accept
        why, detail = str(reason), str(reason) if may_be_shown else "It could not be compared."
    except Exception as fault:  # One answer that nobody foresaw must not cost the other marks.
        log.exception("Marking '%s' failed.", part.name)
        detail = "The grader failed on this answer."
        why = f"{detail} {code(f'{type(fault).__name__}: {fault}')}"
    undecided = step("undecided", part, detail=detail, why=why)
    return Earlier(part.name, case.own.key, Mark(part, (undecided,), raw=case.plain), case.code)
