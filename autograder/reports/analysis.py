"""What a class's answers say about each part, gathered one result at a time."""

import math
from collections import Counter
from dataclasses import dataclass, field

from ..results.record import PartResult

_FEWEST_FOR_A_CORRELATION = 5


@dataclass
class PartFigures:
    statuses: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[str] = field(default_factory=Counter)
    max_score: float | None = None  # as it counts, so 0 once the part is dropped
    # The count, and the sums of x, y, x², y² and xy: x is this part's share, y the other parts'.
    _sums: list[float] = field(default_factory=lambda: [0.0] * 6)

    def add(self, part: PartResult, total: float) -> None:
        self.statuses[part.status] += 1
        self.max_score = part.max_score
        if part.mistake:
            self.mistakes[part.mistake] += 1
        if part.score is not None and part.max_score:
            x, y = part.score / part.max_score, total - part.score
            self._sums = [
                a + b for a, b in zip(self._sums, (1, x, y, x * x, y * y, x * y), strict=True)
            ]

    @property
    def mean(self) -> float | None:
        """The mean share of the points. The lower it is, the harder the part."""
        return self._sums[1] / self._sums[0] if self._sums[0] else None

    @property
    def discrimination(self) -> float | None:
        """The correlation between this part and the rest of the score."""
        n, x, y, xx, yy, xy = self._sums
        spreads = n * xx - x * x, n * yy - y * y
        if n < _FEWEST_FOR_A_CORRELATION or min(spreads) < 1e-6 * n:
            return None
        return (n * xy - x * y) / math.sqrt(math.prod(spreads))
