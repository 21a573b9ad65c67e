"""Keep the grader's process running."""

import contextlib
import sys
import threading
from collections.abc import Sequence

from ..core.errors import UsageError, log
from .grader import GraderSettings, grade_until_closed
from .workers import CONTEXT

_RESTART_SECONDS = 2  # so that a lasting fault, such as a full disk, is no busy loop
_CLOSING_SECONDS = 10  # Then it is killed, which loses no receipt.


def _check_isolation(absent: Sequence[str]) -> None:
    if absent:
        raise UsageError(
            f"The server runs students' code only with full isolation, and here it lacks: "
            f"{', '.join(absent)}. Serve from Linux 5.13 or newer, with Landlock and seccomp."
        )


class Supervisor:
    """It starts the grader's process, and starts it again whenever it ends."""

    def __init__(self, settings: GraderSettings) -> None:
        self._settings, self._is_closing = settings, threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._start()

    def _start(self) -> None:
        self._pipe, theirs = CONTEXT.Pipe()
        arguments = theirs, self._settings, log.level
        self._process = CONTEXT.Process(target=grade_until_closed, args=arguments, daemon=True)
        self._process.start()
        theirs.close()
        try:
            _check_isolation(self._pipe.recv())
        except EOFError:
            raise UsageError("The grader's process did not start. Its error is above.") from None

    def begin(self) -> None:
        self._thread.start()

    def _watch(self) -> None:
        while True:
            with contextlib.suppress(EOFError, OSError):
                self._pipe.recv()  # It sends nothing more, so this ends when it does.
            if self._is_closing.wait(_RESTART_SECONDS):
                return
            print("Grading stopped, and starts again. No receipt is lost.", file=sys.stderr)
            self._pipe.close()
            with contextlib.suppress(UsageError):
                self._start()

    def close(self) -> None:
        self._is_closing.set()
        with contextlib.suppress(OSError):
            self._pipe.send("stop")
        self._process.join(_CLOSING_SECONDS)
        self._process.kill()
