"""Try an exercise's marking on answers whose fate is known."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..answers import Plain, tagged
from ..marking.key import Key
from ..marking.marker import earns_full_credit, mark_exercise
from ..marking.tolerance import asked_digits, precision, rule
from ..spec.model import Part
from ..text import count


def probe(key: Key) -> Iterator[str]:
    with np.errstate(all="ignore"):
        for part in key.parts.values():
            for problem in (*_mistakes(key, part), *_precision(key, part)):
                yield f"{part.name}: {problem}"


def _mistakes(key: Key, part: Part) -> Iterator[str]:
    earlier = list(key.parts.values())[: list(key.parts).index(part.name)]
    answers = {other.name: key.plain(other) for other in earlier}
    for name in part.mistakes.keys() - {name for name, _ in key.mistakes(part)}:
        yield f"the mistake '{name}' gives no value. Remove it, or change the data."
    for name, outcome in key.mistakes(part):
        marks = mark_exercise(key, answers | {part.name: outcome.plain})
        mark = next(mark for mark in marks if mark.part is part)
        if mark.credit == 1:
            yield (
                f"the mistake '{name}' earns full marks. Tighten the tolerance or change the data."
            )
        elif mark.mistake != name:
            yield f"the mistake '{name}' draws the hint of '{mark.mistake}'. Merge the two."


def _precision(key: Key, part: Part) -> Iterator[str]:
    plain, right = key.plain(part), key.right(part)
    if not part.exact and not earns_full_credit(
        _each_number(plain, lambda x: _rounded(x, part)), part, right
    ):
        yield f"the answer fails when rounded to {precision(part)}. Widen the tolerance."
    if isinstance(right, np.ndarray):
        yield from _round_off(right, part)
    # Entries move up and down in turn, so that the change is not one of scale.
    factors = itertools.cycle([1.5, 0.5])
    wrong = _each_number(plain, lambda x: x * next(factors) if x else 0)
    if part.up_to or (part.kind == "eigenvector" and np.count_nonzero(right) == 1):
        return  # Any multiple of this is right.
    for answer in part.choices if isinstance(plain, str) else [wrong]:
        if answer != plain and earns_full_credit(answer, part, right):
            yield "an answer that is wrong by half its size passes. Tighten the tolerance."


def _round_off(right: Any, part: Part) -> Iterator[str]:
    sizes = np.abs(np.atleast_2d(right))
    specks = (sizes > 0) & (sizes < 1e-14 * sizes.max(axis=-1, keepdims=True))
    if specks.any() and rule(part).absolute is None and rule(part).decimals is None:
        yield (
            f"{count(specks.sum(), 'entry', 'entries')} of the key may be round-off that no "
            f"student "
            "can match. Return an exact 0, or add an absolute tolerance."
        )


def _rounded(number: float, part: Part) -> float:
    digits, significant = asked_digits(part)
    return float(f"{number:.{digits}g}") if significant else round(number, digits)


def _each_number(plain: Plain, change: Callable[[float], float]) -> Plain:
    """Plain data with every number, float coefficient and plotted height changed."""
    if type(plain) in (int, float):
        return change(plain)
    if isinstance(plain, list):
        return [_each_number(item, change) for item in plain]
    if tagged(plain, "tree"):
        return {
            "tree": [
                [name, repr(change(float(d))) if name == "float" else d]
                for name, d in plain["tree"]
            ]
        }
    if tagged(plain, "figure"):
        return {
            "figure": ["", [[x, _each_number(y, change), log] for x, y, log in plain["figure"][1]]]
        }
    if tagged(plain, "complex") or tagged(plain, "calls") or tagged(plain, "set"):
        return {tag: _each_number(inner, change) for tag, inner in plain.items()}
    return plain
