"""The cell `# ASSIGNMENT CONFIG`, and the files that it names."""

import os
from dataclasses import dataclass
from pathlib import Path

from ..files import read_source
from .header import Header
from .otter_cells import Cell

_USED = """name config_file init_cell check_all_cell export_cell seed generate files tests
    autograder_files student_files show_question_points runs_on plugins test_files title"""
# These set up Otter's own grader and its PDFs. Solutions are always taken out of every cell.
_UNUSED = """requirements overwrite_requirements environment run_tests solutions_pdf template_pdf
    save_environment ignore_modules variables python_version channel_priority_strict lang service
    strip_solutions_from_all_cells suppress_no_tests_warning"""
_LITTER = {".ipynb_checkpoints", "__pycache__", ".DS_Store", ".git"}


@dataclass(frozen=True)
class Config:
    header: Header
    notebook: Path
    is_older: bool

    @classmethod
    def read(cls, notebook: Path, cells: list[Cell], is_older: bool) -> "Config":
        merged = Header(cells[0].where if cells else str(notebook), {})
        for header in (cell.header() for cell in cells):
            if name := header.text("config_file"):
                if not (path := notebook.parent / name).is_file():
                    raise header.fault(f"its 'config_file', {path}, is missing. Correct the path.")
                _update(merged, Header.parse(str(path), read_source(path)))
            _update(merged, header)
        return cls(merged, notebook, is_older)

    @property
    def is_doctest(self) -> bool:
        return self.header.section("tests").flag("ok_format", True)

    @property
    def tests_url(self) -> str:
        return self.header.section("tests").text("url_prefix")

    @property
    def runs_on(self) -> str:
        return self.header.text("runs_on") or "default"

    @property
    def has_test_files(self) -> bool:
        """Whether the tests go in files, as they must where a notebook cannot read its metadata."""
        is_asked = self.header.section("tests").flag("files") or self.header.flag("test_files")
        return is_asked or bool(self.tests_url) or self.runs_on != "default"

    @property
    def seed_variable(self) -> str:
        name = self.header.section("seed").text("variable")
        name = name or self.header.section("generate").text("seed_variable")
        if name and not name.isidentifier():
            raise self.header.fault(f"the seed's variable '{name}' is no Python name. Correct it.")
        return name

    @property
    def seed(self) -> int | None:
        seeds = self.header.section("seed")
        if seeds.text("variable"):
            return seeds.whole_number("autograder_value")
        if type(plain := self.header.data.get("seed")) is int:
            return plain
        return self.header.section("generate").whole_number("seed")

    @property
    def student_seed(self) -> int | None:
        seeds = self.header.section("seed")
        value = seeds.whole_number("student_value")
        if seeds.text("variable") and None in (value, self.seed):
            raise self.header.fault(
                "a seed's 'variable' needs 'autograder_value' and 'student_value'. Add them."
            )
        return value

    def files(self, key: str) -> dict[str, bytes]:
        """The contents of the files that `key` lists, by their paths from the notebook."""
        found, home = {}, Path(os.path.abspath(self.notebook.parent))
        for name in self.header.names(key):
            path = Path(os.path.abspath(home / name))
            if not path.exists():
                raise self.header.fault(
                    f"'{key}' names '{name}', which is not in {self.notebook.parent}. Put it "
                    "there, or take it off the list."
                )
            if not path.is_dir() and not path.is_relative_to(home):
                raise self.header.fault(
                    f"'{key}' names '{name}', which is outside the notebook's folder. Move it in."
                )
            if self.notebook.resolve().is_relative_to(path.resolve()):
                raise self.header.fault(
                    f"'{name}' in '{key}' takes in this notebook, with its solutions. List the "
                    "other files instead."
                )
            # Otter puts a folder beside the notebook, wherever it came from.
            start = path.parent if path.is_dir() else home
            for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
                if file.is_file() and _LITTER.isdisjoint(file.relative_to(start).parts):
                    found[file.relative_to(start).as_posix()] = file.read_bytes()
        return found


def _update(merged: Header, header: Header) -> None:
    header.allow_only({*_USED.split(), *_UNUSED.split()})
    header.section("tests").allow_only({"files", "ok_format", "url_prefix"})
    header.section("seed").allow_only({"variable", "autograder_value", "student_value"})
    if header.data.get("plugins"):
        raise header.fault("Otter's plugins do not run here. Remove 'plugins'.")
    for key, value in header.data.items():
        is_section = isinstance(value, dict)
        merged.data[key] = merged.section(key).data | value if is_section else value
