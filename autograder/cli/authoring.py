"""Commands about the course."""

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
