"""All that one run of `grade` is told. It imports nothing heavy."""

import contextlib
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError, suggest
from ..core.limits import DEFAULT_LIMITS, Limits

COUNTS = ("latest", "best")
CLEARABLE = "due grace late-penalty late-cap lms-zone extension roster course commit-times".split()
# Given the number of submissions, a context whose value is called as each is finished.
Progress = Callable[[int], contextlib.AbstractContextManager[Callable[[], None]]]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class GradeOptions:
    """Each is the command's option of the same name. A setting that is None stays as it is."""

    target: str
    paths: Sequence[Path]
    out: Path
    course: Path | None = None
    as_released: bool = False
    add: bool = False
    rerun: bool = False
    jobs: int = field(default_factory=cores)
    limits: Limits = DEFAULT_LIMITS
    show_answers: bool = False
    require_isolation: bool = False
    portable: bool = False
    junit: Path | None = None
    roster: Path | None = None
    encoding: str | None = None
    match: Mapping[str, str] = field(default_factory=dict)
    due: str | None = None
    grace: float | None = None
    late_penalty: float | None = None
    late_cap: float | None = None
    extension: Mapping[str, str] = field(default_factory=dict)
    lms_zone: str | None = None
    commit_times: bool = False
    count: str | None = None
    clear: Sequence[str] = ()
    may_be_empty: bool = False  # for the course server, whose records begin with nobody

    def __post_init__(self) -> None:
        ranges = {
            "jobs": (1, 10**4),
            "grace": (0, 10**6),
            "late_penalty": (0, 100),
            "late_cap": (0, 100),
        }
        for name, (least, most) in ranges.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                raise UsageError(f"--{name.replace('_', '-')} must be from {least} to {most}.")
        if self.count not in (None, *COUNTS):
            raise UsageError(f"--count must be {' or '.join(COUNTS)}.")
        for name in set(self.clear) - set(CLEARABLE):
            raise UsageError(f"--clear cannot name '{name}'. {suggest(name, CLEARABLE)}")
        if self.roster and not self.roster.exists():
            raise UsageError(f"The roster {self.roster} does not exist. Check its path.")

    @property
    def private_paths(self) -> list[Path]:
        """What no notebook may read."""
        named = [*self.paths, self.out, Path(self.target), self.course, self.roster, Path.cwd()]
        return [path for path in named if path]
