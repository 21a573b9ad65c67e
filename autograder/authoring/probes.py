"""Try a sheet's marking on answers whose fate is known."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marker import passes_for
from ..core.marking.sheet import mark_sheet
from ..core.marking.tolerance import precision, rounded_as_asked
from ..core.spec.model import Part


def probe(key: Key, is_variant: bool = False) -> Iterator[str]:
    with np.errstate(all="ignore"):
        for part in key.parts.values():
            for problem in (*_mistakes(key, part, is_variant), *_precision(key, part)):
                yield f"{part.name}: {problem}"


def probe_routes(keys: Sequence[Key], answer_names: set[str]) -> Iterator[str]:
    """Every route must take answers of the course, and lead from right ones to the right one."""
    rights: dict[str, object] = {}
    for key in keys:
        for name, part in key.parts.items():
            for route in part.routes:
                sources = key.sources(part, route)
                for unknown in sorted(set(sources) - answer_names):
                    yield f"{name}: the route '{route}' takes '{unknown}', which is no answer."
                if rights.keys() >= set(sources):
                    found = key.carried(part, route, {source: rights[source] for source in sources})
                    if not any(passes_for(one.plain, part, key.right(part)) for one in found):
                        yield f"{name}: the route '{route}' does not give the right answer."
            rights[name] = key.solved(part).native


def _mistakes(key: Key, part: Part, is_variant: bool) -> Iterator[str]:
    for name in part.mistakes.keys() - {name for name, _ in key.mistakes(part)}:
        yield f"the mistake '{name}' gives no value. Remove it, or change the data."
    for name, outcome in key.mistakes(part):
        mark = mark_sheet([key], {part.name: outcome.plain})[key.exercise.parts.index(part)]
        if mark.credit == 1:
            yield (
                f"the mistake '{name}' earns full marks. Tighten the tolerance or change the data."
            )
        # In a variant, a mistake may happen to be a rounding too, and is then taken for one.
        elif mark.mistake != name and (mark.mistake or not is_variant):
            other = f"'{mark.mistake}'. Merge the two" if mark.mistake else "a rounding. Remove it"
            yield f"the mistake '{name}' draws the hint of {other}."


def _precision(key: Key, part: Part) -> Iterator[str]:
    kind, plain, right = KINDS[part.kind], key.plain(part), key.right(part)
    rounded = kind.with_numbers(plain, part, lambda number: rounded_as_asked(number, part))
    if not part.exact and kind.judge(rounded, right, part).credit < 1:
        yield f"the answer fails when rounded to {precision(part)}. Widen the tolerance."
    yield from kind.key_faults(right, part)
    if any(passes_for(wrong, part, right) for wrong in kind.wrong_answers(plain, right, part)):
        yield "an answer that is wrong by half its size passes. Tighten the tolerance."
