"""The grade command."""

import contextlib
import dataclasses
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..api.functions import run_grading
from ..core.errors import FileInUse
from ..core.limits import Limits
from ..grading.options import CLEARABLE, COUNTS, GradeOptions, cores
from .parameters import (
    EXISTING_FILE,
    FOLDER,
    NEW_FILE,
    PERCENT,
    POSITIVE,
    encoding_option,
    limit_option,
    match_option,
    pairs,
)


@click.command()
@click.argument("target", metavar="NAME|RELEASE")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=click.Path(path_type=Path))
@click.option("--out", type=FOLDER, required=True, help="The results folder.")
@click.option("--add", is_flag=True, help="Mark only these files, and drop nobody.")
@click.option("--rerun", is_flag=True, help="Run every notebook again, ignoring stored runs.")
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=cores,
    help="Notebooks at a time. Default: one a core.",
)
@click.option("--cell-timeout", type=POSITIVE, metavar="S", help="Seconds for a cell. Default: 30.")
@click.option("--timeout", type=POSITIVE, metavar="S", help="Seconds for a notebook. Default: 300.")
@click.option("--show-answers", is_flag=True, help="Put the right values in the feedback.")
@click.option(
    "--roster", type=EXISTING_FILE, help="The LMS's gradebook, or a CSV or xlsx of the class."
)
@match_option
@encoding_option
@click.option("--due", metavar="TIME", help="Such as '2026-10-09 23:59 America/Toronto'.")
@click.option(
    "--grace",
    type=click.FloatRange(0, 10**6),
    metavar="MINUTES",
    help="Lateness that costs nothing.",
)
@click.option(
    "--late-penalty",
    type=PERCENT,
    metavar="PERCENT",
    help="Share of the score that each day costs.",
)
@click.option("--late-cap", type=PERCENT, metavar="PERCENT", help="The largest penalty.")
@click.option(
    "--extension",
    multiple=True,
    callback=pairs,
    metavar="STUDENT=DAYS|TIME",
    help="May be repeated. STUDENT=none takes one back.",
)
@click.option(
    "--lms-zone", metavar="ZONE", help="The zone of the LMS's times. Default: that of --due."
)
@click.option("--commit-times", is_flag=True, help="Time each git clone by its last commit.")
@click.option("--count", type=click.Choice(COUNTS), help="Which attempt counts. At first: latest.")
@click.option(
    "--clear",
    type=click.Choice(CLEARABLE),
    multiple=True,
    help="Forget a setting. May be repeated.",
)
@click.option("--junit", type=NEW_FILE, help="Also write JUnit XML to this file.")
@click.option(
    "--fail-under",
    type=PERCENT,
    metavar="PERCENT",
    help="Exit with 1 if any automatic score is below this, or is missing.",
)
@click.option(
    "--require-isolation", is_flag=True, help="Refuse to grade unless every protection is enforced."
)
@click.option(
    "--portable", is_flag=True, help="Use the runner of macOS and Windows, which enforces less."
)
@click.option(
    "--course",
    type=click.Path(path_type=Path),
    help="The course's folder, or a corrected source notebook. It is remembered.",
)
@click.option("--as-released", is_flag=True, help="Forget the --course of an earlier run.")
@limit_option
def grade(
    cell_timeout: float | None,
    timeout: float | None,
    limits: Limits,
    fail_under: float | None,
    **others: Any,
) -> int:
    """Grade notebooks, and folders, zips and LMS downloads of them.

    The results folder keeps every attempt and every setting. With no PATH, it is graded again.
    """
    limits = dataclasses.replace(
        limits,
        cell_seconds=cell_timeout or limits.cell_seconds,
        notebook_seconds=timeout or limits.notebook_seconds,
    )
    options = GradeOptions(limits=limits, **others)
    graded = run_grading(options, _progress)
    from ..reports import ci, terminal
    from ..reports.publish import CHANGES_FILE

    summary = graded.summary
    terminal.show_summary(summary)
    terminal.show_facts(summary.facts)
    for warning in graded.warnings:
        terminal.say(warning, "yellow")
    terminal.show_regrade(graded.reused, graded.changes, options.out / CHANGES_FILE)
    terminal.say(f"In force: {'; '.join(graded.in_force)}.")
    terminal.say(f"Results are in {options.out}.")
    if job_summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        ci.append_job_summary(Path(job_summary), graded.assignment.title, summary)
    if summary.unwritten:
        raise FileInUse(f"{' '.join(summary.unwritten[:3])} All else was saved.")
    if fail_under is not None and (failed := summary.below(fail_under)):
        terminal.say(f"Under {fail_under:g}%: {len(failed)} of {len(summary.rows)}.", "red")
        return 1
    return 0


def _progress(total: int) -> contextlib.AbstractContextManager[Callable[[], None]]:
    from ..reports import terminal  # Not sooner: the fork server starts first.

    return terminal.progress(total)
