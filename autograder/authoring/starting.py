"""`autograder init`, and the JSON Schemas that it gives an editor."""

import json
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..core.marking.kinds import KINDS
from ..core.spec.model import CourseSettings, Exercise, ProblemSet, SharedData
from ..course.folder import CourseFolder, bundled_course
from ..course.reading import adapter
from ..files import write_file

MODELS = {"exercise": Exercise, "set": ProblemSet, "data": SharedData, "course": CourseSettings}

_README = """\
# A private course

This folder holds the answers. Keep it where students cannot read it.

- `assignments/` has one spec an exercise; `assignments/sets/` lists the exercises of each set.
- `solutions/` has one reference solution an exercise.
- `schema/` gives completion in an editor that has the YAML language server.

After a change, run `autograder validate` here.
"""


def schema(name: str) -> str:
    document: dict[str, Any] = adapter(MODELS[name]).json_schema()
    if part := document.get("$defs", {}).get("Part"):
        part["properties"]["kind"]["enum"] = [*KINDS, "written"]
        del part["properties"]["symbols"]  # Filled in from the exercise.
    return (
        json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | document, indent=1)
        + "\n"
    )


def start_course(folder: Path, is_empty: bool = False) -> None:
    files: dict[str, str | bytes] = {
        "README.md": _README,
        ".gitignore": "__pycache__/\n.ipynb_checkpoints/\n",
    }
    files |= {f"schema/{name}.json": schema(name) for name in MODELS}
    files |= {} if is_empty else _bundled_files()
    for taken in ("assignments", "solutions", "schema"):
        if (folder / taken).exists():
            raise UsageError(f"{folder / taken} already exists. Name a new folder.")
    for name in ("assignments/sets", "assignments/data", "solutions"):
        (folder / name).mkdir(parents=True)
    for file, content in files.items():
        if not (folder / file).exists():
            write_file(folder / file, content)


def _bundled_files() -> dict[str, str | bytes]:
    course = CourseFolder(bundled_course())
    sources = [*course.solutions.glob("*.py"), *(course.assignments / "data").glob("*.*")]
    files: dict[str, str | bytes] = {
        p.relative_to(course.root).as_posix(): p.read_bytes() for p in sources
    }
    specs = {
        "exercise": course.exercises.values(),
        "set": course.sets.values(),
        "data": course.data.values(),
        "course": filter(None, [course.settings]),
    }
    for kind, paths in specs.items():
        for path in paths:
            name = path.relative_to(course.root)
            link = (
                f"# yaml-language-server: "
                f"$schema={'../' * (len(name.parts) - 1)}schema/{kind}.json\n"
            )
            files[name.as_posix()] = link + path.read_text(encoding="utf-8")
    return files
