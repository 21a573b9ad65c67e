"""Foresee that a search for variants will run out of distinct answers."""

import math

_FIRST_REVIEW = 512  # draws
_CROWDED = 1 / 4  # the share of draws with new answers, below which the search is slowing for good
_SPENT = 1 / 600  # the share at which next to nothing is left to find


class Crowding:
    """As answers fill their range, each doubling of the search finds about as many as the last,
    and halves the share of draws that are new. So a short search bounds what a long one finds.
    """

    def __init__(self) -> None:
        self._draws = self._new = self._found = 0
        self.most: float = math.inf  # a generous estimate of how many variants there are

    def note(self, is_new: bool, found: int) -> None:
        """Count one draw whose answers were compared with those of the `found` variants."""
        self._draws += 1
        self._new += is_new
        if self._draws.bit_count() > 1:
            return
        share, gain = self._new / (self._draws / 2), found - self._found
        if self._draws >= _FIRST_REVIEW and share < _CROWDED:
            doublings = math.log2(max(share / _SPENT, 2))
            self.most = found + math.ceil((gain + math.sqrt(gain) + 1) * doublings)
        self._new, self._found = 0, found
