"""The grade command."""

import contextlib
import dataclasses
import os
from pathlib import Path

import click

from ..limits import Limits
from .options import FOLDER, NEW_FILE, POSITIVE, course_option, limit_option

_A_CLASS = 12  # From this many notebooks on, warming the libraries up pays.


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
@click.option("--junit", type=NEW_FILE, help="Also write JUnit XML to this file.")
@click.option(
    "--fail-under",
    type=click.FloatRange(0, 100),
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
def grade(
    target: str,
    paths: tuple[Path, ...],
    out: Path,
    jobs: int,
    cell_timeout: float | None,
    timeout: float | None,
    show_answers: bool,
    require_isolation: bool,
    portable: bool,
    junit: Path | None,
    fail_under: float | None,
    course: Path | None,
    limits: Limits,
) -> int:
    """Grade notebooks, and folders and zips of them."""
    from ..grading.pipeline import Grading
    from ..grading.target import load_target
    from ..grading.whole_class import stage_class
    from ..reports.ci import append_job_summary, write_junit
    from ..reports.publish import publish
    from ..reports.terminal import progress, say, show_summary
    from ..results.store import Store
    from ..running.runner import Runner
    from ..submissions.discovery import discover

    limits = dataclasses.replace(
        limits,
        cell_seconds=cell_timeout or limits.cell_seconds,
        notebook_seconds=timeout or limits.notebook_seconds,
    )
    assignment = load_target(target, course, limits)
    found = discover(paths, assignment.name, limits, skip=out)
    runner = Runner(
        [*paths, out, Path(target), Path.cwd(), *filter(None, [course])],
        len(found.submissions) >= _A_CLASS,
        portable,
    )
    with contextlib.closing(runner), contextlib.closing(Store(out, create=True)) as store:
        grading = Grading(assignment, runner, limits, jobs, show_answers, store, require_isolation)
        with progress(len(found.submissions)) as advance:
            stage_class(grading, found.submissions, store, advance)
        absent = sorted(grading.not_enforced)
        store.finish(
            {
                "isolation": {
                    "runner": "portable" if runner.portable else "fork",
                    "not_enforced": absent,
                }
            }
        )
        summary = publish(store, assignment)
        if junit:
            write_junit(junit, store.results())
    show_summary(summary)
    if grading.reused:
        say(f"Reused {grading.reused} of the stored runs, whose notebooks have not changed.")
    if absent:
        say(
            f"Not enforced here: {', '.join(absent)}. Grade only notebooks that you trust.",
            "yellow",
        )
    say(f"Results are in {out}.")
    if job_summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        append_job_summary(Path(job_summary), assignment.title, summary)
    if fail_under is not None and (failed := summary.below(fail_under)):
        say(f"Under {fail_under:g}%: {len(failed)} of {len(summary.rows)}.", "red")
        return 1
    return 0
