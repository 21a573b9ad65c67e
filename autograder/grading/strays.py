"""An answer that is on the page but not in its variable: only shown, or on a line that failed."""

import dataclasses
import re

from ..core.answers import LONGEST_TEXT, Plain
from ..core.marking import slips
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.spec.model import Part
from ..running.run import Run
from ..submissions.code import Code
from .other_values import Marker

_SO_FAR = {
    "correct": "The value is right.",
    "follow_through": "The value follows from your earlier answers.",
}


def with_strays(
    marks: list[Mark], answers: dict[str, Plain], run: Run, notebook: Code, mark_with: Marker
) -> list[Mark]:
    """A missing answer earns its slip's share of what its stray value would.

    A part has at most one stray value, so nothing is gained by offering several. Later parts may
    follow from it. No mark falls.
    """
    strays = {
        mark.part.name: stray
        for mark in marks
        if mark.status == "missing" and (stray := _stray(mark.part, run, notebook))
    }
    if not strays:
        return marks
    rivals = mark_with(answers | {name: plain for name, (_, plain) in strays.items()})
    for place, rival in enumerate(rivals):
        if rival.credit and rival.part.name in strays:
            slip = strays[rival.part.name][0]
            so_far = _SO_FAR.get(rival.status, rival.feedback)
            rivals[place] = dataclasses.replace(
                rival,
                status="partial",
                credit=rival.credit * slip.share(rival.part),
                feedback=f"{so_far} {slip.note}",
                slip=slip.name,
            )
    return [
        max(pair, key=lambda mark: mark.credit or 0) for pair in zip(marks, rivals, strict=True)
    ]


def _stray(part: Part, run: Run, notebook: Code) -> tuple[slips.Slip, Plain] | None:
    if text := _typed(part, run, notebook):
        return slips.CARET if "^" in text else slips.MISTYPED, text
    return (slips.UNASSIGNED, run.shown[part.name]) if part.name in run.shown else None


def _typed(part: Part, run: Run, notebook: Code) -> str:
    """What follows `name =` in a cell that raised, or `name ==`. It is read as text, never run."""
    failed = {error.cell for error in run.errors}
    line = re.compile(rf"(?m)^{part.name} *(==?)([^#\n]*)")
    texts = {
        rest.strip(" ;\r\"'“”‘’")
        for cell, source in enumerate(notebook.sources)
        for sign, rest in line.findall(source)
        if sign == "==" or cell in failed
    } - {"", "..."}
    if len(texts) != 1 or len(text := texts.pop()) > LONGEST_TEXT or _goes_on(text):
        return ""
    # The student's own variables stand for values that the text does not show.
    uses_variables = not notebook.own_names.isdisjoint(re.findall(r"\w+", text))
    return "" if uses_variables and KINDS[part.kind].form(part) != "symbolic" else text


def _goes_on(line: str) -> bool:
    is_open = sum(map(line.count, "([{")) > sum(map(line.count, ")]}"))
    return is_open or line.endswith(tuple(",\\+-*/"))
