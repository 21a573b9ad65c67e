"""The grade command."""

import contextlib
import dataclasses
import os
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import click

from ..limits import Limits
from .options import (
    EXISTING_FILE,
    FOLDER,
    NEW_FILE,
    PERCENT,
    POSITIVE,
    course_option,
    encoding_option,
    limit_option,
    match_option,
    pairs,
)

if TYPE_CHECKING:
    from ..gradebook.late import LatePolicy
    from ..running.runner import Runner


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@click.command()
@click.argument("target", metavar="NAME|RELEASE")
@click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option("--out", type=FOLDER, required=True, help="The results folder.")
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=_cores,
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
    default=0,
    metavar="MINUTES",
    help="Lateness that costs nothing.",
)
@click.option(
    "--late-penalty",
    type=PERCENT,
    default=0,
    metavar="PERCENT",
    help="Share of the score that each day costs.",
)
@click.option(
    "--late-cap", type=PERCENT, default=100, metavar="PERCENT", help="The largest penalty."
)
@click.option(
    "--extension",
    multiple=True,
    callback=pairs,
    metavar="STUDENT=DAYS|TIME",
    help="May be repeated.",
)
@click.option(
    "--lms-zone", metavar="ZONE", help="The zone of the LMS's times. Default: that of --due."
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
@course_option
@limit_option
def grade(**values: Any) -> int:
    """Grade notebooks, and folders, zips and LMS downloads of them."""
    from ..running.runner import Runner

    options = SimpleNamespace(**values)
    limits: Limits = options.limits
    options.limits = dataclasses.replace(
        limits,
        cell_seconds=options.cell_timeout or limits.cell_seconds,
        notebook_seconds=options.timeout or limits.notebook_seconds,
    )
    named = [
        *options.paths,
        options.out,
        Path(options.target),
        options.course,
        options.roster,
        Path.cwd(),
    ]
    runner = Runner([path for path in named if path], options.portable)
    with contextlib.closing(runner):
        if not (options.out / "results.json").exists():
            runner.start()  # It loads its libraries while this process loads the course.
        return _grade(options, runner)


def _grade(options: SimpleNamespace, runner: "Runner") -> int:
    from ..gradebook.roster import Roster
    from ..grading.pipeline import Grading
    from ..grading.target import load_target, target_warning
    from ..grading.whole_class import Class
    from ..reports import ci, terminal
    from ..reports.publish import publish
    from ..results.changes import changes
    from ..results.store import Store
    from ..submissions.discovery import discover

    if options.match and not options.roster:
        raise click.UsageError("--match names a row of the roster. Add --roster FILE.")
    assignment = load_target(options.target, options.course, options.limits)
    roster = Roster(options.roster, options.encoding) if options.roster else None
    found = discover(options.paths, assignment.name, options.limits, skip=options.out)
    students = Class(found, roster, options.match, _late_policy(options))
    grading = Grading(
        assignment,
        runner,
        options.limits,
        options.jobs,
        options.show_answers,
        options.require_isolation,
    )
    with contextlib.closing(Store(options.out, create=True)) as store:
        store.check_same_assignment(assignment)
        with terminal.progress(len(found.submissions)) as advance:
            students.stage(grading, store, advance)
        changed = list(changes(store, assignment))
        facts = students.facts() | {"isolation": grading.isolation()}
        store.finish(assignment, facts)
        summary = publish(store, assignment)
        if options.junit:
            ci.write_junit(options.junit, store.results())

    terminal.show_summary(summary)
    terminal.show_facts(facts)
    warnings = [
        target_warning(options.target, options.course),
        roster and roster.encoding_warning(),
    ]
    if students.untimed:
        warnings.append(
            f"No submission time is known for {students.untimed} of {len(summary.rows)}, so "
            f"they have no penalty."
        )
    for warning in filter(None, warnings):
        terminal.say(str(warning), "yellow")
    terminal.show_regrade(grading.reused, changed, options.out / "changes.txt")
    terminal.say(f"Results are in {options.out}.")
    if job_summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        ci.append_job_summary(Path(job_summary), assignment.title, summary)
    if options.fail_under is not None and (failed := summary.below(options.fail_under)):
        terminal.say(f"Under {options.fail_under:g}%: {len(failed)} of {len(summary.rows)}.", "red")
        return 1
    return 0


def _late_policy(options: SimpleNamespace) -> "LatePolicy | None":
    from ..gradebook.late import LatePolicy, read_due, read_zone

    if not options.due:
        if options.grace or options.late_penalty or options.extension or options.lms_zone:
            raise click.UsageError("Late work is measured from a due time. Add --due TIME.")
        return None
    zone = read_zone(options.lms_zone) if options.lms_zone else None
    return LatePolicy(
        read_due(options.due),
        options.grace,
        options.late_penalty,
        options.late_cap,
        options.extension,
        zone,
    )
