"""The figures that a notebook has made, for a plot that was shown but not kept in its variable."""

import linecache
import sys
from collections import deque
from collections.abc import Collection, Mapping
from types import CodeType, ModuleType
from typing import Any

from . import Step
from .figures import find_figure, is_drawn_on

_MOST_KEPT = 40
DEMONSTRATION = "# Run this cell as it is."  # It marks the handout's own code.


class Gallery:
    def __init__(self) -> None:
        self._made: deque[tuple[Step, Any]] = deque(maxlen=_MOST_KEPT)
        self._assignments: list[tuple[Step, str]] = []
        self._demonstrated: deque[Any] = deque(maxlen=_MOST_KEPT)

    def notice_figures(self, step: Step, code: CodeType | None) -> None:
        """`code` is the statement that ran last. What the handout draws is nobody's answer."""
        pyplot = sys.modules.get("matplotlib._pylab_helpers")
        for manager in pyplot.Gcf.get_all_fig_managers() if pyplot else []:
            figure = manager.canvas.figure
            if figure in self._demonstrated or any(figure is made for _, made in self._made):
                continue
            if code and f"{DEMONSTRATION}\n" in linecache.getlines(code.co_filename):
                self._demonstrated.append(figure)
            else:
                self._made.append((step, figure))

    def notice_assignment(self, name: str, step: Step) -> None:
        self._assignments.append((step, name))

    def forget(self, cells: Collection[int]) -> None:
        """Forget the figures that these cells made."""
        kept = [(at, figure) for at, figure in self._made if at[0] not in cells]
        self._made = deque(kept, maxlen=_MOST_KEPT)

    def meant_by(self, name: str, value: Any, others: list[Any]) -> Any:
        """The variable's value, unless that is `None`, `plt`, an empty figure or the like.

        Then it is the nearest figure that was drawn between the neighbouring answers, and that
        is none of `others`.
        """
        own = find_figure(value)
        steps = [step for step, assigned in self._assignments if assigned == name]
        artists = sys.modules.get("matplotlib.artist")
        is_artist = artists is not None and isinstance(value, artists.Artist)
        is_blank = value is None or value is ... or isinstance(value, ModuleType) or is_artist
        if not steps or (is_drawn_on(own) if own else not is_blank):
            return value
        step, taken = steps[-1], [find_figure(other) for other in others]
        neighbours = [at for at, assigned in self._assignments if assigned != name]
        start = max((at for at in neighbours if at < step), default=(-1, 0))
        end = min((at for at in neighbours if at > step), default=(10**9, 0))
        drawn = [
            (at, figure)
            for at, figure in self._made
            if start < at < end and is_drawn_on(figure) and figure not in taken
        ]
        before = [figure for at, figure in drawn if at <= step]
        return before[-1] if before else drawn[-1][1] if drawn else value

    def unclaimed(self, plots: Mapping[str, Any]) -> dict[str, Any]:
        """For each plot that has no value, a figure that no other plot has.

        They are paired in order if there are as many. Otherwise each is given the last.
        """
        taken = [find_figure(value) for value in plots.values()]
        spare = [figure for _, figure in self._made if is_drawn_on(figure) and figure not in taken]
        blank = [name for name, value in plots.items() if value is None or value is ...]
        if len(spare) != len(blank):
            spare = spare[-1:] * len(blank)
        return dict(zip(blank, spare, strict=False))
