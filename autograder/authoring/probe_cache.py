"""Keep the variants that `validate` found sound, under a digest of all that they depend on."""

import contextlib
import dataclasses
import functools
import hashlib
import json
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from ..core.marking.assignment import Assignment, Variant
from ..core.spec.model import Exercise
from ..course.folder import PACKAGE
from ..files import cache_folder, write_file
from ..running.libraries import libraries_digest

_MOST_KEPT = 200  # groups, each of some hundred kilobytes


def cache_file(assignment: Assignment, group: Sequence[Exercise], count: int) -> Path:
    solutions = assignment.solutions
    content = [
        _engine_digest(),
        count,
        [dataclasses.asdict(exercise) for exercise in group],
        _reachable_sources(solutions.sources, {exercise.name for exercise in group}),
        sorted(solutions.files.items()),
        solutions.limits,
    ]
    digest = hashlib.sha256(repr(content).encode()).hexdigest()
    return cache_folder() / "variants" / f"{digest}.json"


def recall(file: Path) -> list[Variant]:
    """None of them, if the file is missing or damaged."""
    try:
        return [Variant(**variant) for variant in json.loads(file.read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def keep(file: Path, variants: list[Variant]) -> None:
    """A cache that cannot be written only costs time."""
    with contextlib.suppress(OSError):
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # It holds answers.
        kept = sorted(file.parent.glob("*.json"), key=lambda path: path.stat().st_mtime)
        for old in kept[:-_MOST_KEPT]:
            old.unlink()
        write_file(file, json.dumps([vars(variant) for variant in variants]))


def _reachable_sources(sources: dict[str, str], modules: set[str]) -> list[tuple[str, str]]:
    """These modules, and each that one of them so much as names, and so on."""
    found: dict[str, str] = {}
    while waiting := (modules & sources.keys()) - found.keys():
        found |= {name: sources[name] for name in waiting}
        modules = {word for name in waiting for word in re.findall(r"\w+", sources[name])}
    return sorted(found.items())


@functools.cache
def _engine_digest() -> str:
    """Of the code that draws and probes variants, and the libraries that solutions can use."""
    files = [file for n in ("core", "course", "authoring") for file in (PACKAGE / n).rglob("*.py")]
    code = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()
    return f"{code} {sys.version} {libraries_digest()}"
