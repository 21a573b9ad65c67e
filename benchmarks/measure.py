"""Time a command on chosen cores, and watch its memory."""

import contextlib
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass

import psutil


@dataclass
class Measured:
    seconds: float
    output: str
    total_mb: float = 0  # all of its processes, shared pages counted once, sampled twice a second


def measure(command, cores, cwd=None, memory=False) -> Measured:
    """Adding up the `memory` of all processes slows them a little."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    measured = Measured(0, "")
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=cwd,
            stdout=output,
            stderr=errors,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        while memory and process.poll() is None:
            with contextlib.suppress(psutil.Error, subprocess.TimeoutExpired):
                measured.total_mb = max(measured.total_mb, total_mb(psutil.Process(process.pid)))
                process.wait(0.5)
        process.wait()
        measured.seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"{command} failed:\n{errors.read()}")
        measured.output = output.read()
    return measured


def total_mb(parent) -> float:
    total = 0
    for process in [parent, *parent.children(recursive=True)]:
        with contextlib.suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 2**20
