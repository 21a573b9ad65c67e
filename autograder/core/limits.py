"""What one item may cost. The defaults lie above what real classes bring."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from .errors import UsageError, suggest

MB = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    """docs/isolation.md says what each one bounds."""

    cell_seconds: float = 30
    notebook_seconds: float = 300
    answer_seconds: float = 5
    memory_mb: float = 1024
    scratch_mb: float = 200
    threads: float = 128
    notebook_mb: float = 50
    submission_mb: float = 100
    submission_files: float = 2000
    archive_mb: float = 20_000
    archive_entries: float = 200_000
    nesting: float = 100
    spec_nodes: float = 100_000
    answer_values: float = 50_000
    exponent: float = 10_000


DEFAULT_LIMITS = Limits()
OF_A_KEY = ("answer_values", "nesting", "exponent")  # A release stores these.


def limits_from(changes: Mapping[str, float]) -> Limits:
    """The defaults, but for these. Raises UsageError for an unknown name or an unusable number."""
    for name, number in changes.items():
        if name not in vars(DEFAULT_LIMITS):
            raise UsageError(f"no limit is named '{name}'. {suggest(name, vars(DEFAULT_LIMITS))}")
        if not 0 < number < math.inf:
            raise UsageError(f"the limit '{name}' needs a finite number above 0.")
    return Limits(**changes)
