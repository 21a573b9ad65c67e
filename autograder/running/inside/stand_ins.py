"""Stand-ins for what a notebook expects of its surroundings: Otter, a keyboard, a shell."""

import builtins
import getpass
import os
import random
import re
import shlex
import subprocess
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import matplotlib
import numpy as np

from .commands import is_simple

_INSTALL = re.compile(r"\b(pip3?|conda|mamba|apt|apt-get)\b.* install\b")


def _nothing(*args: Any, **kwargs: Any) -> None:
    return None


class Grader:
    """Otter's `Notebook`. A check is a checkpoint; its other methods do nothing."""

    def __init__(self, checkpoint: Callable[[str], None]) -> None:
        self._checkpoint = checkpoint

    def check(self, question: str = "", *more: Any, **options: Any) -> None:
        self._checkpoint(question)

    check_all = connect = export = to_pdf = run_plugin = add_plugin_files = staticmethod(_nothing)


def install(grader: Grader, run_command: Callable[[str], str | None]) -> None:
    """`run_command` does a simple shell command, and returns None for one that it skips."""

    def notebook(*args: Any, **kwargs: Any) -> Grader:
        return grader

    vars(notebook)["_grading_mode"] = True  # The handout then leaves its own checker packed.
    otter = sys.modules["otter"] = ModuleType("otter")
    vars(otter).update(Notebook=notebook, __path__=[], __spec__=ModuleSpec("otter", None))
    builtins.input = getpass.getpass = _no_keyboard
    _name_the_user()
    matplotlib.use = _nothing
    _route_commands(run_command)
    _seed()


def _name_the_user() -> None:
    """The system's list of users cannot be read."""
    os.getlogin = getpass.getuser
    if sys.platform != "win32":
        import pwd

        entry = (getpass.getuser(), "x", os.getuid(), os.getgid(), "", os.environ["HOME"], "")
        pwd.getpwuid = lambda uid: pwd.struct_passwd(entry)


def _no_keyboard(*args: Any, **kwargs: Any) -> str:
    raise EOFError("nobody can type during grading, so put the value in the code, not in input()")


def _route_commands(run_command: Callable[[str], str | None]) -> None:
    """An install, or a `mkdir`, through `subprocess` often shares its cell with real work."""

    def routing(real: Any, result: Callable[[Any, Any], Any]) -> Any:
        def call(args: Any, *more: Any, **options: Any) -> Any:
            command = shlex.join(map(str, args)) if isinstance(args, list | tuple) else str(args)
            install = _INSTALL.search(command)
            if not (install or is_simple(command)) or options.get("cwd"):
                return real(args, *more, **options)
            printed = run_command(command[install.start() if install else 0 :]) or ""
            is_text = any(options.get(name) for name in ("text", "universal_newlines", "encoding"))
            return result(args, printed if is_text else printed.encode())

        return call

    subprocess.call = routing(subprocess.call, lambda args, printed: 0)
    subprocess.run = routing(
        subprocess.run, lambda args, out: subprocess.CompletedProcess(args, 0, out, out[:0])
    )

    def system(command: Any) -> int:
        run_command(str(command))
        return 0

    os.system = system


def _seed() -> None:
    """Unseeded generators, new ones included, give the same numbers in every run."""
    seeds = random.Random(0)
    random.seed(0)
    np.random.seed(0)
    setattr(np.random.bit_generator, "randbits", seeds.getrandbits)  # noqa: B010
    seed = random.Random.seed

    def seed_repeatably(self: Any, a: Any = None, version: int = 2) -> None:
        seed(self, seeds.getrandbits(64) if a is None else a, version)

    setattr(random.Random, "seed", seed_repeatably)  # noqa: B010
    random.seed = lambda a=None, version=2: seed_repeatably(vars(random)["_inst"], a, version)
    if sympy_random := sys.modules.get("sympy.core.random"):
        sympy_random.seed(0)
