"""Run one job's cells top to bottom, reporting as `running.job` describes."""

import asyncio
import os
import re
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from ..compiled import as_run, unpacked
from ..job import Job
from ..scratch import is_overfull
from . import backend, stand_ins
from .channel import Channel
from .colab import Colab
from .examined import Examined
from .observer import FirstRun, Observer
from .replaying import Replaying
from .shell import Shell

_USES_GRADER = re.compile(r"\bgrader\s*\.\s*(check|check_all|connect|export|to_pdf)\s*\(")
_MAY_NEED_A_LOOP = re.compile(r"async|await|tornado|anyio")
_MOST_NAMES = 2000


class CellRunner:
    """A cell that raises does not stop the next; one that uses up memory or disk ends the job."""

    def __init__(self, shell: Shell, job: Job, channel: Channel) -> None:
        self._shell, self._job, self._channel = shell, job, channel
        watching = Replaying if job.pauses else FirstRun
        self._observer: Observer = (
            Examined(shell, job, channel) if job.stands else watching(shell.user_ns, job, channel)
        )
        shell.around_statement = self._observer.statement
        self._grader = stand_ins.Grader(self._observer.check)
        self._recursion_limit = sys.getrecursionlimit()
        self._pid = os.getpid()
        self._colab = Colab()
        shell.scratch, shell.home_dir = job.scratch, job.scratch
        shell.user_ns["_dh"][:] = [Path.cwd()]
        backend.keeps_figures = lambda: shell.keeps_figures
        shell.on_display = self._observer.shown.notice
        self._code = {i: unpacked(source, job.compiled.get(i, b"")) for i, source in job.cells}

    def take_over(self) -> None:
        """Make the changes to the whole process, which cannot be undone."""
        shell, job = self._shell, self._job
        code = "\n".join(code for code, _ in self._code.values())
        stand_ins.install(self._grader, shell.run_command)
        if "numba" not in code:  # It compiles only the real `print`.
            self._observer.shown.watch_prints()
        # Only a notebook that may notice a running loop pays for one.
        if _MAY_NEED_A_LOOP.search(code) and not (job.is_script and "asyncio.run(" in code):
            shell.loop = asyncio.new_event_loop()
            asyncio.set_event_loop(shell.loop)

    def run(self) -> None:
        initial = set(self._shell.user_ns)
        for index, source in self._job.cells:
            self._channel.send("cell", index)
            if exhausted := self._run_cell(index, source):
                self._channel.send("exhausted", exhausted)
                return
        names = [
            name
            for name, value in list(self._shell.user_ns.items())
            if isinstance(name, str) and type(value) is not ModuleType
        ]
        defined = [name[:100] for name in names if name not in initial and name[:1] != "_"]
        self._observer.finish()
        self._channel.send("done", defined[:_MOST_NAMES])

    def _run_cell(self, index: int, source: str) -> str | None:
        shell, (code, statements) = self._shell, self._code[index]
        shell.failure = None
        if _USES_GRADER.search(code):
            shell.user_ns["grader"] = self._grader
        self._observer.begin_cell(index)
        self._colab.begin_cell(code)
        shell.run_student_cell(as_run(source), code, statements)
        sys.setrecursionlimit(max(sys.getrecursionlimit(), self._recursion_limit))
        if os.getpid() != self._pid:
            os._exit(0)  # A copy that the cell forked must not report as well.
        if isinstance(shell.failure, MemoryError):
            return "memory"
        self._observer.end_cell()
        backend.show()
        for command in shell.skipped[:10]:
            self._channel.queue("skipped", command[:200])
        shell.skipped.clear()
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
            "type": _type_name(error)[:100],
            "message": message,
            "name": name[:100] if isinstance(name, str) else None,
        }


def _type_name(error: BaseException) -> str:
    """Python 3.13 has a private type for an unclosed bracket."""
    name = type(error).__name__
    return "SyntaxError" if isinstance(error, SyntaxError) and name.startswith("_") else name


def _line_in_cell(error: BaseException, source: str) -> int | None:
    line = error.lineno if isinstance(error, SyntaxError) else None
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename.startswith("<ipython-input"):
            line = number
            break
    if not isinstance(line, int) or source.lstrip().startswith("%%"):
        return None
    # `as_run` dropped the leading blank lines.
    return line + source[: len(source) - len(source.lstrip())].count("\n")
