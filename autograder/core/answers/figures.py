"""A matplotlib figure as plain data: its picture, and the points that it draws."""

import base64
import io
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from . import Curve, Grid

LONGEST_PICTURE = 1_000_000
_PIXELS = 800
_MOST_CELLS = 60  # along each side of a heat map


def find_figure(value: Any) -> Any:
    """The figure that a value is or belongs to: students keep axes, lines and grids as well."""
    if "matplotlib.artist" not in sys.modules:
        return None
    artist = sys.modules["matplotlib.artist"].Artist
    while isinstance(value, list | tuple) and value or isinstance(value, np.ndarray) and value.size:
        value = value.flat[0] if isinstance(value, np.ndarray) else value[0]
    if type(value).__module__.startswith("seaborn.axisgrid"):
        value = value.figure
    if type(value).__module__.startswith("sympy.plotting"):
        value = getattr(value, "_backend", None) or value
        if not getattr(value, "fig", None):
            value.process_series()
        value = value.fig
    if not isinstance(value, artist):
        return None
    return value.figure.figure if value.figure else None


def is_drawn_on(figure: Any) -> bool:
    return any(axes.has_data() for axes in figure.axes)


def curves(figure: Any) -> Iterator[Curve]:
    """Every set of points that is drawn, whether as lines, dots, bars, stairs or an area's edge."""
    for axes in (axes for axes in figure.axes if axes.get_label() != "<colorbar>"):
        drawn = list(map(_points_on, axes.lines))
        drawn += [points for shapes in axes.collections for points in _points_of(shapes)]
        scaled = [(points, axes.get_yscale()) for points in drawn]
        for bars in (bars for bars in axes.containers if hasattr(bars, "patches")):
            if getattr(bars, "orientation", "") == "horizontal":
                ends = [(bar.get_center()[1], bar.get_width()) for bar in bars.patches]
                scaled.append((ends, axes.get_xscale()))
            else:
                ends = [(bar.get_center()[0], bar.get_height()) for bar in bars.patches]
                scaled.append((ends, axes.get_yscale()))
        for stairs in axes.patches:
            if isinstance(stairs, sys.modules["matplotlib.patches"].StepPatch):
                heights, edges, _ = stairs.get_data()  # Each step is read as a bar.
                is_upright = stairs.orientation == "vertical"
                ends = list(zip((edges[:-1] + edges[1:]) / 2, heights, strict=True))
                scaled.append((ends, axes.get_yscale() if is_upright else axes.get_xscale()))
        for points, scale in scaled:
            x, y = np.array(points, dtype=float).reshape(-1, 2).T
            yield x.tolist(), y.tolist(), scale in ("log", "symlog", "asinh")


def grids(figure: Any) -> Iterator[Grid]:
    """Each heat map, but not its colour bar. Of a large one, evenly spaced rows and columns."""
    mesh = sys.modules["matplotlib.collections"].QuadMesh
    for axes in (axes for axes in figure.axes if axes.get_label() != "<colorbar>"):
        for image in [*axes.images, *(item for item in axes.collections if isinstance(item, mesh))]:
            values = np.ma.filled(image.get_array().astype(float), np.nan)
            if values.ndim > 1 and values.size:
                values = values.reshape(len(values), -1)
                x, y, values, has_axes = _placed(image, values)
                rows, columns = (
                    np.unique(np.linspace(0, n - 1, _MOST_CELLS).round().astype(int))
                    for n in values.shape
                )
                yield (
                    x[columns].tolist(),
                    y[rows].tolist(),
                    values[rows][:, columns].tolist(),
                    has_axes,
                )


def _placed(image: Any, values: Any) -> tuple[Any, Any, Any, bool]:
    """As a Grid, but whole. Without axes of its own, columns and rows are simply counted."""
    height, width = values.shape
    if hasattr(image, "get_extent"):
        left, right, *ends = image.get_extent()
        first, last = ends[::-1] if image.origin == "upper" else ends
        x, y = np.linspace(left, right, width), np.linspace(first, last, height)
        has_axes = left != -0.5
    else:
        places = np.array(image.get_coordinates())
        has_axes = not np.array_equal(places[0, :, 0], np.arange(width + 1))
        if places.shape[:2] != values.shape:
            places = (places[1:, 1:] + places[:-1, :-1]) / 2
        if np.ptp(places[:, 0, 0]) > np.ptp(places[0, :, 0]):
            places, values = places.swapaxes(0, 1), values.T
        x, y = places[0, :, 0], places[:, 0, 1]
    if has_axes and (len(y), len(x)) == values.shape:
        return x, y, values, True
    return np.arange(float(values.shape[1])), np.arange(float(len(values))), values, False


def _points_on(line: Any) -> Any:
    if type(line).__name__.endswith("AxLine"):  # Its data are the same for every such line.
        return (line.get_transform() - line.axes.transData).transform(line.get_xydata())
    return line.get_xydata()


def _points_of(collection: Any) -> list[Any]:
    shapes = sys.modules["matplotlib.collections"]
    if isinstance(collection, shapes.PathCollection):
        return [collection.get_offsets()]
    if isinstance(collection, shapes.PolyCollection | shapes.LineCollection):
        return [path.vertices for path in collection.get_paths()]
    return []


def drawn_by(call: Callable[[], Any]) -> Any:
    """The figure that a function returns, or else the one that it draws, even if it shows it."""
    import matplotlib.pyplot as pyplot

    earlier, show, made = set(pyplot.get_fignums()), pyplot.show, []
    pyplot.show = lambda *args, **kwargs: None
    try:
        pyplot.figure()
        result = call()
    finally:
        pyplot.show = show
        for number in sorted(set(pyplot.get_fignums()) - earlier):
            made.append(pyplot.figure(number))
            pyplot.close(number)
    return find_figure(result) or next(filter(is_drawn_on, reversed(made)), result)


def picture(figure: Any) -> str:
    """Empty if it cannot be drawn; its data is marked all the same."""
    png = io.BytesIO()
    try:
        figure.savefig(png, format="png", dpi=_PIXELS / max(figure.get_size_inches()))
    except Exception:
        return ""
    text = base64.b64encode(png.getvalue()).decode()
    return text if len(text) <= LONGEST_PICTURE else ""
