"""Whether a notebook is replayed, and which right values the replay may ask for."""

import dataclasses
import functools
import hashlib
import json
import sys
from collections.abc import Sequence

import cloudpickle

from ..core.answers import Request
from ..core.errors import log
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.marking.rules import follow_share
from ..running.job import Pause
from ..running.replay import Replay
from ..running.run import Run


def plan_replay(
    keys: Sequence[Key], marks: Sequence[Mark], run: Run, requests: Sequence[Request]
) -> Replay | None:
    """None unless an honest wrong answer, or a rounded one, comes before a part that lost marks."""
    marks = [mark for mark in marks if not (mark.part.by_hand or mark.part.tests)]
    hopeful = [
        index
        for index, mark in enumerate(marks)
        if (mark.is_at_fault or mark.has("repeated_error"))
        and follow_share(mark.part)
        and (mark.status != "missing" or run.errors)
    ]
    carried = [mark for mark in marks[: max(hopeful, default=0)] if mark.is_carried]
    if not carried:
        return None
    wanted = [
        marks[index] for index in hopeful if index > [mark.is_carried for mark in marks].index(True)
    ]
    replay = replay_of(keys, marks, carried, wanted, run, requests)
    return replay if replay.right_values else None


def replay_of(
    keys: Sequence[Key],
    marks: Sequence[Mark],
    replaced: Sequence[Mark],
    wanted: Sequence[Mark],
    run: Run,
    requests: Sequence[Request],
) -> Replay:
    """It reads the `wanted` answers, and puts those of `keys` in place of the `replaced` ones."""
    key_of = {name: key for key in keys for name in key.parts}
    pickled = {mark.part.name: _pickled(key_of[mark.part.name], mark) for mark in replaced}
    right_values = {name: value for name, value in pickled.items() if value}
    names = {mark.part.name for mark in wanted} | right_values.keys()
    read = [dataclasses.replace(r, with_picture=False) for r in requests if r.name in names]
    positions = {m.part.name: m.position for m in marks if m.position}
    pauses = [
        Pause(positions[request.name], request.name, request.name in right_values)
        for request in read
        # A figure is drawn on after it is assigned.
        if request.name in positions and not request.is_figure
    ]
    return Replay(read, pauses, right_values, sorted(run.lost))


def replay_digest(replay: Replay, keys: Sequence[Key]) -> str:
    """With the digest of the first run's inputs, it names all that a replay depends on."""
    rights = [
        key.plain(part) for key in keys for n, part in key.parts.items() if n in replay.right_values
    ]
    data = [replay.requests, replay.pauses, replay.lost_cells, rights, keys[0].solutions.digest]
    return hashlib.sha256(json.dumps(data, default=vars).encode()).hexdigest()


def _pickled(key: Key, mark: Mark) -> bytes | None:
    """A function travels with the code that it calls, and no other of the solution's."""
    part = mark.part
    native = key.solved(part).native
    value = KINDS[part.kind].as_replacement(native, mark.value, key.right(part), part)
    if value is None:
        return None
    _pickle_by_value(key.solutions.package)
    try:
        return cloudpickle.dumps(value)
    except Exception:  # The part is then followed through by value alone.
        log.info("The right value of '%s' cannot go to a replay.", part.name, exc_info=True)
        return None


@functools.cache
def _pickle_by_value(package: str) -> None:
    cloudpickle.register_pickle_by_value(sys.modules[package])
