"""A figure, marked by the points that it draws, however they were drawn."""

import contextlib
import dataclasses
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...answers import Form, Plain
from ...errors import Malformed
from ...spec.model import Part
from ...text import count
from .. import slips
from ..curves import follows, is_continuous
from ..heat_maps import HeatMap, compare_heat_maps
from ..numbers import describe
from ..series import Series, as_drawn, best_match, is_cluttered, is_level, merged
from .base import COMMON_OPTIONS, Kind, Solver, Verdict

_CLUTTERED_CREDIT = 0.5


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
        pools = [*answer, *merged(answer)]
        readings = []
        for way in as_drawn(right):
            readings.append([best_match(pools, wanted, part) for wanted in way])
            if all(credit == 1 for credit, _ in readings[-1]):
                break
        found = max(readings, key=lambda reading: sum(credit for credit, _ in reading))
        credits = [credit for credit, _ in found]
        if min(credits) and is_cluttered(answer, right, part):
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
        if not share and all(best_match(turned, wanted, part)[0] == 1 for wanted in right):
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
        if any(np.unique(pool.x).size == steps for pool in (*answer, *merged(answer))):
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
        curves = [(x, list(map(change, y)), is_log) for x, y, is_log in plain["figure"][1]]
        grids = [
            (x, y, [list(map(change, row)) for row in rows], has_axes)
            for x, y, rows, has_axes in plain["figure"][2]
        ]
        return {"figure": ("", curves, grids)}


def _is_drawn(wanted: Series, answer: list[Series], part: Part) -> bool:
    if is_continuous(wanted.x):
        return any(follows(s.x, s.y, wanted.x, wanted.y, part) for s in answer)
    return best_match([*answer, *merged(answer)], wanted, part)[0] == 1


def _of_continuous(answer: list[Series], found: list[bool], part: Part) -> Verdict:
    share = sum(found) / len(found)
    if share == 1 and sum(not is_level(series) for series in answer) > 3 * len(found) + 2:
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
    value = [series for series in value if series.x.size != 2 or not is_level(series)] or value
    return f"{count(len(value), 'curve')} of {count(value[0].y.size, 'point')}"
