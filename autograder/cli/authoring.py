"""Commands about the course."""

import contextlib
import json
from pathlib import Path
from typing import Any

import click

from ..api import functions
from ..core.errors import UsageError
from ..core.limits import Limits
from ..core.text import log_safe
from .parameters import EXISTING_FILE, FOLDER, course_option, limit_option


@click.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@course_option
def list_course(as_json: bool, course: Path | None) -> None:
    """List the sets and the exercises."""
    from ..core.spec.model import Exercise, ProblemSet
    from ..course.folder import CourseFolder
    from ..course.reading import read_model
    from ..course.yaml_file import YamlFile

    folder = CourseFolder(course)

    def readable(paths: dict[str, Path], model: type[Any]) -> dict[str, Any]:
        found = {}
        for name, path in paths.items():
            try:
                found[name] = read_model(YamlFile(path), model)
            except UsageError as error:
                click.echo(log_safe(f"Left out: {error}"), err=True)
        return found

    sets, exercises = readable(folder.sets, ProblemSet), readable(folder.exercises, Exercise)
    if as_json:
        members = {name: sheet.exercises for name, sheet in sets.items()}
        click.echo(json.dumps({"sets": members, "exercises": list(exercises)}, indent=2))
        return
    click.echo("Sets")
    for name, sheet in sets.items():
        click.echo(f"  {name:<28}{sheet.title}\n  {'':<28}({', '.join(sheet.exercises)})")
    click.echo("\nExercises")
    for name, exercise in exercises.items():
        click.echo(f"  {name:<28}{exercise.title}")


@click.command()
@click.argument("names", metavar="NAME...|SOURCE.ipynb", nargs=-1, required=True)
@click.option("--title", help="The handout's heading, in place of the set's.")
@click.option("--out", type=FOLDER, required=True, help="The release's folder.")
@click.option(
    "--variants", type=click.IntRange(min=1), metavar="N", help="Draw this many sets of numbers."
)
@click.option("--seed", metavar="TEXT", help="Any text; the same seed draws the same variants.")
@click.option(
    "--roster", type=EXISTING_FILE, help="A class list: each student gets a variant of their own."
)
@click.option(
    "--numbers-from",
    metavar="RELEASE",
    help="Keep each student's numbers from this release, and correct the rest.",
)
@click.option(
    "--practice", is_flag=True, help="Give students the key: checks show marks and hints."
)
@click.option(
    "--visibility",
    type=click.Choice(functions.VISIBILITIES),
    default="after_published",
    show_default=True,
    help="When students see their marks on Gradescope.",
)
@course_option
@limit_option
def generate(limits: Limits, **options: Any) -> None:
    """Write the release of sets and exercises as one sheet, or of a source notebook."""
    release = functions.generate(limits=vars(limits), **options)
    click.echo(f"Post {release.handout} for your students. Keep {release.instructor} private.")
    if beside := [
        p.name
        for p in sorted(release.student.iterdir())
        if p.is_file() and p.stem != release.handout.stem
    ]:
        click.echo(f"They need these files beside it: {', '.join(beside)}.")
    if options["numbers_from"]:
        click.echo(
            "Grade earlier handouts and this one against this release. If you use Otter or "
            "Gradescope, replace the bundle there."
        )
    if options["practice"]:
        click.echo("This is a practice sheet: students can read the answers out of it.")


@click.command("validate")
@click.argument("names", metavar="[NAME|SOURCE.ipynb]...", nargs=-1)
@click.option(
    "--variants",
    type=click.IntRange(min=0),
    default=100,
    show_default=True,
    help="How many variants to check.",
)
@course_option
@limit_option
def validate_course(
    names: tuple[str, ...], variants: int, course: Path | None, limits: Limits
) -> int:
    """Check the course itself: all of it, or the named sets, exercises and notebooks."""
    from ..grading.target import names_source

    sources = [Path(name) for name in names if names_source(name)]
    specs = tuple(name for name in names if not names_source(name))
    if sources and not specs:
        context = click.get_current_context()
        for option in ("variants", "course"):
            if context.get_parameter_source(option) is click.core.ParameterSource.COMMANDLINE:
                raise UsageError(f"Only specs take --{option}. With a notebook, leave that out.")
    return max(
        _validate_specs(specs, variants, course, limits) if specs or not sources else 0,
        _validate_sources(sources, limits) if sources else 0,
    )


def _validate_sources(paths: list[Path], limits: Limits) -> int:
    from ..authoring.source_validation import validate_source
    from ..reports.terminal import show_finding
    from ..running.runner import Runner

    status = 0
    with contextlib.closing(Runner()) as runner:
        for path in paths:
            finding = validate_source(path, runner, limits)
            show_finding(finding.name, finding.problems, finding.warnings)
            status = max(status, bool(finding.problems) + finding.is_unusable)
    return status


def _validate_specs(
    names: tuple[str, ...], variants: int, course: Path | None, limits: Limits
) -> int:
    from ..running.runner import Runner

    with contextlib.ExitStack() as stack:
        runner = stack.enter_context(contextlib.closing(Runner()))
        runner.start()  # It loads its libraries while this process loads the course.
        from ..authoring.validation import begin, finish, sheets_of
        from ..authoring.variant_probes import worker_pool
        from ..course.loading import Course
        from ..reports.terminal import progress, show_finding

        status, loaded, pool = 0, Course(course, limits), worker_pool()
        stack.callback(pool.shutdown, cancel_futures=True)
        sheets = begin(loaded, sheets_of(loaded, names), variants, pool)
        jobs = [future for sheet in sheets for future in sheet.probing]
        advance = stack.enter_context(progress(len(sheets) + len(jobs), "Validating"))
        for future in jobs:
            future.add_done_callback(lambda _: advance())
        for sheet in sheets:
            finding = finish(loaded, sheet, runner)
            show_finding(finding.name, finding.problems, finding.warnings)
            status = max(status, bool(finding.problems) + finding.is_unusable)
            advance()
    return status


@click.command()
@click.argument("folder", metavar="DIR", type=FOLDER)
@click.option("--empty", is_flag=True, help="Start with no exercise.")
@click.option("--notebook", is_flag=True, help="Start with a source notebook, and no specs.")
def init(folder: Path, empty: bool, notebook: bool) -> None:
    """Start a private course: a copy of the bundled one, an empty one, or a notebook."""
    from ..authoring.first_notebook import start_notebook
    from ..authoring.starting import start_course

    if notebook and empty:
        raise UsageError("--empty starts a course of specs, and --notebook does not. Give one.")
    if notebook:
        path = start_notebook(folder)
        click.echo(f"Write your questions in {path}, and keep it private. To check it, run:")
        click.echo(f"  autograder validate {path}")
        return
    start_course(folder, empty)
    click.echo(f"Your course is in {folder}. It holds the answers, so keep it private.")


@click.command("schema")
@click.argument(
    "file", type=click.Choice(["exercise", "set", "data", "course"]), default="exercise"
)
def print_schema(file: str) -> None:
    """Print the JSON Schema of a kind of spec file."""
    from ..authoring.starting import schema

    click.echo(schema(file), nl=False)


@click.command("key")
@click.argument("target", metavar="NAME|RELEASE")
@click.option("--id", "student_id", metavar="ID", help="The variant that this student id gets.")
@click.option(
    "--variant", type=click.IntRange(min=1), metavar="N", help="The variant of this number."
)
@course_option
def print_key(
    target: str, student_id: str | None, variant: int | None, course: Path | None
) -> None:
    """Print the given data and the right answers."""
    from ..core.marking.kinds import KINDS
    from ..grading.target import load_target
    from ..grading.variant_choice import id_notices

    assignment = load_target(target, course)
    total = len(assignment.variants)
    index = assignment.variant_for(student_id) if student_id else variant and variant - 1
    if total and (index is None or index >= total):
        raise click.UsageError(
            f"Choose a variant with --id ID, or with --variant from 1 to {total}."
        )
    if not total and (student_id or variant):
        raise click.UsageError(f"{target} has no variants. Name a release that was made with them.")
    for notice in id_notices(assignment, student_id) if student_id else []:
        click.echo(log_safe(notice), err=True)
    click.echo(assignment.title + ("" if index is None else f", variant {index + 1} of {total}"))
    for exercise in assignment.exercises:
        key = assignment.key(exercise, index)
        click.echo(f"\n{exercise.name}")
        for name, value in key.given.items():
            click.echo(f"  given {name} = {value}".replace("'", ""))
        for name, part in key.parts.items():
            lines = KINDS[part.kind].show(key.right(part)).split("\n")
            click.echo(f"  {name} = " + f"\n{' ' * (len(name) + 5)}".join(lines))


@click.command("rules")
@click.option("--json", "as_json", is_flag=True, help="Print them as a list of objects.")
def list_rules(as_json: bool) -> None:
    """List the marking rules, in the order in which they apply."""
    import json

    from ..reports.explanation import rule_rows

    rows = rule_rows()
    if as_json:
        click.echo(json.dumps(rows, indent=1))
        return
    for row in rows:
        share = "" if row["share"] is None else f"{row['share']:g}"
        notes = " ".join(word for word in ("slip", "review") if row[word])
        click.echo(f"{row['id']:<19}{row['stage']:<12}{share:<6}{notes:<13}{row['meaning']}")
