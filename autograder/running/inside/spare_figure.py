"""A figure with its axes, made before the fork. Making them takes longer than most notebooks do.

It serves as the notebook's first figure, if that is asked for with the usual settings.
"""

import functools
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec

_settings: dict[str, Any] = {}  # matplotlib's, when it was made
_spares: list[tuple[Figure, Any]] = []


def make() -> None:
    figure = Figure()
    axes = figure.add_subplot()
    figure.delaxes(axes)
    _settings.update(dict.items(matplotlib.rcParams))
    _spares[:] = [(figure, axes)]


def take(kind: type, options: dict[str, Any]) -> Figure | None:
    """For pyplot's arguments of a new figure. None if the spare is gone, or does not fit them."""
    asked = {name for name, value in options.items() if value is not None}
    is_usual = asked <= {"figsize", "frameon"} and options.get("frameon") is True
    size = options.get("figsize")
    if not (_spares and kind is Figure and is_usual and _is_plain(size) and _has_same_settings()):
        return None
    figure, axes = _spares.pop()
    if size is not None:
        figure.set_size_inches(size[0], size[1], forward=False)

    vars(figure)["add_subplot"] = functools.partial(_first_subplot, figure, axes)
    return figure


def _first_subplot(figure: Figure, axes: Any, /, *place: Any, **options: Any) -> Any:
    vars(figure).pop("add_subplot", None)
    is_usual = all(name in ("sharex", "sharey") and options[name] is None for name in options)
    if not (is_usual and _is_whole(place) and _has_same_settings()):
        return figure.add_subplot(*place, **options)
    axes.set_subplotspec(place[0] if place else axes.get_subplotspec())
    return figure.add_subplot(axes)


def _is_plain(size: Any) -> bool:
    """Any other is left to matplotlib, to convert or to refuse."""
    is_pair = type(size) in (tuple, list) and len(size) == 2
    return size is None or (is_pair and all(type(x) in (int, float) and 0 < x < 100 for x in size))


def _is_whole(place: tuple[Any, ...]) -> bool:
    match place:
        case ():
            return True
        case (SubplotSpec() as spec,):
            return spec.get_geometry() == (1, 1, 0, 0)
    return False


def _has_same_settings() -> bool:
    return bool(dict.__eq__(_settings, matplotlib.rcParams))
