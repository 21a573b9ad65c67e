"""Whether points that were drawn on a grid of the student's own lie on the key's curve."""

import numpy as np
from numpy.typing import NDArray

from ...spec.model import Part
from .tolerance import allowance

Floats = NDArray[np.float64]
_FEWEST_IN_A_KEY = 30  # points; with fewer, the points themselves are the answer
_FEWEST_DRAWN = 5  # points of the student's, since fewer show no curve
_VISIBLE = 0.005  # of the curve's height; a solver's own error is often more than the tolerance
COVERED = 0.9  # of the interval, since `arange` stops a step short


def is_continuous(x: Floats) -> bool:
    """Whether a key's curve samples a function, rather than showing one point for each step."""
    return x.size >= _FEWEST_IN_A_KEY and bool(np.all(np.diff(x) > 0) and np.any(x % 1))


def follows(x: Floats, y: Floats, key_x: Floats, key_y: Floats, part: Part) -> bool:
    """Whether the points lie on the key's curve as far as the eye can tell, and span most of it."""
    from scipy.interpolate import CubicSpline

    key_x, key_y = key_x[np.isfinite(key_y)], key_y[np.isfinite(key_y)]
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    if np.any(np.diff(key_x) <= 0) or x.size < 2:
        return False
    if np.count_nonzero((x >= key_x[0]) & (x <= key_x[-1])) < _FEWEST_DRAWN:
        # So few points say little, so the straight lines between them must fit too.
        between = np.linspace(x.min(), x.max(), 200)
        x, y = between, np.interp(between, np.sort(x), y[np.argsort(x)])
    inside = (x >= key_x[0]) & (x <= key_x[-1])
    reached = np.clip(x, key_x[0], key_x[-1])
    smooth, straight = CubicSpline(key_x, key_y)(x[inside]), np.interp(x[inside], key_x, key_y)
    # The two differ where the key's own points are too few to tell.
    slack = np.maximum(allowance(smooth, part), _VISIBLE * np.ptp(key_y)) + abs(smooth - straight)
    is_on_it = bool(np.all(np.abs(y[inside] - smooth) <= slack))
    return is_on_it and bool(np.ptp(reached) >= COVERED * np.ptp(key_x))
