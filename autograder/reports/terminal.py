"""The progress bar and the class summary."""

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import click

from ..core.text import count, log_safe, one_line
from ..results.attempts import Attempt
from ..results.facts import ClassFacts, UnownedMark
from ..results.record import SubmissionResult
from .markup import points
from .summary import Summary

_MOST_ROWS = 25
_MOST_DOUBTS = 10


def say(line: str = "", colour: str | None = None, err: bool = False) -> None:
    """The only way to the terminal, since any line may hold a student's text."""
    click.secho(log_safe(line), fg=colour, err=err)


@contextlib.contextmanager
def progress(total: int, doing: str = "Grading") -> Iterator[Callable[[], None]]:
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(doing, total=total)
        yield lambda: bar.advance(task)


def show_finding(name: str, problems: list[str], warnings: list[str]) -> None:
    say(f"{'FAILED' if problems else 'ok':<8}{name}", "red" if problems else None)
    for problem in problems:
        say(f"        {problem}")
    for warning in warnings:
        say(f"        Warning: {warning}", "yellow")


def show_summary(summary: Summary) -> None:
    """Everyone in a small class; in a large one, only those who need a look."""
    rows = summary.rows if len(summary.rows) <= _MOST_ROWS else summary.flagged
    width = min(32, max((len(row.student) for row in rows[:_MOST_ROWS]), default=0))
    for row in rows[:_MOST_ROWS]:
        graded = row.status == "graded"
        score = (
            f"{points(row.auto_score):>5} / {points(row.auto_max_score)}" if graded else row.status
        )
        more = f" (+{len(row.warnings) - 1} more)" if row.warnings[1:] else ""
        remark = one_line(row.warnings[0], 110) + more if row.warnings else ""
        colour = "red" if not graded else "yellow" if remark else None
        say(f"{one_line(row.student, 32):<{width}}  {score:>10}  {remark}".rstrip(), colour)
    if rows[_MOST_ROWS:]:
        say(f"… and {len(rows) - _MOST_ROWS} more with warnings.")
    say()
    say(summary.headline())
    if followed := summary.followed.total():
        replayed = summary.followed["replay"]
        say(f"Followed through: {count(followed, 'part')}, {replayed} by replay.")
    for module, students in sorted(summary.missing_modules.items()):
        fault = f"The package '{module}' is not installed here"
        remedy = "If it is allowed, install it and grade again."
        if "." in module:  # Python names the first part of it that is missing.
            fault = f"The installed '{module.partition('.')[0]}' has no module '{module}'"
            remedy = "It may belong to another version."
        say(f"{fault}; {count(students, 'student')} imported it. {remedy}", "yellow")
    for failure, students in summary.failures.most_common(_MOST_DOUBTS):
        whom = count(students, "student")
        say(f"Fails here, but may have worked for {whom}: {failure}", "yellow")
    if pending := summary.open_parts("pending"):
        say(f"Waiting for a mark: {count(pending, 'written answer')}. Run 'autograder mark'.")
    if summary.stale:
        say(
            f"To look at again in 'autograder mark': {count(summary.stale, 'hand mark')}.", "yellow"
        )
    _show_doubts(summary)
    if summary.unexplained:
        groups = count(sum(not group.judged for group in summary.groups.by_stake()), "group")
        say(
            f"Unexplained: {count(summary.unexplained, 'part')} lost marks for work that no rule "
            f"understands. These marks stand. If you wish, 'autograder mark' has these and the "
            f"other lost marks with no known cause in {groups} to judge."
        )


def _show_doubts(summary: Summary) -> None:
    if not summary.doubts:
        return
    say(f"For review in 'autograder mark': {count(summary.review_count, 'part')}.", "yellow")
    for doubt, students in summary.for_review[:_MOST_DOUBTS]:
        who = one_line(students[0], 32) + (f" and {len(students) - 1} more" if students[1:] else "")
        say(f"  {doubt.part} ({who}): {one_line(doubt.reason, 140)}", "yellow")
    if summary.for_review[_MOST_DOUBTS:]:
        say("  … and the rest are in report.html.", "yellow")


def show_explanation(title: str, sections: Iterable[tuple[str, str]]) -> None:
    say(title)
    for heading, text in sections:
        for number, line in enumerate(text.replace("`", "'").split("\n")):
            say(f"  {'' if number else heading + ':':<12}{line}")


def show_attempts(result: SubmissionResult, attempts: Sequence[Attempt], is_present: bool) -> None:
    say(result.student if is_present else f"{result.student} (not in the results)")
    for entry, attempt in zip(result.attempts, attempts, strict=True):
        score = entry.status if entry.score is None else points(entry.score)
        late = f", {attempt.late.percent:g}% off" if attempt.late and attempt.late.percent else ""
        time = entry.time or (f"received {attempt.received}" if attempt.received else "no time")
        line = f"{entry.number}. {score}{late}; {one_line(time)}; {one_line(entry.file)}"
        say(f"  {line}  <- counts" if entry.counts else f"  {line}")


def show_facts(facts: ClassFacts) -> None:
    headings = {
        "No submission": facts["no_submission"],
        "No student in the roster": facts["no_student"],
        "Not taken for submissions": facts["ignored_files"],
    }
    for heading, listed in headings.items():
        if names := [one_line(name, 60) for name in listed]:
            rest = "; … (all are in results.json)" if names[_MOST_ROWS:] else "."
            say(f"{heading} ({len(names)}): {'; '.join(names[:_MOST_ROWS])}{rest}", "yellow")
    if groups := facts["similar"]:
        alike = count(len({name for group in groups for name in group["students"]}), "submission")
        say(
            f"Unusually alike: {alike}, in {count(len(groups), 'group')}. See report.html.",
            "yellow",
        )
    show_unowned(facts["unowned_hand_marks"])
    if absent := facts["isolation"]["not_enforced"]:
        say(
            f"Not enforced here: {', '.join(absent)}. Grade only notebooks that you trust.",
            "yellow",
        )


def show_unowned(marks: list[UnownedMark]) -> None:
    if marks:
        names = [f"{one_line(mark['student'], 60)} ({mark['part']})" for mark in marks]
        rest = "; … (all are in report.html)" if names[_MOST_ROWS:] else ""
        say(
            f"Kept, but with no owner: {count(len(marks), 'hand mark')}, of "
            f"{'; '.join(names[:_MOST_ROWS])}{rest}. If the work is here under another name, grade "
            "again with --match NEW=OLD.",
            "yellow",
        )


def show_regrade(reused: int, changes: list[str], file: Path) -> None:
    """The file holds what the terminal has no room for."""
    if reused:
        say(f"Reused {reused} of the stored runs, whose notebooks have not changed.")
    if not changes:
        return
    say(f"Changed since the last run ({len(changes)}, all in {file}):")
    for line in changes[:_MOST_ROWS]:
        say(f"  {one_line(line, 240)}")
