"""The fork server: a new interpreter with the libraries loaded, copied for each submission.

It is handed a descriptor for each job and never reads it, so no student's code or answer is
ever in the memory that the next student inherits.
"""

import contextlib
import ctypes
import json
import os
import signal
import socket
import sys
from collections.abc import Callable
from typing import NoReturn

from ..job import Job
from ..scratch import remove
from . import preload, semaphores
from .child import limit_resources, serve
from .confinement import Confinement
from .rehearsal import rehearse
from .shell import Shell

_PR_SET_PDEATHSIG = 1
_LONGEST_MESSAGE = 1 << 16
_WARM_UP_AT = 8  # For fewer notebooks, it takes longer than it saves.
_HUGE_PAGES_AT, _HUGE_PAGES_EVERY = 30, 500  # Again, since libraries may be loaded later.


def main() -> None:
    settings = json.loads(sys.stdin.readline())
    control = socket.socket(fileno=settings["control"])
    children: set[int] = set()
    try:
        shell = Shell.create()
        preload.load(preload.ALWAYS)
        semaphores.install()
        confinement = Confinement(settings["protected"], os.getcwd(), settings["guards"])
        control.send(json.dumps([confinement.guards, confinement.exposed]).encode())
        _answer_requests(control, children, shell, confinement)
    except ConnectionError:
        pass
    finally:
        # Also reached when the grader is killed, since its end of the socket then closes.
        for pid in children:
            with contextlib.suppress(OSError):
                os.killpg(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
        remove(os.getcwd())
    os._exit(0)


def _answer_requests(
    control: socket.socket, children: set[int], shell: Shell, confinement: Confinement
) -> None:
    """A request lists the children that the grader is done with, and may ask for a new one,
    with libraries to load first."""
    libc, server = ctypes.CDLL(None), os.getpid()

    def die_with_the_server() -> None:
        libc.prctl(_PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)
        if os.getppid() != server:
            os._exit(0)

    released: set[int] = set()
    forks = 0
    while True:
        message, descriptors, _, _ = socket.recv_fds(control, _LONGEST_MESSAGE, 1)
        if not message:
            return
        done, libraries = json.loads(message)
        preload.load(libraries)
        pid = 0
        for descriptor in descriptors:
            if (forks := forks + 1) == _WARM_UP_AT:
                shell = rehearse(shell)
            if forks % _HUGE_PAGES_EVERY == _HUGE_PAGES_AT:
                preload.use_huge_pages()
            pid = os.fork()
            if pid == 0:
                die_with_the_server()
                control.close()
                _become_student(descriptor, shell, confinement, die_with_the_server)
            os.close(descriptor)
            children.add(pid)
        control.send(str(pid).encode())
        # Until it is reaped, a child's number cannot pass to a process that the grader might kill.
        released.update(done)
        reaped = {child for child in released if os.waitpid(child, os.WNOHANG)[0]}
        released -= reaped
        children -= reaped


def _become_student(
    descriptor: int, shell: Shell, confinement: Confinement, tie: Callable[[], None]
) -> NoReturn:
    def confine(job: Job) -> None:
        os.setsid()
        if "limits" in confinement.guards:
            limit_resources(job.limits)
        confinement.apply(job.scratch, then=tie)  # A change of user undoes the tie.

    serve(shell, descriptor, descriptor, confine)
