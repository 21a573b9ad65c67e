"""Read a source notebook, in whichever markup it has."""

import json
from pathlib import Path
from typing import Any

from ..core.errors import UsageError, raise_all
from ..core.limits import DEFAULT_LIMITS
from ..core.spec.model import CourseSettings
from ..course.marking_settings import unknown_names
from ..course.reading import read_model
from ..course.yaml_file import YamlFile
from ..files import decode_text
from ..markers import METADATA_KEY
from .model import Source
from .nbgrader import is_nbgrader, read_nbgrader
from .otter import is_otter, read_otter

SETTINGS = "autograder.yaml"  # beside the source, which can then stay as its own tool has it


def read_source(path: Path) -> Source:
    source = _in_its_markup(path)
    if (beside := path.with_name(SETTINGS)).is_file():
        source.settings = read_model(file := YamlFile(beside, DEFAULT_LIMITS), CourseSettings)
        raise_all(file.error((key, name), why) for key, name, why in unknown_names(source.settings))
        source.files.pop(SETTINGS, None)
    return source


def _in_its_markup(path: Path) -> Source:
    notebook = _notebook(path)
    if METADATA_KEY in notebook["metadata"]:
        raise UsageError(f"{path} is a handout. Name the notebook that it was generated from.")
    # A course that has moved to Otter often keeps nbgrader's metadata, which then means nothing.
    if is_otter(notebook):
        return read_otter(path, notebook)
    if is_nbgrader(notebook):
        return read_nbgrader(path, notebook)
    raise UsageError(
        f"{path} has no questions in Otter's markup or nbgrader's. Name the notebook that holds "
        "the solutions, or start one with 'autograder init DIR --notebook'."
    )


def _notebook(path: Path) -> dict[str, Any]:
    try:
        data = json.loads(decode_text(path.read_bytes()))
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}. Check the file's name.") from None
    except (ValueError, RecursionError):
        data = None
    cells = data.get("cells") if isinstance(data, dict) else None
    if not isinstance(cells, list) or not all(isinstance(cell, dict) for cell in cells):
        raise UsageError(f"{path} is damaged or is not a notebook. Save it again from Jupyter.")
    metadata = data["metadata"] if isinstance(data.get("metadata"), dict) else {}
    kernel = metadata.get("kernelspec")
    language = str(kernel.get("language") or "python") if isinstance(kernel, dict) else "python"
    if not language.lower().startswith("python"):
        raise UsageError(f"{path} is written in {language}. Only Python notebooks can be graded.")
    return data | {"metadata": metadata}
