"""Commands that record an instructor's decision about a whole class, or one student's attempts."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..core.text import listed
from .parameters import FOLDER

if TYPE_CHECKING:
    from ..results.store import Store


@click.command()
@click.argument("results", type=FOLDER)
@click.argument("parts", metavar="[PART]...", nargs=-1)
@click.option("--drop", is_flag=True, help="Take it out of everyone's total.")
@click.option("--full", is_flag=True, help="Give everyone its points.")
@click.option("--keep-higher", is_flag=True, help="Keep the higher of the old and the new mark.")
@click.option("--undo", is_flag=True, help="Take the adjustment back.")
@click.option("--reason", default="", metavar="TEXT", help="For the students' feedback.")
def adjust(results: Path, parts: tuple[str, ...], reason: str, **flags: bool) -> None:
    """Put a part, or a whole exercise, right for the class. With no PART, list what is adjusted."""
    from ..reports.terminal import say
    from ..results.deciding import adjust_parts
    from ..results.store import Store

    chosen = [name.removeprefix("keep_") for name, is_given in flags.items() if is_given]
    if len(chosen) != bool(parts):
        raise click.UsageError("Name a PART, with one of --drop, --full, --keep-higher and --undo.")
    with contextlib.closing(Store(results, durable=True)) as store:
        _report(store, adjust_parts(store, parts, chosen[0], reason) if parts else None)
        for name, adjustment in (adjustments := store.adjustments()).items():
            say(f"{name}: {adjustment.words}")
            if adjustment.remedy == "higher" and (labels := _marked_lower(store, name)):
                say(
                    f"  A lower hand mark stands for {listed(labels)}. See 'autograder mark'.",
                    "yellow",
                )
    if not adjustments:
        say("No part is adjusted.")


@click.command()
@click.argument("results", type=FOLDER)
@click.argument("student")
@click.option("--pick", type=click.IntRange(min=1), metavar="N", help="Count this attempt.")
@click.option("--unpick", is_flag=True, help="Count the latest again, or the best.")
@click.option("--remove", is_flag=True, help="Leave the student out of the results.")
@click.option("--restore", is_flag=True, help="Put a removed or dropped student back.")
@click.option("--save", type=FOLDER, metavar="DIR", help="Write the files of each attempt there.")
def attempts(
    results: Path, student: str, pick: int | None, save: Path | None, **flags: bool
) -> None:
    """List a student's attempts, and choose which counts."""
    from ..reports.terminal import say, show_attempts
    from ..results.deciding import decide_for_student
    from ..results.finding import find_student
    from ..results.sent_files import save_files
    from ..results.store import Store

    chosen = [name for name, is_given in {"pick": pick, **flags}.items() if is_given]
    if chosen[1:]:
        raise click.UsageError("Give only one of --pick, --unpick, --remove and --restore.")
    with contextlib.closing(Store(results, durable=True)) as store:
        key = find_student(store, student, may_be_absent=not flags["remove"]).key
        _report(store, decide_for_student(store, key, chosen[0], pick) if chosen else None)
        with store.transaction():
            show_attempts(store.result(key), store.attempts(key), key in store.register().present)
            if save:
                say(f"Wrote {save_files(store, key, save)} of their files in {save}.")


def _marked_lower(store: "Store", name: str) -> list[str]:
    return [
        result.student
        for result in store.results()
        for part in result.parts
        if part.name == name and part.automatic and (part.automatic.score or 0) > (part.score or 0)
    ]


def _report(store: "Store", changes: list[str] | None) -> None:
    from ..reports.publish import CHANGES_FILE, catch_up
    from ..reports.terminal import say, show_regrade

    for warning in catch_up(store):
        say(warning, "yellow")
    if changes is not None:
        show_regrade(0, changes, store.folder / CHANGES_FILE)
    if changes == []:
        say("No score has changed.")
