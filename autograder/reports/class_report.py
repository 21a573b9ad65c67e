"""One self-contained page about the whole class."""

from collections import Counter

from ..core.marking.assignment import Assignment
from .feedback import page_name
from .markup import templates
from .summary import Summary

_MOST_UNEXPLAINED = 15


def class_report(assignment: Assignment, summary: Summary) -> str:
    bins = Counter(min(int(percent // 10), 9) for percent in summary.percents)
    mistakes, unexplained = [], []
    for _, part in assignment.parts():
        figures = summary.parts[part.name]
        mistakes += [
            (times, part.name, part.mistakes[name]) for name, times in figures.mistakes.items()
        ]
        unexplained += [
            (times, part.name, answer) for answer, times in figures.unexplained.most_common(3)
        ]
    return (
        templates()
        .get_template("report.html")
        .render(
            assignment=assignment,
            summary=summary,
            facts=summary.facts,
            flagged=summary.flagged,
            page_name=page_name,
            bins=[bins[tenth] for tenth in range(10)],
            mistakes=sorted(mistakes, key=lambda row: -row[0]),
            unexplained=sorted(unexplained, key=lambda row: -row[0])[:_MOST_UNEXPLAINED],
        )
    )
