"""Reports for a CI system: JUnit XML, and GitHub's job summary."""

from collections.abc import Iterable
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

from ..core.text import code, count, printable
from ..files import replacing
from ..results.record import SubmissionResult
from .markup import points
from .summary import Summary

_MOST_ROWS = 1000  # GitHub drops a summary that is over 1 MiB.


def write_junit(path: Path, results: Iterable[SubmissionResult]) -> None:
    with replacing(path) as file:
        file.write(b'<?xml version="1.0" encoding="utf-8"?>\n<testsuites>\n')
        for result in results:
            file.write(printable(tostring(_suite(result), encoding="unicode")).encode() + b"\n")
        file.write(b"</testsuites>\n")


def _suite(result: SubmissionResult) -> Element:
    suite = Element("testsuite", name=result.student)
    if result.status != "graded":
        case = SubElement(suite, "testcase", classname=result.student, name="submission")
        SubElement(case, "error", type=result.status, message=" ".join(result.warnings))
    for part in result.parts:
        # GitLab keeps only the first case of a name, so the student is part of it.
        case = SubElement(
            suite, "testcase", classname=f"{result.student}.{part.exercise}", name=part.name
        )
        if part.is_open or (part.bonus and part.score != part.max_score):
            SubElement(case, "skipped", message=part.feedback)
        elif part.score != part.max_score:
            score = f"{points(part.score)} of {points(part.max_score)}"
            SubElement(
                case, "failure", type=part.status, message=part.feedback
            ).text = f"{score}. {part.feedback}"
    counted = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    suite.attrib.update({name: str(len(list(suite.iter(tag)))) for name, tag in counted.items()})
    return suite


def append_job_summary(path: Path, title: str, summary: Summary) -> None:
    lines = [
        f"## {title}",
        "",
        summary.headline(),
        *([f"For review: {count(summary.review_count, 'part')}."] if summary.doubts else []),
        "",
        "| Student | Automatic score | Note |",
        "|---|---|---|",
    ]
    for row in summary.rows[:_MOST_ROWS]:
        score = (
            f"{points(row.auto_score)} / {points(row.auto_max_score)}"
            if row.status == "graded"
            else row.status
        )
        cells = [code(row.student, 60), score, code(row.warnings[0], 150) if row.warnings else ""]
        lines.append(
            "| " + " | ".join(cell.replace("\\", "/").replace("|", "\\|") for cell in cells) + " |"
        )
    if summary.rows[_MOST_ROWS:]:
        lines += ["", f"The other {len(summary.rows) - _MOST_ROWS} are in grades.csv."]
    with path.open("a", encoding="utf-8") as file:
        file.write("\n".join(lines) + "\n\n")
