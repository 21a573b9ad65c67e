"""IPython with no screen: the same semantics, and none of the cost of formatting output."""

import contextlib
import re
import sys
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

# What only a shell that has seen every cell can supply: earlier results, and future features.
USES_HISTORY = re.compile(r"\b(Out\[|In\[|__future__|_\d+\b|_{1,3}\b(?! in | *[,=]))")


class _SilentHook(DisplayHook):
    def __call__(self, result: Any = None) -> None:
        if result is not None:
            self.update_user_ns(result)  # `_` still holds the last result.


class Shell(InteractiveShell):
    """After a cell, `failure` is the error that it showed, and `skipped` what was not run."""

    failure: BaseException | None = None
    skipped: list[str]

    @classmethod
    def create(cls) -> "Shell":
        config = Config()
        config.HistoryManager.enabled = False
        shell = cls.instance(config=config, displayhook_class=_SilentHook)
        shell.skipped = []
        vars(shell.display_formatter)["format"] = lambda *args, **kwargs: ({}, {})
        for name in ("pip", "conda", "mamba", "micromamba", "uv"):
            shell.register_magic_function(shell._skipping(f"%{name}"), "line", name)
        for name in ("bash", "sh", "script"):
            shell.register_magic_function(shell._skipping(f"%%{name}"), "cell", name)
        shell.register_magic_function(lambda line: None, "line", "matplotlib")
        return shell

    def run_student_cell(self, source: str, keep_history: bool) -> None:
        """Plain Python means the same without IPython's machinery, which takes longer than most
        cells do. A line with neither `=` nor `(` may be a magic written without its `%`."""
        code = None
        if not keep_history and ("=" in source or "(" in source):
            with contextlib.suppress(Exception):
                code = compile(source, self.compile.cache(source), "exec", dont_inherit=True)
        if code is None:
            self.run_cell(source, store_history=keep_history)
            return
        try:
            exec(code, self.user_ns)
        except BaseException as error:
            self.failure = error

    def _skipping(self, magic: str) -> Any:
        return lambda line, cell=None: self.skipped.append(f"{magic} {line}".strip())

    def system(self, cmd: str) -> None:
        self.skipped.append(f"!{cmd}")

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> Any:
        self.system(cmd)
        return SList()

    def showtraceback(self, exc_tuple: Any = None, *args: Any, **kwargs: Any) -> None:
        self.failure = (exc_tuple or sys.exc_info())[1]

    def showsyntaxerror(self, *args: Any, **kwargs: Any) -> None:
        self.showtraceback()

    def showindentationerror(self) -> None:
        self.showtraceback()

    def ask_exit(self) -> None:
        raise SystemExit("exit() was called")

    def enable_gui(self, gui: Any = None) -> None:
        """There is no event loop to start."""

    def enable_matplotlib(self, gui: Any = None) -> Any:
        return None, "agg"

    def init_virtualenv(self) -> None:
        """The grader has already chosen the import path."""

    def _tee(self, channel: Any) -> Any:
        """IPython 9 would keep a copy of everything that is printed."""
        return contextlib.nullcontext()
