"""Write a results folder's files from its store."""

import contextlib
import json
from collections.abc import Iterator

from ..core.errors import FileInUse
from ..files import replacing, write_file
from ..results.record import RESULTS_FORMAT
from ..results.store import Store
from . import spreadsheet
from .class_report import class_report
from .feedback import feedback_page, page_name
from .summary import Summary

CHANGES_FILE = "changes.txt"


def catch_up(store: Store) -> list[str]:
    """Publish, if the files are behind the store, as after a kill. Returns what is unwritten."""
    return [] if store.is_published() else publish(store, is_whole=False).unwritten


def publish(store: Store, is_whole: bool = True) -> Summary:
    """Every file; but unless `is_whole`, only the feedback pages that are behind.

    A file that cannot be replaced stops no other, and is named in the summary's `unwritten`.
    """
    folder, unwritten = store.folder, list[str]()

    @contextlib.contextmanager
    def noting() -> Iterator[None]:
        try:
            yield
        except FileInUse as error:
            unwritten.append(str(error))

    with store.publishing() as behind:
        pages_of = None if is_whole else behind
        assignment = store.graded_assignment()
        summary = Summary(store.class_facts(assignment), unwritten=unwritten)
        head = {
            "format": RESULTS_FORMAT,
            "engine": store.fact("engine"),
            "assignment": assignment.name,
            "release": assignment.release,
        }
        for student in (store.fact("departed") or []) if pages_of is None else []:
            (folder / "feedback" / page_name(student)).unlink(missing_ok=True)
        with (
            noting(),
            replacing(folder / "results.json") as results,
            noting(),
            replacing(folder / "grades.csv") as grades,
        ):
            results.write(
                json.dumps({**head, **summary.facts})[:-1].encode() + b', "submissions": ['
            )
            grades.write(spreadsheet.header(assignment))
            for result in store.results():
                results.write((b",\n" if summary.rows else b"\n") + result.public_json().encode())
                grades.write(spreadsheet.row(assignment, result))
                if pages_of is None or result.key in pages_of:
                    with noting():
                        page = folder / "feedback" / page_name(result.student)
                        cells = store.notebook(result.notebook)
                        write_file(page, feedback_page(assignment, result, cells))
                summary.add(result)
            results.write(b"\n]}\n")
        with noting():
            write_file(
                folder / "report.html",
                class_report(assignment, summary, store.fact("similar_excerpts") or []),
            )
        with noting():
            if changes := store.fact("changes"):
                write_file(folder / CHANGES_FILE, "\n".join(changes) + "\n")
            elif changes is not None:
                (folder / CHANGES_FILE).unlink(missing_ok=True)
        with noting():
            if history := store.fact("history"):
                write_file(folder / "history.txt", "\n".join(history) + "\n")
    if not unwritten:
        store.published()
    return summary
