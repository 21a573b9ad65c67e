"""Functions that are drawn on a grid of the student's own."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy as sp

from tests.support import judge

AXES = "__import__('matplotlib.pyplot').pyplot.subplots()[1]"
LINE = f"{AXES}.plot(x := np.linspace(0, 4), 1 + 2 * x)"
WAVE = f"{AXES}.plot(x := np.linspace(0, 4), np.sin(x))"
FIELD = (
    f"{AXES}.pcolormesh(x := np.linspace(0, 1), t := 2 * x, np.outer(np.exp(-t), np.sin(3 * x)))"
)


@pytest.fixture
def axes():
    yield plt.subplots()[1]
    plt.close("all")


@pytest.mark.parametrize(
    "key, draw, credit",
    [
        (LINE, lambda ax: ax.plot([0, 4], [1, 9]), 1),
        (LINE, lambda ax: (ax.set_xlim(0, 4), ax.set_ylim(0, 9), ax.axline((0, 1), slope=2))[2], 1),
        (LINE, lambda ax: sp.plot(1 + 2 * sp.Symbol("x"), (sp.Symbol("x"), 0, 4), show=False), 1),
        (LINE, lambda ax: ax.plot([0, 4], [1, 8]), 0),
        (LINE, lambda ax: ax.plot([0, 1], [1, 3]), 0),
        (WAVE, lambda ax: ax.plot([0, 4], [0, np.sin(4)]), 0),
    ],
)
def test_a_few_points_are_marked_by_the_lines_between_them(axes, key, draw, credit):
    assert judge("plot", key, draw(axes)).credit == credit


def field(columns, rows, decay=1):
    x, t = np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 2, rows))
    return x, t, np.exp(-decay * t) * np.sin(3 * x)


@pytest.mark.parametrize(
    "draw, credit, is_reviewed",
    [
        (lambda ax, x, t, z: ax.pcolormesh(*field(100, 100)), 1, False),
        (lambda ax, x, t, z: ax.pcolormesh(x.T, t.T, z.T), 1, False),
        (lambda ax, x, t, z: ax.imshow(field(120, 80)[2]), 1, False),
        (
            lambda ax, x, t, z: ax.imshow(field(30, 25)[2], origin="lower", extent=(0, 1, 0, 2)),
            1,
            False,
        ),
        (lambda ax, x, t, z: ax.pcolormesh(x, t, z[::-1]), 0.5, True),
        (lambda ax, x, t, z: ax.pcolormesh(7 * x, t + 100, z), 0.5, True),
        (lambda ax, x, t, z: ax.pcolormesh(t, x, z), 0.75, False),
        (lambda ax, x, t, z: ax.pcolormesh(*field(50, 50, 1.2)), 0, False),
        (lambda ax, x, t, z: ax.pcolormesh(*field(90, 90, 1.2)), 0, True),
    ],
)
def test_a_heat_map_is_marked_by_its_values_and_axes(axes, draw, credit, is_reviewed):
    mark = judge("plot", FIELD, draw(axes, *field(50, 50)))
    assert (mark.credit, bool(mark.review)) == (credit, is_reviewed)


@pytest.mark.parametrize(
    "draw, credit",
    [
        (lambda ax: ax.barh([1, 2, 3], [4.5, 0.25, 7]), 1),
        (lambda ax: ax.barh(["a", "b", "c"], [4.5, 0.25, 7]), 1),
        (lambda ax: ax.barh([1, 2, 3], [4.5, 2, 7]), 0),
        (lambda ax: ax.plot([4.5, 0.25, 7], [1, 2, 3]), 0.75),
    ],
)
def test_bars_may_lie_on_their_side_and_swapped_axes_are_a_slip(axes, draw, credit):
    draw(axes)
    assert judge("plot", f"{AXES}.plot([1, 2, 3], [4.5, 0.25, 7])", axes).credit == credit
