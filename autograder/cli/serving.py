"""The course server, and a student's commands for it."""

import contextlib
import sys
from pathlib import Path
from typing import Any

import click

from ..core.text import count, log_safe
from ..grading.options import cores
from .parameters import EXISTING_FILE, FOLDER, encoding_option, limit_option, stop_on_signals

_link_option = click.option(
    "--link",
    required=True,
    envvar="AUTOGRADER_LINK",
    show_envvar=True,
    metavar="LINK",
    help="Your personal link.",
)
_assignment_option = click.option(
    "--assignment", metavar="NAME", help="Default: the one that the notebook is the handout of."
)


@click.command()
@click.argument("releases", metavar="RELEASE...", nargs=-1, required=True)
@click.option("--out", type=FOLDER, required=True, help="The folder for all that the server keeps.")
@click.option("--roster", type=EXISTING_FILE, help="The class. Each new student gets a link.")
@encoding_option
@click.option("--marker", "markers", multiple=True, metavar="NAME", help="May be repeated.")
@click.option(
    "--new-link",
    "new_links",
    multiple=True,
    metavar="ID",
    help="Replace someone's link, such as instructor's.",
)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, help="Default: 8000.")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Default: this machine only.")
@click.option("--url", help="The address that people use, behind a proxy.")
@click.option("--lti", type=EXISTING_FILE, help="The settings of an LMS, for LTI 1.3.")
@click.option(
    "--upload-mb",
    type=click.FloatRange(0, 100, min_open=True),
    default=20,
    metavar="MB",
    help="The largest file that can be handed in. Default: 20.",
)
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=cores,
    help="Notebooks at a time. Default: one a core.",
)
@limit_option
def serve(port: int, host: str, url: str | None, lti: Path | None, **options: Any) -> None:
    """Serve releases to a class: handouts, checks, handing in, marking and feedback."""
    if sys.platform != "linux":
        raise click.UsageError("The server needs Linux, where students' code can be isolated.")
    from ..lti.registration import read_registration
    from ..serving.site import ServeOptions, Site
    from ..web.app import course_app
    from ..web.server import Listener, address_warning, public_url

    stop_on_signals()
    with contextlib.ExitStack() as stack:
        listener = stack.enter_context(contextlib.closing(Listener(host, port)))
        lms = read_registration(lti, public_url(url, listener)) if lti else None
        site = Site(ServeOptions(**options), public_url(url, listener), stack)
        app = course_app(site, stack, lms)
        for line in filter(None, [*site.news, address_warning(site.url)]):
            click.echo(log_safe(line))
        click.echo(f"Serving {', '.join(site.records)} at {site.url}/\nPress Ctrl-C to stop.")
        listener.serve(app, site.url, site.options.upload_mb)
    click.echo(f"\nStopped. Everything is in {options['out']}.")


@click.command()
@click.argument("folder", metavar="DIR", type=FOLDER)
@click.option("--out", type=FOLDER, required=True, help="A new folder for the copy.")
def backup(folder: Path, out: Path) -> None:
    """Copy a server's folder, also while it runs. To restore it, serve the copy."""
    from ..serving.backup import back_up

    click.echo(f"Copied the accounts and {count(back_up(folder, out), 'assignment')} to {out}.")


@click.command()
@click.argument("file", type=EXISTING_FILE)
@_link_option
@_assignment_option
def submit(file: Path, link: str, assignment: str | None) -> None:
    """Hand in a notebook or a zip. It exits with 0 once the server has stored it."""
    from ..student import Course

    course = Course(link)
    receipt = course.hand_in(file, course.assignment_of(file, assignment))
    click.echo(log_safe(receipt["message"]))
    if receipt["notice"]:
        click.secho(log_safe(f"Warning: {receipt['notice']}"), fg="yellow")


@click.command()
@click.argument("file", type=EXISTING_FILE)
@_link_option
@_assignment_option
def check(file: Path, link: str, assignment: str | None) -> int:
    """Run a notebook here, and ask the server about its answers. It is not handed in.

    It exits with 1 if any answer needs work.
    """
    from ..student import Course

    course = Course(link)
    lines = course.verdicts(file, course.assignment_of(file, assignment))
    for line, needs_work in lines:
        click.secho(log_safe(line), fg="yellow" if needs_work else None)
    return int(any(needs_work for _, needs_work in lines))
