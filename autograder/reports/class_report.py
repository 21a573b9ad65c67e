"""One self-contained page about the whole class."""

import base64
import difflib
import hashlib
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from markupsafe import Markup

from ..core.marking.assignment import Assignment
from ..core.text import as_markdown
from .feedback import page_name
from .markup import templates
from .summary import Summary

_MOST_UNEXPLAINED = 15
_SORTING = (Path(__file__).parent / "templates" / "sort.js").read_text(encoding="utf-8")


def _shape(line: str) -> str:
    """Of prose, which is in quotation marks, its words. Of code, all but its names and comments."""
    return re.sub(
        r"\W" if line.startswith("“") else r"(?<![.\w])[^\W\d]\w*|#.*|\s", "", line
    ).lower()


def _side_by_side(left: list[str], right: list[str]) -> Iterator[tuple[str, str, bool]]:
    """Pairs of lines, and whether they have the same shape."""
    shapes = [list(map(_shape, side)) for side in (left, right)]
    for change, i, j, k, m in difflib.SequenceMatcher(
        None, shapes[0], shapes[1], autojunk=False
    ).get_opcodes():
        for one, other in itertools.zip_longest(left[i:j], right[k:m], fillvalue=""):
            yield one, other, change == "equal"


def class_report(assignment: Assignment, summary: Summary, excerpts: list[list[list[str]]]) -> str:
    bins = Counter(min(int(percent // 10), 9) for percent in summary.percents)
    mistakes = []
    for _, part in assignment.parts():
        figures = summary.parts[part.name]
        hints = part.mistakes | {d.name: as_markdown(d.hint) for d in part.decisions}
        mistakes += [(times, part.name, hints[name]) for name, times in figures.mistakes.items()]
    return (
        templates()
        .get_template("report.html")
        .render(
            assignment=assignment,
            summary=summary,
            facts=summary.facts,
            flagged=summary.flagged,
            labels=assignment.labels,
            pairs=[list(_side_by_side(*pair)) for pair in excerpts],
            script=Markup(_SORTING),
            script_hash=base64.b64encode(hashlib.sha256(_SORTING.encode()).digest()).decode(),
            page_name=page_name,
            bins=[bins[tenth] for tenth in range(10)],
            mistakes=sorted(mistakes, key=lambda row: -row[0]),
            groups=summary.groups.by_stake(),
            most_groups=_MOST_UNEXPLAINED,
        )
    )
