"""A figure, marked by the points that it draws, however they were drawn."""

import contextlib
import dataclasses
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...answers import Form, Plain
from ...errors import Malformed
from ...spec.model import Part
from ...text import count
from .. import slips
from ..curves import follows, is_continuous
from ..heat_maps import HeatMap, compare_heat_maps
from ..numbers import describe
from ..tolerance import within
from .base import COMMON_OPTIONS, Kind, Solver, Verdict

Floats = NDArray[np.float64]
_CLUTTERED_CREDIT = 0.5
_MOST_PAIRS = 4_000_000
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


class Plot(Kind[list[Series]]):
    """Labels, colours and the way of drawing are not marked."""

    options = COMMON_OPTIONS | {"tolerance", "partial", "rubric"}
    differs_between_variants = False

    def form(self, part: Part) -> Form:
        return "figure"

    def read(self, plain: Plain, part: Part, like: list[Series] | None = None) -> list[Series]:
        if not (isinstance(plain, dict) and "figure" in plain):
            raise Malformed(
                f"Expected a figure, but found {describe(plain)}. "
                f"Start with `{part.name}, ax = plt.subplots()`."
            )
        drawn = [
            Series(np.array(x), np.array(y), is_log) for x, y, is_log in plain["figure"][1] if x
        ]
        for x, y, rows, has_axes in next(iter(plain["figure"][2:]), []):  # Early keys have none.
            grid = HeatMap(np.array(x), np.array(y), np.array(rows), has_axes)
            drawn.append(
                Series(np.arange(float(grid.values.size)), grid.values.ravel(), False, grid)
            )
        if not drawn:
            raise Malformed(
                "No curve, bar or heat map is drawn in this figure; contours cannot be read. If it "
                "is empty: after `plt.show()`, `plt.gcf()` makes a new figure, "
                f"so start with `{part.name}, ax = plt.subplots()`."
            )
        return drawn

    def matches(self, answer: list[Series], right: list[Series], part: Part) -> bool:
        return self.compare(answer, right, part).credit == 1

    def compare(self, answer: list[Series], right: list[Series], part: Part) -> Verdict:
        """Each curve of the key is looked for. A few others, such as guide lines, do no harm."""
        if any(series.grid for series in right):
            drawn, wanted = ([s.grid for s in figure if s.grid] for figure in (answer, right))
            return dataclasses.replace(compare_heat_maps(drawn, wanted, part), value=answer)
        if any(is_continuous(series.x) for series in right):
            found_curves = [_is_drawn(wanted, answer, part) for wanted in right]
            if any(found_curves) or any(s.x.size != right[0].x.size for s in answer):
                return _of_continuous(answer, found_curves, part)
        # One scatter may hold every curve, and one curve may be drawn point by point.
        pools = [*answer, *_merged(answer)]
        readings = []
        for way in _as_drawn(right):
            readings.append([_best(pools, wanted, part) for wanted in way])
            if all(credit == 1 for credit, _ in readings[-1]):
                break
        found = max(readings, key=lambda reading: sum(credit for credit, _ in reading))
        credits = [credit for credit, _ in found]
        if min(credits) and _is_cluttered(answer, right, part):
            note = "The right curves are there, but among many that were not asked for."
            doubt = "The right curves are drawn among many others."
            return Verdict(min(*credits, _CLUTTERED_CREDIT), note, value=answer, doubt=doubt)
        if all(slip or credit for credit, slip in found):
            credit, slip = min(found, key=lambda pair: pair[0])
            return Verdict(credit, slip.note if slip else "", slip, answer)
        share = sum(credits) / len(credits)
        if not part.partial:
            share *= slips.SOME_VALUES.share(part)
        turned = [Series(s.y, s.x, right[0].is_log) for s in answer]
        if not share and all(_best(turned, wanted, part)[0] == 1 for wanted in right):
            slip, note = slips.TRANSPOSED, "The data are right, but the two axes are swapped."
            return Verdict(slip.share(part), note, slip, answer)
        steps, curves = right[0].x.size, len(right)
        if any(np.unique(pool.x).size == steps for pool in pools):
            note = f"Curves that show the right data: {np.count_nonzero(credits)} of {curves}."
            return Verdict(share, note, value=answer)
        if (len(answer), answer[0].x.size) == (steps, curves):
            return Verdict(0, "Each curve is a row of the table, not a column.", value=answer)
        note = f"Expected {_size(right)}, and could not find them in this figure."
        return Verdict(share, note, value=answer, doubt="The figure was not understood.")

    def blank(self, right: list[Series]) -> Plain:
        """Only the numbers of curves and of points, which the handout states."""
        if any(series.grid for series in right) or any(is_continuous(s.x) for s in right):
            return None
        curves = [([float(n) for n in range(s.x.size)], [0.0] * s.x.size, s.is_log) for s in right]
        return {"figure": ("", curves, [])}

    def misfit(self, answer: list[Series], like: list[Series], part: Part) -> str:
        steps = like[0].x.size
        if any(np.unique(pool.x).size == steps for pool in (*answer, *_merged(answer))):
            is_flat = like[0].is_log and not any(
                s.is_log or np.nanmax(abs(s.y)) < 1000 for s in answer
            )
            return "Its vertical scale should be logarithmic." * is_flat
        is_turned = (len(answer), answer[0].x.size) == (steps, len(like))
        return f"Expected {_size(like)}." + " `plot` draws each column of a table." * is_turned

    def cases(self, value: list[Series], part: Part) -> list[tuple[Any, Sequence[Any]]]:
        """A list with the pair (x, y) for each curve, and the matrix of each heat map."""
        return [([s.grid.values if s.grid else (s.x, s.y) for s in value], ())]

    def as_replacement(
        self, native: Any, answer: list[Series] | None, right: list[Series], part: Part
    ) -> None:
        """No later part is worked out from a figure."""

    def is_trivial(self, followed: list[Series], right: list[Series], sources: list[Any]) -> bool:
        return all(map(_is_level, followed)) and not all(map(_is_level, right))

    def expects(self, part: Part, right: list[Series]) -> str:
        is_free = any(is_continuous(series.x) for series in right)
        size = f"{count(len(right), 'curve')}, on a grid of your own" if is_free else _size(right)
        return f"a matplotlib figure with {size}"

    def show(self, value: list[Series]) -> str:
        return f"a figure with {_size(value)}"

    def as_key(self, native: Any, plain: Plain, part: Part, solve: Solver) -> Plain:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            with contextlib.suppress(TypeError):
                pyplot.close(native)
        return plain

    def with_numbers(self, plain: Plain, part: Part, change: Callable[[float], float]) -> Plain:
        assert isinstance(plain, dict) and "figure" in plain
        curves = [(x, list(map(change, y)), is_log) for x, y, is_log in plain["figure"][1]]
        grids = [
            (x, y, [list(map(change, row)) for row in rows], has_axes)
            for x, y, rows, has_axes in plain["figure"][2]
        ]
        return {"figure": ("", curves, grids)}


def _is_drawn(wanted: Series, answer: list[Series], part: Part) -> bool:
    if is_continuous(wanted.x):
        return any(follows(s.x, s.y, wanted.x, wanted.y, part) for s in answer)
    return _best([*answer, *_merged(answer)], wanted, part)[0] == 1


def _of_continuous(answer: list[Series], found: list[bool], part: Part) -> Verdict:
    share = sum(found) / len(found)
    if share == 1 and sum(not _is_level(series) for series in answer) > 3 * len(found) + 2:
        return Verdict(
            _CLUTTERED_CREDIT, value=answer, doubt="The right curves are among many others."
        )
    note = f"Curves that are right over the whole interval: {sum(found)} of {len(found)}."
    doubt = "The figure was not understood." * all(s.x.size < 5 or s.grid for s in answer)
    credit = share if share == 1 or part.partial else share * slips.SOME_VALUES.share(part)
    return Verdict(credit, note * (share < 1), value=answer, doubt=doubt)


def _size(value: list[Series]) -> str:
    for grid in (series.grid for series in value if series.grid):
        return "a heat map" + ", on a grid of your own" * grid.is_field
    value = [series for series in value if series.x.size != 2 or not _is_level(series)] or value
    return f"{count(len(value), 'curve')} of {count(value[0].y.size, 'point')}"


def _is_level(series: Series) -> bool:
    return bool(np.all(series.y == series.y[0]))


def _merged(drawn: list[Series]) -> Iterator[Series]:
    """All the points on each sort of axis as one, with and without what may be guide lines."""
    for is_log in (True, False):
        same = [series for series in drawn if series.is_log == is_log]
        data = [series for series in same if series.x.size == 1 or not _is_level(series)]
        for group in (same, data) if len(data) < len(same) else (same,):
            if group[1:]:
                x, y = (np.concatenate([getattr(s, axis) for s in group]) for axis in "xy")
                yield Series(x, y, is_log)


def _as_drawn(curves: list[Series]) -> Iterator[list[Series]]:
    """The key's curves as they are, and stacked from either end."""
    yield curves
    if curves[1:] and all(np.array_equal(curve.x, curves[0].x) for curve in curves):
        for order in (curves, curves[::-1]):
            heights = np.cumsum([curve.y for curve in order], axis=0)
            yield [Series(c.x, y, c.is_log) for c, y in zip(order, heights, strict=True)]


def _best(pools: list[Series], wanted: Series, part: Part) -> tuple[float, slips.Slip | None]:
    """The credit for one curve of the key, and the slip if it is there with one."""
    stretches: list[tuple[slips.Slip | None, slice]] = [(None, slice(None))]
    if wanted.x.size > 3:
        stretches += [(slips.ONE_ROW_OFF, slice(1, None)), (slips.ONE_ROW_OFF, slice(-1))]
    best: tuple[float, slips.Slip | None] = (0, None)
    for slip, stretch in stretches:
        for pool in pools:
            for heights, scale_slip in _heights(pool, wanted):
                if _passes_through(pool.x, heights, wanted.x[stretch], wanted.y[stretch], part):
                    credit = float(np.prod([s.share(part) for s in (slip, scale_slip) if s]))
                    if not (slip or scale_slip):
                        return 1, None
                    if credit >= best[0]:
                        best = credit, scale_slip or slip
    return best


def _heights(pool: Series, wanted: Series) -> Iterator[tuple[Floats, slips.Slip | None]]:
    """What the drawn heights may stand for."""
    lacks_log = wanted.is_log and not pool.is_log
    yield pool.y, slips.WRONG_SCALE if lacks_log else None
    if lacks_log:
        yield from ((undo(pool.y), None) for undo in _EXPONENTIALS)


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


def _is_cluttered(answer: list[Series], right: list[Series], part: Part) -> bool:
    """Whether it draws so much else that the right curves could be there by trial."""
    wanted = np.concatenate([curve.y for curves in _as_drawn(right) for curve in curves])
    strays = 0
    for series in (series for series in answer if not _is_level(series)):
        if series.y.size * wanted.size > _MOST_PAIRS:
            return True
        known = np.zeros(series.y.size, dtype=bool)
        for heights, _ in _heights(series, right[0]):
            if not known.all():
                known |= within(heights[:, np.newaxis], wanted, part).any(axis=1)
        strays += int(np.count_nonzero(~known & (series.y != 0)))
    return strays > 2 * sum(curve.y.size for curve in right)
