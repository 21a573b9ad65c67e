"""Connect a watcher to the IPython shell that runs the student's cells."""

import contextlib
import sys
from collections.abc import Sequence
from types import CodeType
from typing import Any

from ..answers import Request
from .watcher import Watcher

# Each sheet has its own copy of this package, and so its own watcher.
_ATTRIBUTE = f"_watcher_of_{__package__}"


def watch(namespace: dict[str, Any], requests: Sequence[Request]) -> Watcher | None:
    """The one watcher of this sheet in this kernel; None if IPython does not run the namespace."""
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    if not shell or shell.user_ns is not namespace:
        return None
    if not hasattr(shell, _ATTRIBUTE):
        setattr(shell, _ATTRIBUTE, _Hooks(shell, Watcher(namespace, requests)).watcher)
    watcher: Watcher = getattr(shell, _ATTRIBUTE)
    watcher.forget_deleted()
    return watcher


class _Hooks:
    """A fault in watching never reaches the student's cell."""

    def __init__(self, shell: Any, watcher: Watcher) -> None:
        self.watcher = watcher
        self._is_in_cell = False
        self._depth = 0  # of statements: a magic such as `%%capture` runs a cell inside one
        shell.events.register("pre_run_cell", self._begin_cell)
        shell.events.register("post_run_cell", self._end_cell)
        # The order of the statements in a cell decides which value counts, and has no event.
        self._run_code, shell.run_code = shell.run_code, self._run_statement
        # A figure may be made, shown and closed within one statement.
        if hasattr(shell.display_pub, "register_hook"):
            shell.display_pub.register_hook(self._on_display)

    def _begin_cell(self, info: Any) -> None:
        if not self._depth:
            self._is_in_cell = True
            with contextlib.suppress(Exception):
                self.watcher.begin_run(info.raw_cell, getattr(info, "cell_id", None))

    def _end_cell(self, result: Any) -> None:
        if not self._depth:
            self._is_in_cell = False
            with contextlib.suppress(Exception):
                self.watcher.end_cell()

    async def _run_statement(self, code: CodeType, *arguments: Any, **options: Any) -> Any:
        if not self._is_in_cell:  # An editor's own query, such as for its list of variables.
            return await self._run_code(code, *arguments, **options)
        with contextlib.suppress(Exception):
            self.watcher.begin_statement(code)
        self._depth += 1
        try:
            has_failed = await self._run_code(code, *arguments, **options)
        finally:
            self._depth -= 1
        with contextlib.suppress(Exception):
            self.watcher.end_statement(code)
        return has_failed

    def _on_display(self, message: Any) -> Any:
        with contextlib.suppress(Exception):
            self.watcher.notice_figures()
        return message
