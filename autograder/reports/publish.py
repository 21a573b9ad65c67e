"""Write a results folder's files from its store."""

import json
from pathlib import Path

from ..files import as_bytes, replacing, write_file
from ..marking.assignment import Assignment
from ..results.record import RESULTS_FORMAT, SubmissionResult
from ..results.store import Store
from . import spreadsheet
from .feedback import feedback_page, page_name
from .summary import Summary


def publish(store: Store, assignment: Assignment) -> Summary:
    summary = Summary()
    head = {
        "format": RESULTS_FORMAT,
        "assignment": assignment.name,
        "isolation": store.fact("isolation"),
    }
    with (
        replacing(store.folder / "results.json") as results,
        replacing(store.folder / "grades.csv") as grades,
    ):
        results.write(json.dumps(head)[:-1].encode() + b', "submissions": [')
        grades.write(spreadsheet.header(assignment))
        for result in store.results():
            results.write((b",\n" if summary.rows else b"\n") + result.public_json().encode())
            grades.write(spreadsheet.row(assignment, result))
            write_feedback(store.folder, assignment, result)
            summary.add(result)
        results.write(b"\n]}\n")
    return summary


def write_feedback(folder: Path, assignment: Assignment, result: SubmissionResult) -> None:
    write_file(
        folder / "feedback" / page_name(result.student), as_bytes(feedback_page(assignment, result))
    )
