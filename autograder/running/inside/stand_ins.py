"""Stand-ins for what a notebook expects of its surroundings: Otter, Colab, a keyboard, pip."""

import builtins
import getpass
import random
import re
import subprocess
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import matplotlib
import numpy as np

_INSTALL = re.compile(r"\b(pip3?|conda|mamba|apt|apt-get)\b.* install\b")


def _nothing(*args: Any, **kwargs: Any) -> None:
    return None


class Grader:
    """Otter's `Notebook`. A check is a checkpoint; its other methods do nothing."""

    def __init__(self, checkpoint: Callable[[str], None]) -> None:
        self._checkpoint = checkpoint

    def check(self, question: str, global_env: Any = None) -> None:
        self._checkpoint(question)

    check_all = export = to_pdf = run_plugin = add_plugin_files = staticmethod(_nothing)


def install(grader: Grader, skipped: list[str]) -> None:
    _module("otter", Notebook=lambda *args, **kwargs: grader)
    _module("google.colab")
    _module("google.colab.drive", mount=_nothing, flush_and_unmount=_nothing)
    _module("google.colab.files", upload=lambda *args, **kwargs: {}, download=_nothing)
    _module("google.colab.output", clear=_nothing, enable_custom_widget_manager=_nothing)
    builtins.input = getpass.getpass = _no_keyboard
    matplotlib.use = _nothing
    _skip_installs(skipped)
    _seed()


def _module(name: str, **members: Any) -> None:
    module = sys.modules[name] = ModuleType(name)
    vars(module).update(members, __path__=[], __spec__=ModuleSpec(name, None, is_package=True))
    parent, _, child = name.rpartition(".")
    if parent:
        if parent not in sys.modules:
            try:
                __import__(parent)
            except ImportError:
                _module(parent)
        setattr(sys.modules[parent], child, module)


def _no_keyboard(*args: Any, **kwargs: Any) -> str:
    raise EOFError("nobody can type during grading, so put the value in the code, not in input()")


def _skip_installs(skipped: list[str]) -> None:
    """An install through `subprocess` often shares its cell with the imports."""

    def skipping(real: Any, result: Callable[[Any], Any]) -> Any:
        def call(args: Any, *more: Any, **options: Any) -> Any:
            command = " ".join(map(str, args)) if isinstance(args, list | tuple) else str(args)
            if install := _INSTALL.search(command):
                skipped.append(command[install.start() :])
                return result(args)
            return real(args, *more, **options)

        return call

    subprocess.call = skipping(subprocess.call, lambda args: 0)
    subprocess.run = skipping(
        subprocess.run, lambda args: subprocess.CompletedProcess(args, 0, "", "")
    )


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
