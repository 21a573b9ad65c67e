"""Run a notebook so that a cell which hangs or crashes costs only itself.

The process is killed and the notebook starts again without that cell. This costs nothing
when all goes well, and leaves no half-finished state behind when it does not.
"""

import contextlib
import errno
import functools
import os
import shutil
import tempfile
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from ..core.answers import Plain, Request
from ..core.limits import MB, Limits
from .compiled import cell_of
from .exam import Exam, Examiner, Outcome
from .job import Job, Work
from .launcher import Launcher, Process, RunnerFault
from .replay import Exchange, Replay
from .replies import Partner
from .run import Run
from .scratch import remove
from .watch import CRASHED, OUT_OF_TIME, Stop, Watch

_FAULTS_TOLERATED = 2
_RETRIES_AFTER_TIME = 2
_LEAST_ATTEMPT_SECONDS = 5  # that an exam is charged for starting again, which bounds how often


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
    more = {"pauses": replay.pauses, "reports_at_once": replay.is_new_throughout}
    _, stop = _attempt(launcher, work, requests, limits, lost, seconds, exchange, **more)
    unreached: dict[str, Plain] = {r.name: {"lost": stop.reason} for r in requests} if stop else {}
    return unreached | exchange.values


def examine_notebook(
    launcher: Launcher, work: Work, exam: Exam, limits: Limits
) -> dict[str, Outcome]:
    """Each test's outcome. One that hangs or crashes is left out, and the exam starts again.

    Raises RunnerFault or OSError if the grader itself fails.
    """
    lost: dict[int | str, str] = dict.fromkeys(exam.lost_cells, "")
    outcomes, seconds = dict[str, Outcome](), limits.notebook_seconds
    while seconds > 0:
        sittings = [sitting for sitting in exam.sittings if sitting.name not in lost]
        # As for a function's trials, a test has the time of a cell.
        requests = [Request(s.name, "", trials=[[]]) for s in sittings]
        stands = [(sitting.cell, sitting.name) for sitting in sittings]
        with contextlib.ExitStack() as stack:
            start = functools.partial(_start_tester, launcher, stack, exam, work.folder, limits)
            examiner = stack.enter_context(contextlib.closing(Examiner(sittings, start, limits)))
            watch, stop = _attempt(
                launcher, work, requests, limits, lost, seconds, examiner, stands=stands
            )
        outcomes = examiner.outcomes | outcomes  # A test is not given a second try.
        if stop is None:
            break
        lost[stop.step] = stop.reason
        seconds -= max(watch.spent, _LEAST_ATTEMPT_SECONDS)
    return {s.name: {"lost": lost.get(s.name, OUT_OF_TIME)} for s in exam.sittings} | outcomes


def _start_tester(
    launcher: Launcher, stack: contextlib.ExitStack, exam: Exam, folder: str, limits: Limits
) -> Process:
    tests = [sitting.test for sitting in exam.sittings if sitting.test]
    code = "\n".join(f"{test['setup']}\n{test['code']}" for test in tests)
    scratch = stack.enter_context(_scratch_with(launcher, exam.files, folder))
    process, place = launcher.launch(code), os.path.join(scratch, folder)
    process.send(Job([], [], scratch, place, limits, is_tester=True).to_bytes())
    return process


@contextlib.contextmanager
def _scratch_with(launcher: Launcher, files: Mapping[str, bytes], folder: str) -> Iterator[str]:
    scratch = tempfile.mkdtemp(dir=launcher.scratch_root)
    try:
        os.makedirs(os.path.join(scratch, folder), exist_ok=True)
        for name, content in files.items():
            path = Path(scratch, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        yield scratch
    finally:
        remove(scratch)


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
    partner: Partner | None = None,
    **more: Any,
) -> tuple[Watch, Stop | None]:
    """`more` are further fields of the job."""
    with contextlib.ExitStack() as stack:
        scratch = stack.enter_context(_scratch_with(launcher, work.files, work.folder))
        process = launcher.launch("\n".join(cell_of(source).code for source in work.cells))
        stack.callback(process.close)
        cells = [(index, cell) for index, cell in enumerate(work.cells) if index not in lost]
        wanted = [request for request in requests if request.name not in lost]
        folder = os.path.join(scratch, work.folder)
        more |= {"is_script": work.is_script, "compiled": work.compiled}
        job = Job(cells, wanted, scratch, folder, limits, **more)
        process.send(job.to_bytes())
        watch = Watch(launcher, process, job, seconds, partner)
        return watch, watch.follow()
