"""Give each part that lost marks its group: the first answer that went wrong in the same way."""

import bisect
import contextlib
import json
import math
from dataclasses import dataclass, field

import numpy as np

from ..core.answers import Plain
from ..core.errors import Malformed, Undecided
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..core.marking.comparing.ways import is_same_way
from ..core.marking.deadline import deadline
from ..core.marking.kinds import KINDS
from ..core.spec.model import Part
from ..identity.student import digest
from ..results.record import Way
from ..results.store import Store

# Of groups whose sizes do not tell them apart, as for formulas. The common ones come early.
_MOST_COMPARED = 40


@dataclass
class _Known:
    """The groups of one part that share a right answer."""

    by_text: dict[str, str] = field(default_factory=dict)  # their ids, by an answer's digest
    by_size: list[tuple[float, int, str, Plain]] = field(default_factory=list)


class Grouping:
    """A group keeps its id from run to run, so that a judgement of it reaches later attempts."""

    def __init__(self, store: Store, assignment: Assignment, limits: Limits) -> None:
        self._store, self._limits = store, limits
        self._parts = {part.name: part for _, part in assignment.parts()}
        self._known: dict[tuple[str, str], _Known] = {}

    @np.errstate(all="ignore")
    def assign_all(self) -> None:
        for result in self._store.ungrouped():
            for mark in result.parts:
                way, mark.way = mark.way, None
                if way and way.answer is None:
                    mark.group = f"{mark.name}-{way.scope}"
                elif way:
                    mark.group = self._by_value(self._parts[mark.name], way)
            self._store.stage(result)

    def _by_value(self, part: Part, way: Way) -> str:
        if (known := self._known.get((part.name, way.scope))) is None:
            known = self._known[part.name, way.scope] = _Known()
            for id, answer in self._store.groups(part.name, way.scope):
                self._add(known, id, answer, part)
        if (text := digest(json.dumps(way.answer))) in known.by_text:
            return known.by_text[text]
        if not (id := self._matching(known, way.answer, part)):
            id = f"{part.name}-{digest(way.scope + text)[:10]}"
            self._store.keep_group(id, part.name, way.scope, way.answer)
            self._add(known, id, way.answer, part)
        return known.by_text.setdefault(text, id)

    def _add(self, known: _Known, id: str, answer: Plain, part: Part) -> None:
        known.by_text[digest(json.dumps(answer))] = id
        bisect.insort(known.by_size, (self._size(answer, part)[0], len(known.by_size), id, answer))

    def _matching(self, known: _Known, answer: Plain, part: Part) -> str:
        size, near = self._size(answer, part)
        start = bisect.bisect_left(known.by_size, (size - near,))
        nearby = [g for g in known.by_size[start : start + _MOST_COMPARED] if g[0] <= size + near]
        with contextlib.suppress(Undecided), deadline(self._limits.answer_seconds):
            for _, _, id, other in sorted(nearby, key=lambda group: group[1]):
                if is_same_way(answer, other, part):
                    return id
        return ""

    def _size(self, answer: Plain, part: Part) -> tuple[float, float]:
        kind = KINDS[part.kind]
        with contextlib.suppress(Malformed, Undecided), deadline(self._limits.answer_seconds):
            size, near = kind.fingerprint(kind.read(answer, part), part)
            return (size, near) if math.isfinite(size + near) else (0, 0)
        return 0, 0
