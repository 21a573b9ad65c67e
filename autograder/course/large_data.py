"""Given values that are too long for a cell, and lie in a file beside the notebook."""

import json
from collections.abc import Iterable, Mapping

from ..core.spec.model import Exercise
from ..core.values import as_python

_LONGEST_IN_A_CELL = 4000  # characters


def with_large_data(files: Mapping[str, bytes], exercises: Iterable[Exercise]) -> dict[str, bytes]:
    """Data that vary have a cell of their own, and JSON has no fractions or complex numbers."""
    found = dict(files)
    for exercise in exercises:
        for name, given in exercise.given.items():
            content = _content(exercise, name)
            is_large = len(content) > _LONGEST_IN_A_CELL and not given.vary
            if is_large and as_python(given.value) == given.value:
                free = (n for n in _names(exercise, name) if found.get(n, content) == content)
                if file := next(free, None):
                    found[file] = content
    return found


def file_of(exercise: Exercise, name: str, files: Mapping[str, bytes]) -> str | None:
    """The one of `files` that holds this given value."""
    present = (file for file in _names(exercise, name) if file in files)
    return next((file for file in present if files[file] == _content(exercise, name)), None)


def _names(exercise: Exercise, name: str) -> list[str]:
    """Two exercises may give one name different values."""
    return [f"{name}.json", f"{exercise.shown_name}_{name}.json"]


def _content(exercise: Exercise, name: str) -> bytes:
    return json.dumps(exercise.given[name].value, separators=(",", ":")).encode()
