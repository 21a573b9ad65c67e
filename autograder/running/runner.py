"""The one way to run notebooks. It imports little, so that the fork server can start early."""

import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..core.answers import Plain, Request
from ..core.limits import Limits
from .forked import ForkLauncher
from .job import Work
from .launcher import Launcher
from .portable import PortableLauncher
from .replay import Replay

if TYPE_CHECKING:
    from .exam import Exam
    from .run import Run


class Runner:
    """Runs notebooks from any thread. Its launcher starts when first needed, or at `start`."""

    def __init__(self, protected: Sequence[Path] = (), portable: bool = False) -> None:
        self.protected = list(protected)
        self.portable = portable or sys.platform != "linux"
        self._launcher: Launcher | None = None
        self._lock = threading.Lock()

    def start(self) -> Launcher:
        with self._lock:
            if self._launcher is None:
                self._launcher = (
                    PortableLauncher() if self.portable else ForkLauncher(self.protected)
                )
            return self._launcher

    def run(self, work: Work, requests: list[Request], limits: Limits) -> "Run":
        from .recovery import run_notebook

        return run_notebook(self.start(), work, requests, limits)

    def replay(self, work: Work, replay: Replay, limits: Limits) -> dict[str, Plain]:
        from .recovery import replay_notebook

        return replay_notebook(self.start(), work, replay, limits)

    def examine(self, work: Work, exam: "Exam", limits: Limits) -> dict[str, dict[str, Any]]:
        from .recovery import examine_notebook

        return examine_notebook(self.start(), work, exam, limits)

    def advice(self) -> list[str]:
        """What the instructor can do about a guard that is missing."""
        exposed = self._launcher.exposed if self._launcher else []
        remedy = "There is no Landlock here, and any user can read {}. Close it with 'chmod o='."
        return [remedy.format(path) for path in dict.fromkeys(exposed)]

    def stop(self) -> None:
        """Make every run under way end soon with RunnerFault."""
        if self._launcher:
            self._launcher.closed = True

    def close(self) -> None:
        if self._launcher:
            self._launcher.close()
