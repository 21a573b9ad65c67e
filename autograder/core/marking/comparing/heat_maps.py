"""Whether a heat map shows the key's values, on the key's grid or one of the student's own."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...spec.model import Part
from ..rules import Step, step
from .curves import COVERED, Floats
from .tolerance import within

_FEWEST_IN_A_FIELD, _FEWEST_DRAWN = 20, 8  # along each side
_VISIBLE = 0.01  # of the range of colours
_MOST_CELLS = 0.995  # The rest may be borderline.


@dataclass(frozen=True)
class HeatMap:
    x: Floats
    y: Floats
    values: Floats
    has_axes: bool

    @property
    def is_field(self) -> bool:
        """Whether it samples a function of two variables, rather than showing a table."""
        return self.has_axes and min(self.values.shape) >= _FEWEST_IN_A_FIELD

    def either_way_up(self) -> list["HeatMap"]:
        """On the unit square. `imshow` starts at the top, and `pcolormesh` at the bottom."""
        x, y = ((axis - axis[0]) / (axis[-1] - axis[0] or 1) for axis in (self.x, self.y))
        return [
            HeatMap(x, y, self.values, False),
            HeatMap(x, 1 - y[::-1], self.values[::-1], False),
        ]


def heat_map_findings(drawn: list[HeatMap], right: list[HeatMap], part: Part) -> Iterator[Step]:
    """Axes count only where both the key and the answer were given them."""

    def are_among(maps: list[HeatMap], by_axes: bool) -> bool:
        return all(any(_shows(own, key, part, by_axes) for own in maps) for key in right)

    if are_among(drawn, True):
        yield step("right", part)
    elif are_among(drawn, False):
        yield step("misdrawn", part, how="on other axes")
    elif are_among([HeatMap(m.y, m.x, m.values.T, m.has_axes) for m in drawn], False):
        yield step("transposed", part)
    yield step("wrong", part, detail="It is not a heat map of the right values.")
    if not {key.values.shape for key in right} <= {own.values.shape for own in drawn}:
        yield step("unread", part)


def _shows(own: HeatMap, key: HeatMap, part: Part, by_axes: bool) -> bool:
    if by_axes and own.has_axes and key.has_axes:
        return _fits(_ascending(own), _ascending(key), key.is_field, part)
    return any(
        _fits(way, key.either_way_up()[0], key.is_field, part) for way in own.either_way_up()
    )


def _ascending(grid: HeatMap) -> HeatMap:
    columns, rows = np.argsort(grid.x), np.argsort(grid.y)
    return dataclasses.replace(
        grid, x=grid.x[columns], y=grid.y[rows], values=grid.values[rows][:, columns]
    )


def _fits(own: HeatMap, key: HeatMap, is_field: bool, part: Part) -> bool:
    axes = [(own.y, key.y), (own.x, key.x)]
    if own.values.shape == key.values.shape and all(
        np.abs(mine - theirs).max() <= np.ptp(theirs) / max(len(theirs) - 1, 1)
        for mine, theirs in axes
    ):
        same = within(own.values, key.values, part) | np.isnan(own.values) & np.isnan(key.values)
        if same.mean() >= _MOST_CELLS:
            return True
    if not is_field or any(np.any(np.diff(theirs) <= 0) for _, theirs in axes):
        return False
    rows, columns = ((mine >= theirs[0]) & (mine <= theirs[-1]) for mine, theirs in axes)
    reach = [np.ptp(np.clip(mine, theirs[0], theirs[-1])) / np.ptp(theirs) for mine, theirs in axes]
    if min(rows.sum(), columns.sum()) < _FEWEST_DRAWN or min(reach) < COVERED:
        return False

    def at_own_places(values: Floats) -> Floats:
        across = np.array([np.interp(own.x[columns], key.x, row) for row in values])
        return np.array([np.interp(own.y[rows], key.y, column) for column in across.T]).T

    # A value may stand at the edge of its cell or in the middle.
    half_a_cell = sum(map(np.abs, np.gradient(key.values))) / 2
    slack = _VISIBLE * (np.nanmax(key.values) - np.nanmin(key.values)) + at_own_places(
        np.asarray(half_a_cell)
    )
    expected = at_own_places(key.values)
    near = (np.abs(own.values[rows][:, columns] - expected) <= slack) | np.isnan(slack)
    return bool(near.mean() >= _MOST_CELLS)
