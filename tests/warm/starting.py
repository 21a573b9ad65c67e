"""A `python` that starts this package's three programs with their libraries already loaded."""

import atexit
import functools
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from autograder.release.outputs import SHELL, SHELL_VARIABLES
from autograder.running import launcher

HERE = Path(__file__).resolve().parent
PYTHON = sys.executable
MARKS = {
    "command": str(Path(PYTHON).with_name("autograder")),
    "fork_server": ".inside.fork_server import",
    "output_shell": str(SHELL),
}


@functools.cache
def warm_python():
    """Its path. It forks a program only if the environment is as it was at the first call."""
    if sys.platform != "linux":
        return PYTHON
    folder = Path(tempfile.mkdtemp(prefix="warm-"))
    atexit.register(shutil.rmtree, folder)
    script, client = folder / "python", (HERE / "client.py").read_text()
    script.write_text(f"#!{PYTHON} -IS\n{client}\nmain({str(folder)!r}, {MARKS!r})\n")
    script.chmod(0o755)
    _start_server("command", script, os.environ)
    _start_server("fork_server", script, launcher.environment(str(folder)))
    _start_server("output_shell", script, os.environ | SHELL_VARIABLES)
    return str(script)


def _start_server(name, script, environment):
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as listener:
        listener.bind(str(script.with_name(name)))
        listener.listen()
        server = subprocess.Popen(
            [PYTHON, HERE / "server.py", name, str(listener.fileno()), script],
            cwd=script.parent,
            env=environment,
            pass_fds=[listener.fileno()],
            # Pipes, since Python's streams remember what kind of file they began with.
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
    atexit.register(server.communicate)
