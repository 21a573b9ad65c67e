"""The command line. Commands import what they need when they run, so `--help` is instant."""

import errno
import gc
import os
import sqlite3
import sys
import warnings
from typing import Any

import click

from .. import __version__
from ..core.errors import InputWarning, UsageError, log
from ..core.text import log_safe
from ..running.launcher import RunnerFault
from .authoring import (
    generate,
    init,
    list_course,
    list_rules,
    print_key,
    print_schema,
    validate_course,
)
from .decisions import adjust, attempts
from .grading import grade
from .parameters import verbose_option
from .results import explain, export, mark, merge
from .serving import backup, check, serve, submit

_INTERRUPTED = 130
_RESUME = "Finished work is kept: run the same command again to resume."


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="leslie-autograder")
@verbose_option
def cli() -> None:
    """Generate assignment notebooks, and grade what students send back."""


for command in (
    list_course,
    generate,
    print_key,
    grade,
    explain,
    mark,
    adjust,
    attempts,
    merge,
    export,
    serve,
    backup,
    submit,
    check,
    validate_course,
    init,
    list_rules,
    print_schema,
):
    cli.add_command(verbose_option(command))


def main() -> None:
    os.environ["MPLBACKEND"] = "agg"  # A solution that plots must not open a window.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Starting its threads is all they would do.
    _show_input_warnings()
    gc.set_threshold(20_000)  # Importing the libraries makes many objects and no garbage.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        status = cli.main(prog_name="autograder", standalone_mode=False)
        gc.freeze()  # Spares Python a last walk over every object.
        sys.exit(status)
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except click.Abort:
        _fail(f"interrupted. {_RESUME}", _INTERRUPTED)
    except UsageError as error:
        _fail(str(error))
    except RunnerFault as error:
        _fail(f"{error}. Check that numpy, sympy, matplotlib and IPython can be imported.")
    except sqlite3.OperationalError as error:
        _fail(f"the results cannot be stored ({error}). Check the disk's free space. {_RESUME}")
    except sqlite3.DatabaseError as error:
        _fail(f"results.sqlite is damaged ({error}). Restore it, or name another --out folder.")
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = f"Free some space. {_RESUME}" if full else "Check the path and its permissions."
        _fail(
            f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}. {remedy}"
        )


def _show_input_warnings() -> None:
    usual, shown = warnings.showwarning, set()

    def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is not InputWarning:
            usual(message, category, *place, **more)
        elif str(message) not in shown:
            shown.add(str(message))
            # A command whose output is data keeps that stream clean.
            is_data = not {"list", "key", "schema"}.isdisjoint(sys.argv[1:2])
            click.secho(log_safe(str(message)), fg="yellow", err=is_data)

    warnings.showwarning = show


def _fail(message: str, status: int = 2) -> None:
    log.info("The command stopped.", exc_info=True)
    click.echo(log_safe(f"Error: {message}"), err=True)
    sys.exit(status)
