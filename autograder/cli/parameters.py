"""Options that several commands share."""

import logging
import signal
from pathlib import Path
from typing import Any

import click

from ..core.errors import log
from ..core.limits import Limits, limits_from
from ..core.text import log_safe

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
    named = pairs(context, parameter, settings).items()
    return limits_from({name: POSITIVE(number, parameter, context) for name, number in named})


def stop_on_signals() -> None:
    """Being terminated ends a server as Ctrl-C does. So does a closed terminal, without nohup."""
    for number in (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP")):
        if number and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)


class _ToTerminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        for line in self.format(record).split("\n"):  # An error may quote a student.
            click.echo(log_safe(line), err=True)


def _be_verbose(context: Any, parameter: Any, is_on: bool) -> None:
    if is_on and not log.level:
        log.setLevel(logging.DEBUG)
        log.addHandler(_ToTerminal())


verbose_option = click.option(
    "-v",
    "--verbose",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_be_verbose,
    help="Show the traceback of each fault of the grader or of a solution.",
)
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
