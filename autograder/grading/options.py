"""All that one run of `grade` is told. It imports nothing heavy."""

import contextlib
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits

CHANGES_FILE = "changes.txt"
# Given the number of submissions, a context whose value is called as each is finished.
Progress = Callable[[int], contextlib.AbstractContextManager[Callable[[], None]]]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class GradeOptions:
    """Each is the command's option of the same name."""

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
    grace: float = 0
    late_penalty: float = 0
    late_cap: float = 100
    extension: Mapping[str, str] = field(default_factory=dict)
    lms_zone: str | None = None
    commit_times: bool = False

    def __post_init__(self) -> None:
        ranges = {
            "jobs": (1, 10**4),
            "grace": (0, 10**6),
            "late_penalty": (0, 100),
            "late_cap": (0, 100),
        }
        for name, (least, most) in ranges.items():
            if not least <= getattr(self, name) <= most:
                raise UsageError(f"--{name.replace('_', '-')} must be from {least} to {most}.")
        if not self.paths:
            raise UsageError("No submission was named. Name notebooks, or a folder or zip of them.")
        if self.roster and not self.roster.exists():
            raise UsageError(f"The roster {self.roster} does not exist. Check its path.")

    @property
    def private_paths(self) -> list[Path]:
        """What no notebook may read."""
        named = [*self.paths, self.out, Path(self.target), self.course, self.roster, Path.cwd()]
        return [path for path in named if path]
