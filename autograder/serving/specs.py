"""An assignment as its record has it today, for a worker process."""

import contextlib
import functools
from dataclasses import dataclass
from pathlib import Path

from ..core.marking.assignment import Assignment
from ..results.store import Store


@dataclass(frozen=True)
class Specs:
    """Where a worker can load one version of an assignment; small enough to send with each call."""

    folder: Path
    version: str

    def load(self) -> Assignment:
        return _load(self)


@functools.lru_cache(maxsize=32)
def _load(specs: Specs) -> Assignment:
    with contextlib.closing(Store(specs.folder)) as store:
        return store.graded_assignment()
