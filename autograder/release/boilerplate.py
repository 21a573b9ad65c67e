"""The scripts and cells in `templates/`, with their blanks filled."""

from pathlib import Path
from string import Template


def template(name: str, **values: str) -> str:
    text = (Path(__file__).parent / "templates" / name).read_text(encoding="utf-8")
    return Template(text).safe_substitute(values)
