"""Run a notebook so that a cell which hangs or crashes costs only itself.

The process is killed and the notebook starts again without that cell. This costs nothing
when all goes well, and leaves no half-finished state behind when it does not.
"""

import errno
import os
import shutil
import tempfile
from collections.abc import Collection
from pathlib import Path

from ..core.answers import Plain, Request
from ..core.limits import MB, Limits
from .comments import without_comments
from .job import Job, Work
from .launcher import Launcher, RunnerFault
from .replay import Exchange, Replay
from .run import Run
from .scratch import remove
from .watch import CRASHED, OUT_OF_TIME, Stop, Watch

_FAULTS_TOLERATED = 2
_RETRIES_AFTER_TIME = 2


def run_notebook(launcher: Launcher, work: Work, requests: list[Request], limits: Limits) -> Run:
    """Raises RunnerFault or OSError if the grader itself fails."""
    lost: dict[int | str, str] = {}
    crashes: set[Stop] = set()
    seconds, faults, overtime = limits.notebook_seconds, 0, 0
    timed_out = False
    while True:
        try:
            watch, stop = _attempt(launcher, work, requests, limits, lost, seconds)
        except RunnerFault:
            faults += 1
            if faults > _FAULTS_TOLERATED or launcher.closed:
                raise
            continue
        if stop is None:
            break
        seconds -= watch.spent
        if stop.reason == CRASHED and stop not in crashes and not overtime:
            crashes.add(stop)  # Once may be the system killing it; twice is the cell.
            continue
        lost.setdefault(stop.step, stop.reason)
        timed_out |= stop.is_timeout
        if seconds <= 0 or overtime:
            # What finished in time runs once more, so that its answers can be read.
            overtime += 1
            if overtime > _RETRIES_AFTER_TIME:
                break
            first = len(work.cells) if watch.cell is None else watch.cell + 1
            lost = dict.fromkeys(range(first, len(work.cells)), OUT_OF_TIME) | lost
            seconds = limits.notebook_seconds + limits.answer_seconds
    run = watch.replies.run()
    if any(f"[Errno {errno.ENOSPC}]" in error.message for error in run.errors):
        _check_room(launcher.scratch_root, limits)
    for step, reason in lost.items():
        if isinstance(step, int):
            run.lost[step] = reason
        else:
            run.answers[step] = {"lost": reason}
    if stop is not None:
        for request in requests:
            run.answers.setdefault(request.name, {"lost": OUT_OF_TIME})
    run.not_enforced, run.timed_out = launcher.not_enforced(), timed_out
    return run


def replay_notebook(
    launcher: Launcher, work: Work, replay: Replay, limits: Limits
) -> dict[str, Plain]:
    """Each part's value in a replay, or why it was lost.

    Raises RunnerFault or OSError if the grader itself fails.
    It is never started again after a hang or a crash: which cell fails is the notebook's to
    choose, and could tell the next attempt what this one learnt.
    """
    exchange = Exchange(replay.requests, replay.right_values, replay.is_new_throughout)
    seconds = limits.notebook_seconds
    requests, lost = replay.requests, replay.lost_cells
    _, stop = _attempt(launcher, work, requests, limits, lost, seconds, replay, exchange)
    unreached: dict[str, Plain] = {r.name: {"lost": stop.reason} for r in requests} if stop else {}
    return unreached | exchange.values


def _check_room(folder: str, limits: Limits) -> None:
    """A cell that failed on a disk that really is full is not the student's fault."""
    if shutil.disk_usage(folder).free < limits.scratch_mb * MB:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), os.path.dirname(folder))


def _attempt(
    launcher: Launcher,
    work: Work,
    requests: list[Request],
    limits: Limits,
    lost: Collection[int | str],
    seconds: float,
    replay: Replay | None = None,
    exchange: Exchange | None = None,
) -> tuple[Watch, Stop | None]:
    process, scratch = launcher.launch("\n".join(map(without_comments, work.cells))), None
    try:
        scratch = tempfile.mkdtemp(dir=launcher.scratch_root)
        folder = os.path.join(scratch, work.folder)
        os.makedirs(folder, exist_ok=True)
        for name, content in work.files.items():
            path = Path(scratch, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        cells = [(index, cell) for index, cell in enumerate(work.cells) if index not in lost]
        wanted = [request for request in requests if request.name not in lost]
        pauses = replay.pauses if replay else []
        is_new = bool(replay and replay.is_new_throughout)
        job = Job(cells, wanted, scratch, folder, limits, pauses, work.is_script, is_new)
        process.send(job.to_line())
        watch = Watch(launcher, process, job, seconds, exchange)
        return watch, watch.follow()
    finally:
        process.close()
        if scratch:
            remove(scratch)
