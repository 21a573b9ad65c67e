"""IPython with no screen: the same semantics, and none of the cost of formatting output."""

import ast
import contextlib
import sys
from collections.abc import Callable
from types import CodeType
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config


class _SilentHook(DisplayHook):
    def __call__(self, result: Any = None) -> None:
        if result is not None:
            self.update_user_ns(result)  # `_` still holds the last result.


class Shell(InteractiveShell):
    """After a cell, `failure` is the error that it showed, and `skipped` what was not run."""

    failure: BaseException | None = None
    skipped: list[str]
    # A context that each top-level statement runs in.
    around_statement: Callable[[CodeType], Any]
    _plain_cell: str | None = None

    @classmethod
    def create(cls) -> "Shell":
        config = Config()
        config.HistoryManager.enabled = False
        shell = cls.instance(config=config, displayhook_class=_SilentHook)
        shell.skipped = []
        shell.around_statement = contextlib.nullcontext
        vars(shell.display_formatter)["format"] = lambda *args, **kwargs: ({}, {})
        for name in ("pip", "conda", "mamba", "micromamba", "uv"):
            shell.register_magic_function(shell._skipping(f"%{name}"), "line", name)
        for name in ("bash", "sh", "script"):
            shell.register_magic_function(shell._skipping(f"%%{name}"), "cell", name)
        shell.register_magic_function(lambda line: None, "line", "matplotlib")
        return shell

    def run_student_cell(self, source: str) -> None:
        """As a kernel runs it, with history and events. Only one shortcut is taken: plain Python
        is not searched for magics, which takes longer than most cells do."""
        self._plain_cell = None
        # A lone line with neither `=` nor `(` may be a magic written without its `%`.
        if ("=" in source or "(" in source) and "await" not in source and "async" not in source:
            with contextlib.suppress(Exception):
                ast.parse(source)
                self._plain_cell = source
        self.run_cell(source, store_history=True)

    def transform_cell(self, raw_cell: str) -> str:
        is_plain = raw_cell is self._plain_cell and not self.input_transformers_post
        return raw_cell if is_plain else super().transform_cell(raw_cell)

    def should_run_async(self, raw_cell: str, **options: Any) -> bool:
        return raw_cell is not self._plain_cell and super().should_run_async(raw_cell, **options)

    async def run_code(self, code_obj: CodeType, result: Any = None, **options: Any) -> bool:
        with self.around_statement(code_obj):
            return await super().run_code(code_obj, result, **options)

    def _format_exception_for_storage(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        """IPython 9 would format every traceback for its history."""
        return {}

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
