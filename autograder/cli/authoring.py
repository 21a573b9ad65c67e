"""Commands about the course."""

import contextlib
import json
from pathlib import Path

import click

from ..limits import Limits
from .options import FOLDER, course_option, limit_option


@click.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@course_option
def list_course(as_json: bool, course: Path | None) -> None:
    """List the sets and the exercises."""
    from ..course.folder import CourseFolder
    from ..spec.model import Exercise, ProblemSet
    from ..spec.reading import read_model
    from ..spec.yaml_file import YamlFile

    folder = CourseFolder(course)
    sets = {name: read_model(YamlFile(path), ProblemSet) for name, path in folder.sets.items()}
    exercises = {
        name: read_model(YamlFile(path), Exercise) for name, path in folder.exercises.items()
    }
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
@click.argument("name")
@click.option("--out", type=FOLDER, required=True, help="The release's folder.")
@click.option(
    "--practice", is_flag=True, help="Give students the key: checks show marks and hints."
)
@click.option(
    "--visibility",
    type=click.Choice(["after_published", "after_due_date", "visible", "hidden"]),
    default="after_published",
    show_default=True,
    help="When students see their marks on Gradescope.",
)
@course_option
@limit_option
def generate(
    name: str, out: Path, practice: bool, visibility: str, course: Path | None, limits: Limits
) -> None:
    """Write the release of a set or an exercise."""
    from ..course.loading import Course
    from ..release.generate import write_release

    write_release(Course(course, limits).assignment(name), out, practice, visibility)
    click.echo(f"Post {out / 'student'} for your students. Keep {out / 'instructor'} private.")


@click.command("validate")
@click.argument("names", metavar="[NAME...]", nargs=-1)
@course_option
@limit_option
def validate_course(names: tuple[str, ...], course: Path | None, limits: Limits) -> int:
    """Check the course itself: all of it, or the named sets and exercises."""
    from ..authoring.validation import validate
    from ..course.loading import Course
    from ..reports.terminal import say
    from ..running.runner import Runner

    failed = False
    with contextlib.closing(Runner()) as runner:
        runner.start()
        for name, problems in validate(Course(course, limits), names, runner):
            say(f"{'FAILED' if problems else 'ok':<8}{name}", "red" if problems else None)
            for problem in problems:
                say(f"        {problem}")
            failed = failed or bool(problems)
    return int(failed)


@click.command()
@click.argument("folder", metavar="DIR", type=FOLDER)
def init(folder: Path) -> None:
    """Start a private course from the bundled one."""
    from ..authoring.starting import start_course

    start_course(folder)
    click.echo(f"Your course is in {folder}. It holds the answers, so keep it private.")


@click.command("schema")
@click.argument(
    "file", type=click.Choice(["exercise", "set", "data", "course"]), default="exercise"
)
def print_schema(file: str) -> None:
    """Print the JSON Schema of a kind of spec file."""
    from ..authoring.starting import schema

    click.echo(schema(file), nl=False)
