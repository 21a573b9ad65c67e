"""Commands about a results folder."""

import contextlib
import signal
from pathlib import Path

import click

from .options import EXISTING_FILE, FOLDER, NEW_FILE, POSITIVE, encoding_option, match_option


@click.command()
@click.argument("results", type=FOLDER)
@click.option("--hide-names", is_flag=True, help="Start with the students' names hidden.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Default: any free port.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def mark(results: Path, hide_names: bool, port: int, no_browser: bool) -> None:
    """Mark written answers, and override any mark, on a local page."""
    import webbrowser

    from ..handmarking.desk import Desk
    from ..handmarking.server import MarkingServer
    from ..reports.terminal import say

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.closing(Desk(results)) as desk, MarkingServer(desk, port, hide_names) as server:
        click.echo(
            f"Open {server.url}\nEach mark is saved at once. Press Ctrl-C when you are done."
        )
        with contextlib.suppress(KeyboardInterrupt):
            if not no_browser:
                webbrowser.open(server.url)
            server.serve_forever()
    for warning in desk.unwritten:
        say(warning, "yellow")


@click.command()
@click.argument("results", type=FOLDER)
@click.option(
    "--gradebook",
    type=EXISTING_FILE,
    required=True,
    help="The file that your LMS exported, or a roster.",
)
@click.option("--out", type=NEW_FILE, required=True, help="Where to write the filled-in copy.")
@click.option("--column", metavar="TITLE", help="The column for the marks, if it is not clear.")
@click.option("--out-of", type=POSITIVE, metavar="POINTS", help="Scale the marks to this maximum.")
@match_option
@encoding_option
def export(
    results: Path,
    gradebook: Path,
    out: Path,
    column: str | None,
    out_of: float | None,
    match: dict[str, str],
    encoding: str | None,
) -> None:
    """Fill the marks into a gradebook, ready to upload."""
    from ..core.text import count, one_line
    from ..files import write_file
    from ..gradebook.export import fill_gradebook
    from ..reports.publish import publish
    from ..reports.terminal import say, show_unowned
    from ..results.store import Store
    from ..rosters.roster import Roster

    book = Roster(gradebook, encoding)
    with contextlib.closing(Store(results)) as store:
        done = fill_gradebook(book, store, column, out_of, match)
        summary = publish(store)  # In case 'mark' was killed before its files caught up.
    write_file(out, book.table.to_bytes())
    for warning in [*done.warnings, *summary.unwritten]:
        say(one_line(warning, 400), "yellow")
    show_unowned(summary.facts["unowned_hand_marks"])
    shared = f" Of these, {done.shared} are shared within a group." if done.shared else ""
    say(f"Wrote {count(done.written, 'mark')} under '{one_line(done.column)}' in {out}.{shared}")
