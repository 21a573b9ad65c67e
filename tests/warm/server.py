"""A script that loads one program's libraries, and then runs it in a fork for each client."""

import contextlib
import fcntl
import gc
import importlib
import marshal
import os
import pkgutil
import select
import signal
import socket
import sys
import tempfile
import types

# No library reads these as it is imported. With any other difference, a new Python must start.
READ_LATER = ("HOME", "USERPROFILE", "TMPDIR", "IPYTHONDIR", "PYTEST_", "GITHUB_")


def load_command():
    os.environ["MPLBACKEND"] = "agg"  # as `main` does before it imports anything
    import autograder

    for module in pkgutil.walk_packages(autograder.__path__, "autograder."):
        if not any(word in module.name for word in ("__main__", ".inside", "pytest", "_shell")):
            importlib.import_module(module.name)
    load("sympy", "scipy.linalg", "scipy.optimize")
    sys.modules["autograder.release.checker_copy"].travelling_code()


def load_fork_server():
    load("autograder.running.inside.fork_server")
    load(*sys.modules["autograder.running.inside.preload"].ALWAYS)


def load_output_shell():
    load("IPython.core.interactiveshell", "numpy", "sympy", "matplotlib.pyplot")


def load(*names):
    for name in names:
        importlib.import_module(name)


def at_start(environment):
    return {name: value for name, value in environment.items() if not name.startswith(READ_LATER)}


def serve(listener, environment):
    """It returns only in a fork, with a request. The server ends when its input is closed."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as client:
            if os.fork():
                continue
            listener.close()
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            message, descriptors, _, _ = socket.recv_fds(client, 1 << 18, 64)
            request = marshal.loads(message)
            if at_start(request[2]) != environment:
                os._exit(0)
            client.send(b"taken")
            if not (pid := os.fork()):
                return descriptors, *request
            for descriptor in descriptors:
                os.close(descriptor)
            watch(pid, client)
    os._exit(0)


def watch(pid, client):
    """Tell the client how the program ended, or kill the program if the client ends first."""
    woken, waker = socket.socketpair()
    waker.setblocking(False)
    signal.set_wakeup_fd(waker.fileno())
    signal.signal(signal.SIGCHLD, lambda *_: None)
    while not (ended := os.waitpid(pid, os.WNOHANG))[0]:
        if client in select.select([client, woken], [], [])[0]:
            os.kill(pid, signal.SIGKILL)
            ended = os.waitpid(pid, 0)
            break
        woken.recv(64)
    with contextlib.suppress(OSError):
        client.send(str(os.waitstatus_to_exitcode(ended[1])).encode())
    os._exit(0)


def become(descriptors, arguments, folder, environment, umask, numbers):
    """Take the client's place, and run its program as Python would."""
    os.setsid()
    out_of_the_way = [fcntl.fcntl(d, fcntl.F_DUPFD, max(numbers) + 1) for d in descriptors]
    for descriptor in descriptors:
        os.close(descriptor)
    for descriptor, number in zip(out_of_the_way, numbers, strict=True):
        os.dup2(descriptor, number)
        os.close(descriptor)
    os.chdir(folder)
    os.umask(umask)
    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    if random := sys.modules.get("numpy.random"):
        random.seed()
    program = sys.modules["__main__"] = types.ModuleType("__main__")
    if arguments[0] == "-c":
        source, sys.argv, sys.path[0] = arguments[1], ["-c", *arguments[2:]], ""
    else:
        with open(arguments[0], encoding="utf-8") as file:
            source, sys.argv, sys.path[0] = file.read(), arguments, os.path.dirname(arguments[0])
        program.__file__ = arguments[0]
    exec(compile(source, sys.argv[0], "exec"), vars(program))


def main(name, listener, stand_in):
    environment = at_start(os.environ)
    gc.disable()
    globals()[f"load_{name}"]()
    gc.freeze()
    gc.enable()
    if name == "command":
        sys.executable = stand_in  # The processes that it starts are then forks too.
    become(*serve(socket.socket(fileno=int(listener)), environment))


if __name__ == "__main__":
    main(*sys.argv[1:])
