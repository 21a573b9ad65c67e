"""Run one job's cells top to bottom, reporting as `running.job` describes."""

import json
import os
import re
import sys
import traceback
from typing import Any

import numpy as np

from ...answers import Request, is_missing
from ...answers.capture import capture
from ..job import Job
from ..scratch import is_overfull
from . import backend, stand_ins
from .shell import USES_HISTORY, Shell

_USES_GRADER = re.compile(r"\bgrader\s*\.\s*(check|check_all|export|to_pdf)\s*\(")
_MOST_NAMES = 2000
_INERT = (type(None), type(...), bool, int, float, complex, str, np.float64, np.complex128)


class Channel:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self._waiting: list[str] = []

    def queue(self, *message: Any) -> None:
        self._waiting.append(json.dumps(message))

    def send(self, *message: Any) -> None:
        self.queue(*message)
        # The opening line break ends whatever a student's code left on the descriptor.
        data = "\n".join(["", *self._waiting, ""]).encode()
        self._waiting.clear()
        while data:
            data = data[os.write(self._descriptor, data) :]


class CellRunner:
    def __init__(self, shell: Shell, job: Job, channel: Channel) -> None:
        self._shell, self._job, self._channel = shell, job, channel
        self._grader = stand_ins.Grader(self._checkpoint)
        self._settled: dict[str, str] = {}  # as text, in which NaN equals itself
        self._uses_history = any(USES_HISTORY.search(source) for _, source in job.cells)
        self._recursion_limit = sys.getrecursionlimit()
        self._pid = os.getpid()
        stand_ins.install(self._grader, shell.skipped)

    def run(self) -> None:
        initial = set(self._shell.user_ns)
        for index, source in self._job.cells:
            self._channel.send("cell", index)
            if exhausted := self._run_cell(index, source):
                self._channel.send("exhausted", exhausted)
                return
        for request in self._job.requests:
            # Numbers are read again to notice a change; calls and figures cost too much for that.
            if request.name not in self._settled or (
                request.form == "numeric" and not request.trials
            ):
                self._read(request, "end")
        names = [name for name in self._shell.user_ns if isinstance(name, str)]
        defined = [name[:100] for name in names if name not in initial and name[:1] != "_"]
        self._channel.send("done", defined[:_MOST_NAMES])

    def _run_cell(self, index: int, source: str) -> str | None:
        shell = self._shell
        shell.failure = None
        if _USES_GRADER.search(source):
            shell.user_ns["grader"] = self._grader
        # Leading blank lines are dropped, as IPython does, and added back to line numbers.
        shell.run_student_cell(re.sub(r"\A\s*\n", "", source), self._uses_history)
        sys.setrecursionlimit(max(sys.getrecursionlimit(), self._recursion_limit))
        if os.getpid() != self._pid:
            os._exit(0)  # A copy that the cell forked must not report as well.
        backend.show()
        for command in shell.skipped[:10]:
            self._channel.queue("skipped", command[:200])
        shell.skipped.clear()
        if isinstance(shell.failure, MemoryError):
            return "memory"
        if shell.failure is not None:
            self._channel.queue("error", {"cell": index, **self._describe(shell.failure, source)})
        return "disk" if is_overfull(self._job.scratch, self._job.limits) else None

    def _describe(self, error: BaseException, source: str) -> dict[str, Any]:
        try:
            message = str(error.msg if isinstance(error, SyntaxError) else error)[:300]
        except Exception:
            message = ""
        # Paths and addresses differ from run to run, and results must not.
        message = re.sub(r" at 0x[0-9a-f]+", "", message.replace(self._job.scratch, "."))
        name = getattr(error, "name", None) if isinstance(error, NameError | ImportError) else None
        return {
            "line": _line_in_cell(error, source),
            "type": type(error).__name__[:100],
            "message": message,
            "name": name[:100] if isinstance(name, str) else None,
        }

    def _checkpoint(self, exercise: str) -> None:
        for request in self._job.requests:
            if request.exercise == exercise:
                self._read(request, "check")

    def _read(self, request: Request, when: str) -> None:
        value = self._shell.user_ns.get(request.name)
        announced = not _is_inert(value)
        if announced:
            self._channel.send("reading", request.name)
        plain = capture(value, request, self._job.limits)
        if not is_missing(plain) and repr(plain) != self._settled.get(request.name):
            self._settled[request.name] = repr(plain)
            self._channel.queue("value", request.name, when, plain)
        if announced:
            self._channel.send("reading", None)


def _is_inert(value: Any, depth: int = 0) -> bool:
    """Reading it runs none of the student's code, so it cannot hang."""
    if type(value) in (list, tuple):
        return depth < 2 and len(value) < 100 and all(_is_inert(item, depth + 1) for item in value)
    return type(value) in _INERT or (type(value) is np.ndarray and value.dtype.kind in "ifc")


def _line_in_cell(error: BaseException, source: str) -> int | None:
    line = error.lineno if isinstance(error, SyntaxError) else None
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename.startswith("<ipython-input"):
            line = number
            break
    if not isinstance(line, int) or source.lstrip().startswith("%%"):
        return None
    return line + source[: len(source) - len(source.lstrip())].count("\n")
