"""Commands about a results folder."""

import contextlib
from pathlib import Path

import click

from .parameters import (
    EXISTING_FILE,
    FOLDER,
    NEW_FILE,
    POSITIVE,
    encoding_option,
    match_option,
    stop_on_signals,
)


@click.command()
@click.argument("results", type=FOLDER)
@click.option("--hide-names", is_flag=True, help="Start with the students' names hidden.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Default: any free port.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--marker", metavar="NAME", help="Whose marks these are. Default: your login name.")
@click.option("--course", type=FOLDER, help="Where to keep decisions for next time.")
def mark(
    results: Path,
    hide_names: bool,
    port: int,
    no_browser: bool,
    marker: str | None,
    course: Path | None,
) -> None:
    """Mark written answers, review doubts and override any mark, on a local page."""
    import getpass
    import webbrowser

    from ..handmarking.session import MarkingSession
    from ..reports.terminal import say
    from ..web.app import LONGEST_REQUEST_MB, one_marker_app
    from ..web.server import Listener, public_url

    stop_on_signals()
    with contextlib.suppress(KeyError, OSError):
        marker = marker or getpass.getuser()
    with (
        contextlib.closing(MarkingSession(results, marker or "", course)) as session,
        contextlib.closing(Listener("127.0.0.1", port)) as listener,
        contextlib.suppress(KeyboardInterrupt),
    ):
        (app, token), url = one_marker_app(session, hide_names), public_url(None, listener)
        click.echo(
            f"Open {url}/{token}/\nEach mark is saved at once. Press Ctrl-C when you are done."
        )
        if not no_browser:
            webbrowser.open(f"{url}/{token}/")
        listener.serve(app, url, LONGEST_REQUEST_MB)
    say(f"\nYour marks are in {results}.")
    for warning in session.unwritten:
        say(warning, "yellow")


@click.command()
@click.argument("results", type=FOLDER)
@click.argument("student")
@click.argument("part", required=False)
def explain(results: Path, student: str, part: str | None) -> None:
    """Say why a mark is what it is. With no PART, each that lost marks or waits for them."""
    from ..reports.explanation import explanation
    from ..reports.terminal import say, show_explanation
    from ..results.finding import find_parts, find_student
    from ..results.store import Store

    with contextlib.closing(Store(results)) as store, store.transaction():
        assignment, result = (
            store.graded_assignment(),
            store.result(find_student(store, student).key),
        )
    for mark in (marks := find_parts(result, part)):
        title = f"{result.student}, {mark.label or assignment.labels[mark.name]} {mark.name}"
        show_explanation(title, explanation(assignment, result, mark))
    if not marks:
        say(f"{result.student} lost no marks.")


@click.command()
@click.argument("results", type=FOLDER)
@click.argument("others", metavar="OTHER...", nargs=-1, required=True, type=FOLDER)
def merge(results: Path, others: tuple[Path, ...]) -> None:
    """Bring the hand marks of other copies of the results into RESULTS."""
    from ..core.text import count, one_line
    from ..reports.publish import CHANGES_FILE, publish
    from ..reports.terminal import say, show_regrade, show_unowned
    from ..results.changes import note_merge
    from ..results.merging import check_mergeable, merge_into
    from ..results.store import Store

    with contextlib.ExitStack() as stack:
        store, *copies = (
            stack.enter_context(contextlib.closing(Store(f, durable=True)))
            for f in (results, *others)
        )
        for copy in copies:
            check_mergeable(store, copy)
        conflicts: dict[str, str] = {}
        before = {result.key: result.score for result in store.results()}
        for copy in copies:
            merged = merge_into(store, copy)
            conflicts |= merged.conflicts
            if copy.adjustments() != store.adjustments():
                say(f"{copy.folder} has other adjustments, which are not taken.", "yellow")
            cleared = f" Cleared {merged.cleared}, as was done there." if merged.cleared else ""
            say(f"Took {count(merged.taken, 'hand mark')} from {copy.folder}.{cleared}")
        changes = note_merge(store, before, others)
        summary = publish(store)
    show_regrade(0, changes, results / CHANGES_FILE)
    if conflicts:
        number = count(len(conflicts), "conflict")
        say(f"{number}. The first mark stands until you choose in 'autograder mark'.", "yellow")
    for warning in [
        *(f"  {where}: {marks}." for where, marks in conflicts.items()),
        *summary.unwritten,
    ]:
        say(one_line(warning, 400), "yellow")
    show_unowned(summary.facts["unowned_hand_marks"])


@click.command()
@click.argument("folders", metavar="RESULTS...", nargs=-1, required=True, type=FOLDER)
@click.option(
    "--gradebook", type=EXISTING_FILE, help="The file that your LMS exported, or a roster."
)
@click.option("--out", type=NEW_FILE, help="Where to write the filled-in copy.")
@click.option(
    "--feedback", type=NEW_FILE, metavar="FILE.zip", help="Write the feedback for the LMS."
)
@click.option(
    "--column",
    multiple=True,
    metavar="TITLE",
    help="The column for the marks, if it is not clear. One for each RESULTS.",
)
@click.option(
    "--out-of",
    multiple=True,
    type=POSITIVE,
    metavar="POINTS",
    help="Scale the marks to this maximum. One for all RESULTS, or one for each.",
)
@match_option
@encoding_option
def export(
    folders: tuple[Path, ...],
    gradebook: Path | None,
    out: Path | None,
    feedback: Path | None,
    column: tuple[str, ...],
    out_of: tuple[float, ...],
    match: dict[str, str],
    encoding: str | None,
) -> None:
    """Fill the marks into a gradebook, a column for each RESULTS, and pack the feedback."""
    from ..core.text import count, one_line
    from ..files import write_file
    from ..gradebook.export import fill_gradebook
    from ..gradebook.feedback_zip import write_feedback_zip
    from ..reports.publish import publish
    from ..reports.terminal import say, show_unowned
    from ..results.store import Store
    from ..rosters.roster import Roster

    if match and not gradebook:
        raise click.UsageError("--match names a row of a gradebook. Add --gradebook and --out.")
    if bool(gradebook) != bool(out) or not (gradebook or feedback):
        raise click.UsageError("Give --gradebook FILE with --out FILE, or --feedback FILE.zip.")
    if folders[1:] and (feedback or match):
        raise click.UsageError("--feedback and --match are for one RESULTS at a time.")
    if len(folders) == 1:  # Of an option that is repeated, the last counts.
        column, out_of = column[-1:], out_of[-1:]
    if len(column) not in (0, len(folders)) or len(out_of) not in (0, 1, len(folders)):
        raise click.UsageError("Give --column, and --out-of, once for each RESULTS in their order.")
    warnings, news = [], []
    with contextlib.ExitStack() as stack:
        stores = [stack.enter_context(contextlib.closing(Store(folder))) for folder in folders]
        if gradebook and out:
            book = Roster(gradebook, encoding)
            filled = fill_gradebook(book, stores, column, out_of, match)
            write_file(out, book.table.to_bytes())
            for folder, done in zip(folders, filled, strict=True):
                shared = (
                    f" Of these, {done.shared} are shared within a group." if done.shared else ""
                )
                marks = count(done.written, "mark")
                news.append(f"Wrote {marks} under '{one_line(done.column)}' in {out}.{shared}")
                warnings += [f"{folder}: {text}" if folders[1:] else text for text in done.warnings]
        if feedback:
            returned = write_feedback_zip(stores[0], feedback)
            news.append(f"Wrote {count(returned.written, 'feedback page')} in {feedback}.")
            warnings += returned.warnings
        summaries = [publish(store) for store in stores]  # in case a file is behind or gone
    for warning in [*warnings, *(text for summary in summaries for text in summary.unwritten)]:
        say(one_line(warning, 400), "yellow")
    show_unowned([mark for summary in summaries for mark in summary.facts["unowned_hand_marks"]])
    say("\n".join(news))
