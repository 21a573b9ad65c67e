"""Look for the key's points among those that a figure draws, however they were drawn."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...spec.model import Part
from .curves import Floats
from .heat_maps import HeatMap
from .tolerance import within

_MOST_PAIRS = 4_000_000  # of points to compare, which takes tens of megabytes
_UNITS = (0.01, 1e3, 1e6)  # An axis may count in per cent, thousands or millions.
# What undoes a logarithm that was plotted on an ordinary axis.
_EXPONENTIALS: list[Callable[[Floats], Floats]] = [
    np.exp,
    np.exp2,
    np.expm1,
    lambda y: 10.0**y,
    lambda y: 10.0**y - 1,
]


@dataclass(frozen=True)
class Series:
    x: Floats
    y: Floats
    is_log: bool
    grid: HeatMap | None = None  # if it is one; its values are then `y` too


def is_level(series: Series) -> bool:
    return bool(np.all(series.y == series.y[0]))


def merged(drawn: list[Series]) -> Iterator[Series]:
    """All the points on each sort of axis as one, with and without what may be guide lines."""
    for is_log in (True, False):
        same = [series for series in drawn if series.is_log == is_log]
        data = [series for series in same if series.x.size == 1 or not is_level(series)]
        for group in (same, data) if len(data) < len(same) else (same,):
            if group[1:]:
                x, y = (np.concatenate([getattr(s, axis) for s in group]) for axis in "xy")
                yield Series(x, y, is_log)


def as_drawn(curves: list[Series]) -> Iterator[list[Series]]:
    """The key's curves as they are, and stacked from either end."""
    yield curves
    if curves[1:] and all(np.array_equal(curve.x, curves[0].x) for curve in curves):
        for order in (curves, curves[::-1]):
            heights = np.cumsum([curve.y for curve in order], axis=0)
            yield [Series(c.x, y, c.is_log) for c, y in zip(order, heights, strict=True)]


def slips_of(pools: list[Series], wanted: Series, part: Part) -> list[str] | None:
    """The fewest slips with which one curve of the key is drawn; None if it is not."""
    stretches: list[tuple[list[str], slice]] = [([], slice(None))]
    if wanted.x.size > 3:
        stretches += [(["one_row_off"], slice(1, None)), (["one_row_off"], slice(-1))]
    best = None
    for (slips, stretch), pool in itertools.product(stretches, pools):
        for heights, more in _heights(pool, wanted):
            is_better = best is None or len(slips + more) < len(best)
            x, y = wanted.x[stretch], wanted.y[stretch]
            if is_better and _passes_through(pool.x, heights, x, y, part):
                best = slips + more
    return best


def _heights(pool: Series, wanted: Series) -> Iterator[tuple[Floats, list[str]]]:
    """What the drawn heights may stand for, and with which slip."""
    slips = ["wrong_scale"] if wanted.is_log and not pool.is_log else []
    yield pool.y, slips
    if slips:
        yield from ((undo(pool.y), []) for undo in _EXPONENTIALS)
    for unit in _UNITS:
        if 0.5 < unit * pool.y.max() / (wanted.y.max() or 1) < 2:
            yield unit * pool.y, slips


def _passes_through(x: Floats, y: Floats, wanted_x: Floats, wanted_y: Floats, part: Part) -> bool:
    """Whether every wanted point is drawn. Steps may be counted from 0 or 1, or in years."""
    if np.array_equal(x, wanted_x) and np.all(x[1:] > x[:-1]):  # the usual case, and much quicker
        return bool(within(y, wanted_y, part).all())
    if x.size * wanted_x.size > _MOST_PAIRS or len({*x.tolist()}) != len({*wanted_x.tolist()}):
        return False
    places, place_of = np.unique(x, return_inverse=True)
    steps, step_of = np.unique(wanted_x, return_inverse=True)
    if places.size != steps.size or not np.abs(_spacing(places) - _spacing(steps)).max() <= 1e-3:
        return False
    near = within(y[np.newaxis, :], wanted_y[:, np.newaxis], part)
    return bool((near & (place_of == step_of[:, np.newaxis])).any(axis=1).all())


def _spacing(x: Floats) -> Floats:
    return (x - x.min()) / (np.ptp(x) or 1)


def is_cluttered(answer: list[Series], right: list[Series], part: Part) -> bool:
    """Whether it draws so much else that the right curves could be there by trial."""
    wanted = np.concatenate([curve.y for curves in as_drawn(right) for curve in curves])
    strays = 0
    for series in (series for series in answer if not is_level(series)):
        if series.y.size * wanted.size > _MOST_PAIRS:
            return True
        known = np.zeros(series.y.size, dtype=bool)
        for heights, _ in _heights(series, right[0]):
            if not known.all():
                known |= within(heights[:, np.newaxis], wanted, part).any(axis=1)
        strays += int(np.count_nonzero(~known & (series.y != 0)))
    return strays > 2 * sum(curve.y.size for curve in right)
