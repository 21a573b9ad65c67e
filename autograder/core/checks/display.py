"""Rows as Markdown, which every notebook editor typesets in its own theme, and as plain text."""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..text import code, count, listed, one_line
from ..values import as_python
from .rows import BLANK, MOST_ROWS, READY, WRITTEN, Row

_MOST_LISTED = 6  # so that the last check fits on a screen
_NOT_A_MARK = "“Ready” is about form only: it does not say that an answer is right."
_BY_VALUE = "These verdicts are on your values, and hand nothing in. Grading also reads your code."
_SYMBOLS = {"lambda": "λ", "Delta": "Δ", "varphi": "φ", "times": "×", "cdots": "…", "dots": "…"}
_SYMBOLS |= {"le": "≤", "ge": "≥", "ne": "≠", "pm": "±", "cdot": "·"}


@dataclass(frozen=True)
class Report:
    markdown: str
    text: str

    def show(self, plain: bool) -> None:
        ipython = sys.modules.get("IPython")
        if plain or not (ipython and ipython.get_ipython()):
            print(self.text)
        else:
            from IPython.display import display

            display({"text/markdown": self.markdown, "text/plain": self.text}, raw=True)


def sentence(text: str) -> Report:
    return Report(text, plain(text))


def plain(markdown: str) -> str:
    """With its formulas spelt out. Code spans, which may hold a student's text, are untouched."""

    def spelt(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0] if match[0].startswith("`") else ""
        text = re.sub(r"\\frac\{(.*?)\}\{(.*?)\}", r"(\1)/(\2)", match[1])
        text = re.sub(r"\\([A-Za-z]+|.)", lambda m: _SYMBOLS.get(m[1], m[1] * m[1].isalpha()), text)
        return text.replace("^+", "⁺").replace("{", "").replace("}", "")

    return re.sub(r"`[^`]*`|\$([^$]+)\$|\*\*(?=\S)|(?<=\S)\*\*", spelt, markdown)


def _call(row: Row) -> str:
    """For a function, the example that it was tried on."""
    part = row.question.part
    shown = (getattr(item, "__name__", None) or repr(item) for item in as_python(part.trials[0]))
    arguments = ", ".join(one_line(text, 40) for text in shown)
    return f"{part.name}({arguments})"


def _state(row: Row) -> str:
    return (
        f"{row.state}, {row.mark.score or 0:g} of {row.mark.part.points:g}"
        if row.mark
        else row.state
    )


def _said(row: Row) -> str:
    return f"{row.message} {row.note}".strip()


def _named(row: Row) -> str:
    return _call(row) if row.question.part.trials and row.state != BLANK else row.question.part.name


def _as_text(row: Row) -> str:
    """A matrix gets room for each of its rows, unless it is a long table."""
    lines = row.text.removeprefix("trial 1: ").split("\n")
    return one_line(", ".join(lines), 100 * len(lines) if 1 < len(lines) <= MOST_ROWS else 70)


def _table(rows: Sequence[Row], with_answers: bool) -> str:
    def cell(markdown: str) -> str:
        # A bar would end the cell, and a backslash before a bar would undo its escape.
        spans = re.sub(r"`[^`]*`", lambda span: span[0].replace("\\", "∖"), markdown)
        return " ".join(spans.replace("|", "∣").split())

    lines = (
        ["| Part | Read as | State |", "|:--|:--|:--|"]
        if with_answers
        else ["| Part | State |", "|:--|:--|"]
    )
    for row in rows:
        read = f"${row.latex}$" if row.latex else code(_as_text(row)) if row.text else ""
        state = f"**{_state(row)}.**" if row.needs_work else f"{_state(row)}."
        cells = [
            f"{row.question.label} {code(_named(row))}",
            *([read] if with_answers else []),
            f"{state} {_said(row)}",
        ]
        lines.append(f"| {' | '.join(map(cell, cells))} |")
    return "\n".join(lines)


def line(row: Row, with_answer: bool = True) -> str:
    read = f" = {_as_text(row)}" if row.text and with_answer else ""
    return f"{row.question.label} {_named(row)}{read}: {_state(row)}. {plain(_said(row))}".strip()


def _total(rows: Sequence[Row]) -> str:
    if marks := [row.mark for row in rows if row.mark]:
        earned = sum(mark.score or 0 for mark in marks)
        most = sum(mark.part.points for mark in marks if not mark.part.bonus)
        # Only grading can replay the code, or find a value that missed its variable.
        may_earn_more = any(row.state not in ("Right", WRITTEN) for row in rows)
        caveat = " Grading also reads your code, and may give more." if may_earn_more else ""
        return f"Practice score: {earned:g} of {most:g}.{caveat}"
    if any(row.is_told for row in rows):
        return _BY_VALUE
    return _NOT_A_MARK if any(row.state == READY for row in rows) else ""


def exercise_report(rows: Sequence[Row], trouble: str = "") -> Report:
    """`trouble` says why the course server gave no verdicts."""
    note = f"{trouble} {_total(rows)}".strip()
    markdown = _table(rows, with_answers=True) + (f"\n\n*{note}*" if note else "")
    return Report(markdown, "\n".join(filter(None, [*map(line, rows), note])))


def sheet_report(rows: Sequence[Row], trouble: str = "") -> Report:
    """Only what still needs doing."""
    automatic = [row for row in rows if row.state != WRITTEN]
    states = Counter(row.state for row in automatic)
    tally = ", ".join(f"{number} {state.lower()}" for state, number in states.most_common())
    faulty = [row for row in automatic if row.needs_work and (row.state != BLANK or row.message)]
    faulty += [row for row in automatic if row.note and not row.needs_work]
    shown = faulty[:_MOST_LISTED]
    groups = {
        "More to look at, in their exercises' checks": faulty[_MOST_LISTED:],
        "Not answered": [row for row in automatic if row.state == BLANK and row not in faulty],
        "Written answers, which no check can read, go in the boxes of": [
            r for r in rows if r.state == WRITTEN
        ],
    }
    notes = [
        f"{title}: {listed([row.question.label for row in group])}."
        for title, group in groups.items()
        if group
    ]
    notes += filter(None, [trouble, _total(rows)])
    heading = (
        f"{count(len(automatic), 'part')}: {tally}." if automatic else "There is nothing to check."
    )
    table = [_table(shown, with_answers=False)] if shown else []
    return Report(
        "\n\n".join([f"**{heading}**", *table, *notes]),
        "\n".join([heading, *(line(row, with_answer=False) for row in shown), *notes]),
    )
