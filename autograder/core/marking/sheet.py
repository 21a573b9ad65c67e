"""Mark a whole sheet in order, so that an error is carried from one exercise into the next."""

import dataclasses
import functools
import json
from collections.abc import Mapping, Sequence

import numpy as np

from ..answers import Plain, is_missing, why_lost
from ..errors import Undecided, UsageError, log
from ..limits import DEFAULT_LIMITS, Limits
from ..spec.model import Part
from ..text import code
from .deadline import deadline
from .key import Key
from .kinds import KINDS
from .marker import PartMarker
from .marks import Mark
from .own_work import OwnWork

Answers = Mapping[str, Plain]
_LONGEST_REMEMBERED = 20_000


def mark_sheet(
    keys: Sequence[Key],
    answers: Answers,
    limits: Limits = DEFAULT_LIMITS,
    replayed: Answers | None = None,
) -> list[Mark]:
    """One mark for each part, in order: a pure function of the keys and the plain data.

    `replayed` holds what a replay gave for each part.
    """
    replayed = _without_copies(keys, answers, replayed or {})
    earlier: dict[str, Key] = {}
    own = OwnWork(earlier)
    marks: list[Mark] = []
    for key in keys:
        mine = [{name: source.get(name) for name in key.parts} for source in (answers, replayed)]
        text = json.dumps(mine)
        if len(text) > _LONGEST_REMEMBERED or not own.values.keys().isdisjoint(_borrowed(key)):
            marks += _mark_exercise(key, answers, replayed, own, limits)
        else:
            found, work = _remembered(key, text, limits)
            marks += found
            own.values |= work.values
            own.chosen |= work.chosen
        earlier |= dict.fromkeys(key.parts, key)
    return marks


@functools.lru_cache(maxsize=256)
def _remembered(key: Key, text: str, limits: Limits) -> tuple[list[Mark], OwnWork]:
    """Much of a class gives the very same answers to an exercise."""
    answers, replayed = json.loads(text)
    own = OwnWork()
    return _mark_exercise(key, answers, replayed, own, limits), own


@functools.lru_cache(maxsize=256)
def _borrowed(key: Key) -> set[str]:
    """The answers of other exercises that this one's routes take."""
    routes = [(part, route) for part in key.parts.values() for route in part.routes]
    return {name for part, route in routes for name in key.sources(part, route)} - set(key.parts)


def _without_copies(keys: Sequence[Key], answers: Answers, replayed: Answers) -> Answers:
    """To give an earlier answer again, where the same is asked for again, is no further work."""
    seen: list[tuple[Plain, Plain]] = []
    kept = dict(replayed)
    for key in keys if replayed else []:
        for name, part in key.parts.items():
            pair = answers.get(name), key.plain(part)
            if pair in seen and not is_missing(pair[0]):
                kept.pop(name, None)
            seen.append(pair)
    return kept


def _mark_exercise(
    key: Key, answers: Answers, replayed: Answers, own: OwnWork, limits: Limits
) -> list[Mark]:
    with np.errstate(all="ignore"):
        return [
            _mark_part(key, part, answers, replayed, own, limits) for part in key.exercise.parts
        ]


def _mark_part(
    key: Key, part: Part, answers: Answers, replayed: Answers, own: OwnWork, limits: Limits
) -> Mark:
    if part.by_hand:
        return Mark(part, "pending", None, "Your instructor marks this answer.")
    plain = answers.get(part.name)
    unreached = why_lost(replayed.get(part.name))
    marker = PartMarker(key, part, plain, None if unreached else replayed.get(part.name), own)
    has_earlier_error = bool(own.wrong or own.values)
    later = list(key.parts)[list(key.parts).index(part.name) + 1 :]
    try:
        if reason := why_lost(plain):
            raise Undecided(KINDS[part.kind].why_lost(code(reason), part))
        with deadline(limits.answer_seconds):
            mark = marker.mark(has_sequel=not all(is_missing(answers.get(n)) for n in later))
        may_follow = (
            has_earlier_error and mark.loses_points and not (mark.review or is_missing(plain))
        )
        if unreached and may_follow:
            doubt = f"It may follow from an earlier error, but the replay {unreached}."
            return dataclasses.replace(mark, review=doubt)
        return mark
    except UsageError:
        raise
    except Undecided as reason:
        # Why a function's result cannot be compared may repeat its hidden inputs.
        may_be_shown = KINDS[part.kind].is_shown_to_student and not part.accept
        doubt, feedback = str(reason), str(reason) if may_be_shown else "It could not be compared."
    except Exception as fault:  # One answer that nobody foresaw must not cost the other marks.
        log.exception("Marking '%s' failed.", part.name)
        feedback = "The grader failed on this answer."
        doubt = f"{feedback} {code(f'{type(fault).__name__}: {fault}')}"
    own.skipped.add(part.name)
    own.unread.add(part.name)
    return Mark(part, "undecided", None, f"{feedback} Your instructor will mark it.", review=doubt)
