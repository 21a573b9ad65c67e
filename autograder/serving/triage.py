"""In a worker process: what can be said of a file at once, without running it."""

from collections.abc import Sequence

from ..core.errors import Unreadable
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ID_VARIABLE, typed_id
from ..core.text import code
from ..grading.pipeline import in_time
from ..grading.placing import Placed, place
from ..grading.variant_choice import check_release
from ..submissions.attempts import choose_attempt
from ..submissions.clones import ids_typed_in
from ..submissions.code import Code
from ..submissions.discovery import Submission
from ..submissions.entries import Entry
from .specs import Specs

_STANDS = "An earlier attempt, if you have one, still counts."
BLANK = f"No answer is filled in. Save your notebook, and hand it in again. {_STANDS}"


def warm(served: Sequence[Specs]) -> None:
    for specs in served:
        specs.load()


def unreadable(cause: str) -> str:
    return f"This file cannot be graded. {cause} {_STANDS}"


def notice_of(specs: Specs, file: Entry, ids: Sequence[str], limits: Limits) -> str:
    """What is wrong with it, in Markdown; nothing if it looks like work for this assignment."""
    assignment = specs.load()
    try:
        with in_time(limits):
            notebook = choose_attempt(Submission("", [file]), assignment.labels, limits).notebook
            placed = place(assignment, notebook)
        if (other := notebook.stamp()[0]) not in (None, assignment.name):
            return f"This notebook is for another assignment, {code(other or '')}. {_STANDS}"
        check_release(assignment, notebook)
    except Unreadable as error:
        return unreadable(str(error).partition(" Grade it against")[0])
    if not _has_an_answer(assignment, placed):
        return BLANK if other else f"No answer to {code(assignment.name)} was found. {_STANDS}"
    others = ids_typed_in(notebook) - set(map(typed_id, ids))
    if assignment.release and others:
        return (
            f"Its `{ID_VARIABLE}` is {code(min(others))}, which is not yours. It is marked with "
            "your own numbers, so download your handout and work in that."
        )
    return ""


def _has_an_answer(assignment: Assignment, placed: Placed) -> bool:
    if any(answer.text or answer.outside for answer in placed.written.values()):
        return True
    code = Code(placed.notebook)
    return any(
        part.name not in placed.untouched
        if assignment.source or part.tests
        else code.answering(part.name)
        for _, part in assignment.parts()
        if not part.by_hand
    )
