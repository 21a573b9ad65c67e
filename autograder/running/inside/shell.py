"""IPython with no screen: the same semantics, and none of the cost of formatting output."""

import ast
import asyncio
import contextlib
import fnmatch
import re
import sys
from collections.abc import Callable, Sequence
from types import CodeType
from typing import Any, cast

from IPython.core.compilerop import CachingCompiler
from IPython.core.displayhook import DisplayHook
from IPython.core.history import HistoryManager
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

from ..compiled import in_file, may_be_plain
from .commands import NotSimple, run_commands

_OF_THE_SCREEN = "autosave clear connect_info debug less man more pdb qtconsole".split()
# A magic, a shell command, a call for help, a prompt, or an indented first line.
_MAY_BE_IPYTHONS = re.compile(r"[%?]|!(?!=)|^\s*(>>>|In |[,;/])|\A\s", re.MULTILINE)


class _Memory(dict[str, Any]):
    """In place of IPython's database on disk, which `%cd` and `%store` write to."""

    def keys(self, pattern: str = "*") -> Any:
        return fnmatch.filter(self, pattern)


# IPython sets these attributes for every cell. As traits, they would cost more than most cells do.
class _History(HistoryManager):
    _i00: Any = ""
    _i: Any = ""
    _ii: Any = ""
    _iii: Any = ""


class _Compiler(CachingCompiler):
    parsed: tuple[str, ast.AST] | None = None  # a cell that has been parsed already

    def ast_parse(self, source: Any, *args: Any, **kwargs: Any) -> Any:
        parsed, self.parsed = self.parsed, None
        is_known = parsed and parsed[0] is source
        return parsed[1] if parsed and is_known else super().ast_parse(source, *args, **kwargs)


class _SilentHook(DisplayHook):
    exec_result: Any = None

    def __call__(self, result: Any = None) -> None:
        if result is not None and not self.quiet():
            self.update_user_ns(result)  # `_` still holds the last result.
            cast(Shell, self.shell).on_display(result)


class Shell(InteractiveShell):
    """After a cell, `failure` is the error that it showed, and `skipped` what was not run."""

    failure: BaseException | None = None
    skipped: list[str]
    # A context that each top-level statement runs in.
    around_statement: Callable[[CodeType], Any]
    on_display: Callable[[Any], None]
    scratch = ""
    loop: "asyncio.AbstractEventLoop | None" = None
    keeps_figures = False  # from one cell to the next, as the interactive backends do
    _plain_cell: str | None = None
    _compiled: tuple[list[ast.stmt], Sequence[CodeType]] | None = None  # for an empty stand-in
    _first_flags = 0  # the compiler's, before any `__future__` import
    execution_count: Any = 1
    last_execution_succeeded: Any = True
    last_execution_result: Any = None

    @classmethod
    def create(cls) -> "Shell":
        config = Config()
        config.HistoryManager.enabled = False
        shell = cls.instance(config=config, displayhook_class=_SilentHook, compiler_class=_Compiler)
        shell.skipped, shell._first_flags = [], shell.compile.flags
        shell.around_statement = contextlib.nullcontext
        shell.on_display = lambda value: None
        vars(shell.display_formatter)["format"] = shell._format_nothing
        for name in ("pip", "conda", "mamba", "micromamba", "uv"):
            shell.register_magic_function(shell._skipping(f"%{name}"), "line", name)
        for name in ("bash", "sh"):
            shell.register_magic_function(lambda line, cell: shell.system(cell), "cell", name)
        shell.register_magic_function(shell._skipping("%%script"), "cell", "script")
        shell.register_magic_function(
            lambda line: shell.enable_matplotlib(line) and None, "line", "matplotlib"
        )
        for name in _OF_THE_SCREEN:
            shell.register_magic_function(lambda line: None, "line", name)
        shell.db = _Memory()
        assert shell.extension_manager
        shell.extension_manager.load_extension("storemagic")
        return shell

    def _format_nothing(self, value: Any, *args: Any, **kwargs: Any) -> tuple[Any, Any]:
        self.on_display(value)
        return {}, {}

    def run_student_cell(self, source: str, code: str, compiled: Sequence[CodeType] = ()) -> None:
        """As a kernel runs it, with history and events. But plain Python is not searched for
        magics, which takes longer than most cells do, nor compiled if its statements are given.

        `code` is the source without its comments.
        """
        self._plain_cell = self._compiled = None
        if compiled and self._compiles_as_usual():
            stand_in = ast.Module([], [])
            self.compile.parsed, self._compiled = (source, stand_in), (stand_in.body, compiled)
            self._plain_cell = source
        elif may_be_plain(code):
            with contextlib.suppress(Exception):
                self.compile.parsed = source, self.compile.ast_parse(source)
                self._plain_cell = source
        if self.loop:
            self.loop.run_until_complete(self._run_in_the_loop(source))
        else:
            self.run_cell(source, store_history=True)

    def _compiles_as_usual(self) -> bool:
        is_changed = self.input_transformers_post or self.ast_transformers
        has_first_flags = self.compile.flags == self._first_flags
        return not is_changed and has_first_flags and self.ast_node_interactivity == "last_expr"

    async def _run_in_the_loop(self, source: str) -> None:
        """As ipykernel does, so that a task outlives its cell."""
        try:
            python = self.transform_cell(source)
            awaits = self.should_run_async(source, transformed_cell=python)
        except Exception:
            awaits = False
        if not awaits:
            self.run_cell(source, store_history=True)
            return
        result = await self.run_cell_async(source, store_history=True, transformed_cell=python)
        self.events.trigger("post_execute")
        self.events.trigger("post_run_cell", result)

    def as_python(self, test: str) -> str:
        """A test with its magics written as calls."""
        may_have_magics = not may_be_plain(test) or _MAY_BE_IPYTHONS.search(test)
        return self.transform_cell(test) if may_have_magics else test

    def transform_cell(self, raw_cell: str) -> str:
        is_plain = raw_cell is self._plain_cell and not self.input_transformers_post
        return raw_cell if is_plain else super().transform_cell(raw_cell)

    def should_run_async(self, raw_cell: str, **options: Any) -> bool:
        return raw_cell is not self._plain_cell and super().should_run_async(raw_cell, **options)

    async def run_ast_nodes(
        self, nodelist: list[ast.stmt], cell_name: str, *args: Any, **options: Any
    ) -> Any:
        if not (self._compiled and nodelist is self._compiled[0]):
            return await super().run_ast_nodes(nodelist, cell_name, *args, **options)
        for statement in self._compiled[1]:
            if await self.run_code(in_file(statement, cell_name), options.get("result")):
                return True
        return False

    async def run_code(self, code_obj: CodeType, result: Any = None, **options: Any) -> bool:
        with self.around_statement(code_obj):
            return await super().run_code(code_obj, result, **options)

    def show_usage_error(self, exc: BaseException) -> None:
        self.failure = exc

    def _format_exception_for_storage(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        """IPython 9 would format every traceback for its history."""
        return {}

    def _skipping(self, magic: str) -> Any:
        return lambda line, cell=None: self.skipped.append(f"{magic} {line}".strip())

    def system(self, cmd: str) -> None:
        print(self.run_command(self.var_expand(cmd, depth=1)) or "", end="")

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> Any:
        printed = self.run_command(self.var_expand(cmd, depth=depth + 1)) or ""
        return SList(printed.splitlines()) if split else printed

    def run_command(self, command: str) -> str | None:
        try:
            return run_commands(command, self.scratch)
        except NotSimple:
            self.skipped.append(f"!{command}")
            return None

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
        self.keeps_figures = str(gui).strip() in ("notebook", "nbagg", "widget", "ipympl")
        return None, "agg"

    def init_history(self) -> None:
        self.history_manager = _History(shell=self, parent=self)
        self.configurables.append(self.history_manager)

    def init_virtualenv(self) -> None:
        """The grader has already chosen the import path."""

    def _tee(self, channel: Any) -> Any:
        """IPython 9 would keep a copy of everything that is printed."""
        return contextlib.nullcontext()
