"""Options that several commands share."""

import dataclasses
import math
from pathlib import Path
from typing import Any

import click

from ..core.errors import suggest
from ..core.limits import Limits

FOLDER = click.Path(file_okay=False, path_type=Path)
NEW_FILE = click.Path(dir_okay=False, path_type=Path)
EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
POSITIVE = click.FloatRange(min=0, min_open=True)
PERCENT = click.FloatRange(0, 100)


def pairs(context: Any, parameter: Any, settings: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in setting for setting in settings):
        raise click.BadParameter(f"write it as {parameter.metavar}.")
    return {name.strip(): value.strip() for name, _, value in (s.rpartition("=") for s in settings)}


def _limits(context: Any, parameter: Any, settings: tuple[str, ...]) -> Limits:
    names = [field.name for field in dataclasses.fields(Limits)]
    values = {}
    for name, number in pairs(context, parameter, settings).items():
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
match_option = click.option(
    "--match",
    multiple=True,
    callback=pairs,
    metavar="SUBMISSION=ID",
    help="Say whose a submission is. May be repeated.",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The code page of an old CSV, such as cp1250."
)
