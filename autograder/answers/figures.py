"""A matplotlib figure as plain data: [a PNG in base 64 or "", [[x, y, is_log], ...]]."""

import base64
import io
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

LONGEST_PICTURE = 1_000_000
_PIXELS = 800


def find_figure(value: Any) -> Any:
    """The figure that a value is or is part of: students keep axes and lines as well."""
    if "matplotlib.artist" not in sys.modules:
        return None
    while isinstance(value, list | tuple) and value or isinstance(value, np.ndarray) and value.size:
        value = value.flat[0] if isinstance(value, np.ndarray) else value[0]
    if not isinstance(value, sys.modules["matplotlib.artist"].Artist):
        return None
    return value.figure.figure if value.figure else None


def series(figure: Any) -> Iterator[tuple[Any, Any, bool]]:
    for axes in figure.axes:
        drawn = [line.get_xydata() for line in axes.lines]
        drawn += [dots.get_offsets() for dots in axes.collections]
        drawn += [
            [(bar.get_x() + bar.get_width() / 2, bar.get_height()) for bar in bars.patches]
            for bars in axes.containers
            if hasattr(bars, "patches")
        ]
        for points in drawn:
            x, y = np.array(points, dtype=float).reshape(-1, 2).T
            yield x, y, axes.get_yscale() in ("log", "symlog")


def picture(figure: Any) -> str:
    """Empty if it cannot be drawn; its data is marked all the same."""
    png = io.BytesIO()
    try:
        figure.savefig(png, format="png", dpi=_PIXELS / max(figure.get_size_inches()))
    except Exception:
        return ""
    text = base64.b64encode(png.getvalue()).decode()
    return text if len(text) <= LONGEST_PICTURE else ""
