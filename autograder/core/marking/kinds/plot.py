"""A figure, marked by the points that it draws, however they were drawn."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed
from ...spec.model import Part
from ...text import count
from ..comparing.curves import follows, is_continuous
from ..comparing.heat_maps import HeatMap, heat_map_findings
from ..comparing.series import Series, as_drawn, is_cluttered, is_level, merged, slips_of
from ..reading.numbers import describe, with_floats
from ..rules import Step, for_each_right, share, step
from .base import COMMON_OPTIONS, Kind, Solver

_AMONG_OTHERS = "among many curves that were not asked for"


class Plot(Kind[list[Series]]):
    """Labels, colours and the way of drawing are not marked."""

    options = COMMON_OPTIONS | {"tolerance", "partial", "rubric"}
    differs_between_variants = False
    encoding = "figure"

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
        return next(self.findings(answer, right, part)).rule == "right"

    def findings(self, answer: list[Series], right: list[Series], part: Part) -> Iterator[Step]:
        """Each curve of the key is looked for. A few others, such as guide lines, do no harm."""
        if any(series.grid for series in right):
            drawn, wanted = ([s.grid for s in figure if s.grid] for figure in (answer, right))
            return heat_map_findings(drawn, wanted, part)
        if any(is_continuous(series.x) for series in right):
            found = [_is_drawn(wanted, answer, part) for wanted in right]
            if any(found) or any(s.x.size != right[0].x.size for s in answer):
                return _of_continuous(answer, found, part)
        return _of_steps(answer, right, part)

    def blank(self, right: list[Series]) -> Plain:
        """Only the numbers of curves and of points, which the handout states."""
        if any(series.grid for series in right) or any(is_continuous(s.x) for s in right):
            return None
        curves = [([float(n) for n in range(s.x.size)], [0.0] * s.x.size, s.is_log) for s in right]
        return {"figure": ("", curves, [])}

    def misfit(self, answer: list[Series], like: list[Series], part: Part) -> str:
        steps = like[0].x.size
        if any(np.unique(pool.x).size == steps for pool in (*answer, *merged(answer))):
            is_flat = like[0].is_log and not any(
                s.is_log or np.nanmax(abs(s.y)) < 1000 for s in answer
            )
            return "Its vertical scale should be logarithmic." if is_flat else ""
        is_turned = (len(answer), answer[0].x.size) == (steps, len(like))
        advice = " `plot` draws each column of a table." if is_turned else ""
        return f"Expected {_size(like)}.{advice}"

    def cases(self, value: list[Series], part: Part) -> list[tuple[Any, Sequence[Any]]]:
        """A list with the pair (x, y) for each curve, and the matrix of each heat map."""
        return [([s.grid.values if s.grid else (s.x, s.y) for s in value], ())]

    def as_replacement(
        self, native: Any, answer: list[Series] | None, right: list[Series], part: Part
    ) -> None:
        """No later part is worked out from a figure."""

    def is_trivial(self, followed: list[Series], right: list[Series]) -> bool:
        return all(map(is_level, followed)) and not all(map(is_level, right))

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
        curves = [(x, with_floats(y, change), is_log) for x, y, is_log in plain["figure"][1]]
        grids = [(x, y, with_floats(z, change), axes) for x, y, z, axes in plain["figure"][2]]
        return {"figure": ("", curves, grids)}


def _is_drawn(wanted: Series, answer: list[Series], part: Part) -> bool:
    if is_continuous(wanted.x):
        return any(follows(s.x, s.y, wanted.x, wanted.y, part) for s in answer)
    return slips_of([*answer, *merged(answer)], wanted, part) == []


def _of_continuous(answer: list[Series], found: list[bool], part: Part) -> Iterator[Step]:
    if all(found):
        is_cluttered = sum(not is_level(series) for series in answer) > 3 * len(found) + 2
        yield step("misdrawn" if is_cluttered else "right", part, how=_AMONG_OTHERS)
        return
    detail = f"Curves that are right over the whole interval: {sum(found)} of {len(found)}."
    yield for_each_right(sum(found) / len(found), part, detail)
    if all(series.x.size < 5 or series.grid for series in answer):
        yield step("unread", part)


def _of_steps(answer: list[Series], right: list[Series], part: Part) -> Iterator[Step]:
    # One scatter may hold every curve, and one curve may be drawn point by point.
    pools, ways = [*answer, *merged(answer)], []
    for way in as_drawn(right):
        ways.append([slips_of(pools, wanted, part) for wanted in way])
        if ways[-1] == [[]] * len(way):
            break
    found = max(([slips for slips in way if slips is not None] for way in ways), key=len)
    steps, curves = right[0].x.size, len(right)
    if len(found) == curves:
        slips = ["misdrawn"] if is_cluttered(answer, right, part) else sum(found, [])
        worst = min(slips, key=lambda slip: share(slip, part), default="right")
        yield step(worst, part, how=_AMONG_OTHERS)
        return
    turned = [Series(series.y, series.x, right[0].is_log) for series in answer]
    if all(slips_of(turned, wanted, part) == [] for wanted in right):
        yield step("transposed", part)
    earned = sum(min([1, *(share(slip, part) for slip in slips)]) for slips in found) / curves
    if any(np.unique(pool.x).size == steps for pool in pools):
        yield for_each_right(earned, part, f"Curves with the right data: {len(found)} of {curves}.")
    elif (len(answer), answer[0].x.size) == (steps, curves):
        yield step("wrong", part, detail="Each curve is a row of the table, not a column.")
    else:
        yield for_each_right(earned, part, f"Expected {_size(right)}, and did not find them.")
        yield step("unread", part)


def _size(value: list[Series]) -> str:
    for grid in (series.grid for series in value if series.grid):
        return "a heat map, on a grid of your own" if grid.is_field else "a heat map"
    value = [series for series in value if series.x.size != 2 or not is_level(series)] or value
    return f"{count(len(value), 'curve')} of {count(value[0].y.size, 'point')}"
