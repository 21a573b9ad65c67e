"""Write a results folder's files from its store."""

import json
from collections.abc import Container

from ..files import replacing, write_file
from ..marking.assignment import Assignment
from ..results.record import RESULTS_FORMAT
from ..results.store import Store
from . import spreadsheet
from .class_report import class_report
from .feedback import feedback_page, page_name
from .summary import Summary

_FACTS = ("isolation", "no_submission", "no_student", "ignored_files")


def publish(
    store: Store, assignment: Assignment, pages_of: Container[str] | None = None
) -> Summary:
    """Every file, though only the feedback pages of `pages_of` if that is given."""
    folder, summary = store.folder, Summary()
    facts = {name: store.fact(name) for name in _FACTS}
    head = {
        "format": RESULTS_FORMAT,
        "assignment": assignment.name,
        "release": assignment.release,
    } | facts
    with replacing(folder / "results.json") as results, replacing(folder / "grades.csv") as grades:
        results.write(json.dumps(head)[:-1].encode() + b', "submissions": [')
        grades.write(spreadsheet.header(assignment))
        for result in store.results():
            results.write((b",\n" if summary.rows else b"\n") + result.public_json().encode())
            grades.write(spreadsheet.row(assignment, result))
            if pages_of is None or result.student in pages_of:
                write_file(
                    folder / "feedback" / page_name(result.student),
                    feedback_page(assignment, result),
                )
            summary.add(result)
        results.write(b"\n]}\n")
    write_file(folder / "report.html", class_report(assignment, summary, facts))
    for student in store.fact("departed") or []:
        (folder / "feedback" / page_name(student)).unlink(missing_ok=True)
    return summary
