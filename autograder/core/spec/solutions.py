"""Reference solutions, held as source text so that a release can store them whole."""

import contextlib
import functools
import hashlib
import importlib
import importlib.abc
import importlib.machinery
import json
import os
import re
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from ..errors import UsageError, log, suggest
from ..limits import DEFAULT_LIMITS, Limits


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Those that are not there yet."""
    for name, content in files.items():
        if not (path := folder / name).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


class Solutions(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Modules by name, imported as one private package so that courses cannot collide."""

    def __init__(
        self,
        sources: dict[str, str],
        folder: str = "solutions",
        files: Mapping[str, bytes] | None = None,
        shared: Mapping[str, str] | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        """`files` are the data files that solutions and notebooks open by name.

        `shared` names the file that a module was read from, where that is not its own.
        `limits` bound what the solutions give.
        """
        self.limits = limits
        self._shared = dict(shared or {})
        self.files = dict(files or {})
        self.sources = dict(sorted(sources.items()))
        self._folder = folder
        self.digest = hashlib.sha256(repr([self.sources, self.files]).encode()).hexdigest()
        placed = hashlib.sha256(json.dumps([folder, self.digest]).encode()).hexdigest()
        self.package = f"_solutions_{placed[:16]}"

    @functools.cached_property
    def _home(self) -> "tempfile.TemporaryDirectory[str]":
        home = tempfile.TemporaryDirectory()
        write_files(Path(home.name), self.files)
        return home

    @contextlib.contextmanager
    def beside_files(self) -> Iterator[None]:
        """Work in a folder that holds the data files, as a notebook does."""
        with contextlib.ExitStack() as stack:
            if self.files:
                stack.callback(os.chdir, os.getcwd())
                os.chdir(self._home.name)
            yield

    def with_files(self, files: Mapping[str, bytes]) -> "Solutions":
        return Solutions(self.sources, self._folder, files, self._shared, self.limits)

    def path(self, module: str) -> str:
        return str(Path(self._folder) / f"{self._shared.get(module, module)}.py")

    def function(self, module: str, name: str) -> Callable[..., Any]:
        members = vars(self._module(module))
        if not callable(members.get(name)):
            known = [key for key, member in members.items() if callable(member)]
            remedy = suggest(name, known)
            raise UsageError(
                f"{self.path(module)}: the spec names a function '{name}' that is not here. "
                + (remedy if remedy.startswith("Did") else "Define it.")
            )
        return members[name]

    def failure(self, module: str, error: BaseException) -> UsageError:
        """An error of a solution, placed at the last line of the course that it passed."""
        log.info("The solution of '%s' failed.", module, exc_info=error)
        paths = {self.path(name) for name in self.sources}
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in paths]
        place = f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else self.path(module)
        module_name = rf"'{self.package}\.(\w+)'( \(unknown location\))?"
        said = re.sub(module_name, lambda found: self.path(found[1]), str(error))
        return UsageError(
            f"{place}: {type(error).__name__}{said and ': '}{said}. "
            f"Correct the solution or the given data of '{module}'."
        )

    def _module(self, name: str) -> ModuleType:
        if module := sys.modules.get(f"{self.package}.{name}"):
            return module
        sys.meta_path.insert(0, self)
        try:
            with self.beside_files():
                return importlib.import_module(f"{self.package}.{name}")
        except Exception as error:
            raise self.failure(name, error) from error
        finally:
            sys.meta_path.remove(self)

    def find_spec(self, fullname: str, path: Any = None, target: Any = None) -> Any:
        package, _, name = fullname.partition(".")
        if package == self.package and (not name or name in self.sources):
            return importlib.machinery.ModuleSpec(fullname, self, is_package=not name)
        return None

    def exec_module(self, module: ModuleType) -> None:
        if name := module.__name__.partition(".")[2]:
            exec(compile(self.sources[name], self.path(name), "exec"), vars(module))
