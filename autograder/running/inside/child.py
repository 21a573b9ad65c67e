"""The life of a student's process: take the job, give up every right, run it."""

import contextlib
import os
import pickle
import sys
import tempfile
import traceback
from collections.abc import Callable
from typing import NoReturn

from ...core.limits import MB, Limits
from ..job import Job
from .cells import CellRunner
from .channel import Channel
from .shell import Shell
from .tester import Tester

_OPEN_FILES = 256


def serve(shell: Shell, jobs: int, replies: int, confine: Callable[[Job], None]) -> NoReturn:
    """No cell runs unless `confine` has returned. It ends the process, whatever happens."""
    channel = Channel(jobs, replies)
    try:
        try:
            with open(jobs, "rb", closefd=False) as file:
                job: Job = pickle.load(file)
            _move_into(job)
            confine(job)
            cells = Tester(shell, channel) if job.is_tester else CellRunner(shell, job, channel)
            if isinstance(cells, CellRunner):
                cells.take_over()
        except BaseException:
            channel.send("fault", traceback.format_exc())
            raise
        cells.run()
        os.close(replies)  # At once: the system takes milliseconds to dismantle a process.
    finally:
        os._exit(0)


def _move_into(job: Job) -> None:
    os.chdir(job.folder)
    tempfile.tempdir = job.scratch
    os.environ.update(
        dict.fromkeys(
            ["HOME", "TMPDIR", "TEMP", "TMP", "IPYTHONDIR", "NUMBA_CACHE_DIR"], job.scratch
        )
    )
    sys.path.insert(0, "")
    sys.dont_write_bytecode = True
    # Prints go nowhere: they can neither fill anything nor be taken for a result.
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(null, descriptor)
    os.close(null)


def limit_resources(limits: Limits) -> None:
    """Hard limits too, so that they cannot be raised. Memory is counted beyond the libraries'."""
    if sys.platform == "win32":
        return
    import resource

    wanted = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_NOFILE: _OPEN_FILES,
        resource.RLIMIT_FSIZE: int(limits.scratch_mb * MB),
    }
    with contextlib.suppress(OSError), open("/proc/self/statm", "rb") as statm:
        libraries = int(statm.read().split()[0]) * resource.getpagesize()
        wanted[resource.RLIMIT_AS] = libraries + int(limits.memory_mb * MB)
    for which, limit in wanted.items():
        hard = resource.getrlimit(which)[1]
        allowed = limit if hard == resource.RLIM_INFINITY else min(limit, hard)
        resource.setrlimit(which, (allowed, allowed))


def main() -> NoReturn:
    """The portable runner: a new interpreter, with job and replies on its standard streams."""
    jobs, replies = os.dup(0), os.dup(1)
    serve(Shell.create(), jobs, replies, lambda job: limit_resources(job.limits))
