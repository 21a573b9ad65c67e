"""A stand-in for `google.colab`, for a notebook that imports it without asking where it runs.

A notebook that does ask, by `try` or by `sys.modules`, is told that this is not Colab.
"""

import ast
import importlib.abc
import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from ...core.python_code import parse_cell


class _Anything:
    """It can be called, entered and asked for more, and does nothing."""

    def __call__(self, *args: Any, **kwargs: Any) -> "_Anything":
        return self

    def __getattr__(self, name: str) -> "_Anything":
        if name.startswith("_"):
            raise AttributeError(name)
        return self

    __enter__ = __call__

    def __exit__(self, *error: object) -> None: ...


def _uploaded(*args: Any, **kwargs: Any) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(Path().iterdir()) if path.is_file()}


class Colab(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self) -> None:
        self._is_offered = False

    def begin_cell(self, code: str) -> None:
        """`code` is the cell without its comments."""
        if "google" in code and not self._is_offered and _insists_on_colab(code):
            self._is_offered = True
            sys.meta_path.insert(0, self)

    def find_spec(self, fullname: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_parent = fullname == "google" and not PathFinder.find_spec(fullname)
        is_ours = is_parent or f"{fullname}.".startswith("google.colab.")
        return ModuleSpec(fullname, self, is_package=True) if is_ours else None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ == "google.colab":
            _stay_in_the_folder()
        elif module.__name__ != "google":
            vars(module).update(
                __getattr__=_Anything().__getattr__,
                upload=_uploaded,
                load_ipython_extension=_Anything(),
            )


def _insists_on_colab(code: str) -> bool:
    """Whether the cell imports it outside any `try` or `if`."""
    statements = module.body if (module := parse_cell(code)) else []
    imports = [ast.unparse(s) for s in statements if isinstance(s, ast.Import | ast.ImportFrom)]
    return "%load_ext google.colab" in code or any("colab" in line for line in imports)


def _stay_in_the_folder() -> None:
    """The student's files lie beside the notebook, not on their Drive."""
    change = os.chdir

    def chdir(path: Any) -> None:
        is_drive = str(path).lstrip("/").startswith(("content", "drive/", "gdrive/"))
        try:
            change(path)
        except OSError:
            if not is_drive:
                raise

    os.chdir = chdir
