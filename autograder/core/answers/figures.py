"""A matplotlib figure as plain data: its picture, and the points that it draws."""

import base64
import io
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import Curve

LONGEST_PICTURE = 1_000_000
_PIXELS = 800


def find_figure(value: Any) -> Any:
    """The figure that a value is or belongs to: students keep axes, lines and grids as well."""
    if "matplotlib.artist" not in sys.modules:
        return None
    artist = sys.modules["matplotlib.artist"].Artist
    while isinstance(value, list | tuple) and value or isinstance(value, np.ndarray) and value.size:
        value = value.flat[0] if isinstance(value, np.ndarray) else value[0]
    if type(value).__module__.startswith("seaborn.axisgrid"):
        value = value.figure
    if not isinstance(value, artist):
        return None
    return value.figure.figure if value.figure else None


def is_drawn_on(figure: Any) -> bool:
    return any(axes.has_data() for axes in figure.axes)


def curves(figure: Any) -> Iterator[Curve]:
    """Every set of points that is drawn, whether as lines, dots, bars or the edge of an area."""
    for axes in figure.axes:
        drawn = [line.get_xydata() for line in axes.lines]
        drawn += [points for shapes in axes.collections for points in _points_of(shapes)]
        drawn += [
            [(bar.get_x() + bar.get_width() / 2, bar.get_height()) for bar in bars.patches]
            for bars in axes.containers
            if hasattr(bars, "patches")
        ]
        for points in drawn:
            x, y = np.array(points, dtype=float).reshape(-1, 2).T
            yield x.tolist(), y.tolist(), axes.get_yscale() in ("log", "symlog", "asinh")


def _points_of(collection: Any) -> list[Any]:
    shapes = sys.modules["matplotlib.collections"]
    if isinstance(collection, shapes.PathCollection):
        return [collection.get_offsets()]
    if isinstance(collection, shapes.PolyCollection | shapes.LineCollection):
        return [path.vertices for path in collection.get_paths()]
    return []


def picture(figure: Any) -> str:
    """Empty if it cannot be drawn; its data is marked all the same."""
    png = io.BytesIO()
    try:
        figure.savefig(png, format="png", dpi=_PIXELS / max(figure.get_size_inches()))
    except Exception:
        return ""
    text = base64.b64encode(png.getvalue()).decode()
    return text if len(text) <= LONGEST_PICTURE else ""
