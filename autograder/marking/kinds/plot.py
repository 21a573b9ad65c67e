"""A figure, marked by the data that it draws. A person can look at the picture."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...answers import Plain, tagged
from ...errors import Malformed
from ...spec.model import Part
from ...text import count
from ..numbers import describe
from ..tolerance import within
from .base import COMMON_OPTIONS, Kind

_WRONG_SCALE_CREDIT = 0.5


@dataclass(frozen=True)
class Series:
    x: Any
    y: Any
    is_log: bool


class Plot(Kind):
    options = COMMON_OPTIONS | {"tolerance", "partial", "rubric"}

    def form(self, part: Part) -> str:
        return "figure"

    def read(self, plain: Plain, part: Part, like: Any = None) -> list[Series]:
        if not tagged(plain, "figure"):
            raise Malformed(
                f"Expected a figure, but found {describe(plain)}. "
                f"Start with `{part.name}, ax = plt.subplots()`."
            )
        drawn = [
            Series(np.array(x), np.array(y), is_log) for x, y, is_log in plain["figure"][1] if x
        ]
        if not drawn:
            raise Malformed(
                "This figure is empty. After `plt.show()`, `plt.gcf()` makes a new one."
            )
        return drawn

    def _credits(self, answer: list[Series], right: list[Series], part: Part) -> list[float]:
        """Each curve of the key is looked for. Others, such as a guide line, do no harm."""
        return [max(_credit(drawn, wanted, part) for drawn in answer) for wanted in right]

    def credit(self, answer: list[Series], right: list[Series], part: Part) -> float:
        credits = self._credits(answer, right, part)
        return sum(credits) / len(credits) if part.partial else min(credits)

    def explain(self, answer: list[Series], right: list[Series], part: Part) -> str:
        credits = self._credits(answer, right, part)
        if min(credits) == _WRONG_SCALE_CREDIT:
            return "The data are right, but the vertical scale should be logarithmic."
        if {drawn.y.size for drawn in answer}.isdisjoint(wanted.y.size for wanted in right):
            return f"Expected {self._size(right)}, but found {self._size(answer)}."
        return f"Curves that show the right data: {np.count_nonzero(credits)} of {len(right)}."

    def _size(self, value: list[Series]) -> str:
        return f"{count(len(value), 'curve')} of {count(value[0].y.size, 'point')}"

    def expects(self, part: Part, right: list[Series]) -> str:
        return f"a matplotlib figure with {self._size(right)}"

    def show(self, value: list[Series]) -> str:
        return f"a figure with {self._size(value)}"


def _credit(drawn: Series, wanted: Series, part: Part) -> float:
    if drawn.y.size != wanted.y.size or not np.allclose(
        _spacing(drawn.x), _spacing(wanted.x), atol=1e-3
    ):
        return 0
    if within(drawn.y, wanted.y, part).all():
        return 1 if drawn.is_log or not wanted.is_log else _WRONG_SCALE_CREDIT
    if wanted.is_log and not drawn.is_log:  # The logarithm itself, on an ordinary axis.
        return float(any(within(base**drawn.y, wanted.y, part).all() for base in (np.e, 10.0, 2.0)))
    return 0


def _spacing(x: Any) -> Any:
    """Steps may be counted from 0 or from 1, or in years."""
    return (x - x.min()) / (np.ptp(x) or 1)
