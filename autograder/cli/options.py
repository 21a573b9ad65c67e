"""Options that several commands share."""

import dataclasses
import math
from pathlib import Path
from typing import Any

import click

from ..errors import suggest
from ..limits import Limits

FOLDER = click.Path(file_okay=False, path_type=Path)
NEW_FILE = click.Path(dir_okay=False, path_type=Path)
EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
POSITIVE = click.FloatRange(min=0, min_open=True)


def _limits(context: Any, parameter: Any, settings: tuple[str, ...]) -> Limits:
    names = [field.name for field in dataclasses.fields(Limits)]
    values = {}
    for setting in settings:
        name, _, number = setting.partition("=")
        if name not in names:
            raise click.BadParameter(f"no limit is named '{name}'. {suggest(name, names)}")
        values[name] = POSITIVE(number, parameter, context)
        if not math.isfinite(values[name]):
            raise click.BadParameter(f"'{name}' needs a finite number.")
    return Limits(**values)


course_option = click.option(
    "--course",
    type=FOLDER,
    help="The course's folder. Default: this one if it has assignments/, else the bundled course.",
)
limit_option = click.option(
    "--limit",
    "limits",
    metavar="NAME=NUMBER",
    multiple=True,
    callback=_limits,
    help="Change a limit, such as memory_mb=2048. May be repeated.",
)
