"""The grader's end of a replay: a second run, in which wrong answers are put right.

The process is not trusted. It is told a part's right value only when it asks, and from then on
nothing that it sends for that part, or for any earlier one, counts.
"""

import base64
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ..core.answers import Plain, Request
from .job import Pause


@dataclass(frozen=True)
class Replay:
    requests: list[Request]  # in the order of the sheet
    pauses: list[Pause]
    right_values: Mapping[str, bytes]  # pickled; they pass to the student's process, never back
    lost_cells: Collection[int]
    is_new_throughout: bool = False  # It has other numbers, so even its first values are news.


class Exchange:
    """`values` holds, for each part, the first value that came while it was still open."""

    def __init__(
        self, requests: Sequence[Request], right_values: Mapping[str, bytes], is_new: bool = False
    ) -> None:
        self._is_new = is_new
        self._ranks = {request.name: rank for rank, request in enumerate(requests)}
        self._untold = dict(right_values)
        self._last_told = -1
        self.values: dict[str, Plain] = {}

    def receive(self, name: str, plain: Plain) -> None:
        # Before anything is told, the run is the first run again, and must not get a second try.
        if self._ranks[name] > self._last_told and (self._is_new or self._last_told >= 0):
            self.values.setdefault(name, plain)

    def tell(self, name: str, reply: object = None) -> bytes:
        """One line for the process; it is empty if the part is not to be replaced."""
        if name not in self._untold:
            return b"\n"
        self._last_told = max(self._last_told, self._ranks[name])
        return base64.b64encode(self._untold.pop(name)) + b"\n"
