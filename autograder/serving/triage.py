"""What is wrong with a file: as a worker process can tell at once, and as its run shows."""

from collections.abc import Sequence

from ..core.errors import Unreadable
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ID_VARIABLE, typed_id
from ..core.text import code
from ..grading.pipeline import in_time
from ..grading.placing import Placed, place
from ..grading.variant_choice import check_release
from ..results.deriving import is_empty_hand_in
from ..results.record import SubmissionResult
from ..submissions.attempts import choose_attempt
from ..submissions.clones import ids_typed_in
from ..submissions.code import Code
from ..submissions.discovery import Submission
from ..submissions.entries import Entry
from .notices import Notice
from .specs import Specs

_BLANK = "No answer is filled in. Save your notebook, and hand it in again."
_BORROWED = (
    f"Its `{ID_VARIABLE}` is {{}}, which is not yours. It is marked with your own numbers, so "
    "download your handout and work in that."
)
UNSEEN = "There was no time to look into it. Look at your page again in a minute."


def warm(served: Sequence[Specs]) -> None:
    for specs in served:
        specs.load()


def _unreadable(cause: str) -> str:
    """Without the remedy that is meant for an instructor."""
    return f"This file cannot be graded. {cause.partition(' Grade it against')[0]}"


def after_grading(first_look: Notice, result: SubmissionResult) -> Notice:
    """The notice once the file has been run, which decides whether it holds work."""
    if result.status == "unreadable":
        no_work = _unreadable(result.notes[0])
    elif result.is_for_another:
        no_work = first_look.no_work or "This notebook is for another assignment."
    elif result.parts and is_empty_hand_in(result):
        no_work = first_look.no_work or "Running it gave no answer at all."
    else:
        no_work = ""
    return Notice(no_work, tuple(text for text in first_look.warnings if text != UNSEEN))


def look_into(specs: Specs, file: Entry, ids: Sequence[str], limits: Limits) -> tuple[Notice, int]:
    """Without running it: what is wrong with a file, and how many answers are filled in."""
    assignment = specs.load()
    try:
        with in_time(limits):
            notebook = choose_attempt(Submission("", [file]), assignment.labels, limits).notebook
            placed = place(assignment, notebook)
        check_release(assignment, notebook)
    except Unreadable as error:
        return Notice(_unreadable(str(error))), 0
    if (stamped := notebook.stamp()[0]) not in (None, assignment.name):
        return Notice(f"This notebook is for another assignment, {code(stamped or '')}."), 0
    if not (answered := _answered(assignment, placed)):
        return Notice(_BLANK if stamped else f"No answer to {code(assignment.name)} was found."), 0
    borrowed = ids_typed_in(notebook) - set(map(typed_id, ids))
    if assignment.release and borrowed:
        return Notice(warnings=(_BORROWED.format(code(min(borrowed))),)), answered
    return Notice(), answered


def _answered(assignment: Assignment, placed: Placed) -> int:
    code = Code(placed.notebook)
    written = sum(bool(answer.text or answer.outside) for answer in placed.written.values())
    parts = [part for _, part in assignment.parts() if not part.by_hand]
    by_cell = {part.name for part in parts if assignment.source or part.tests}
    assigned = sum(bool(code.answering(part.name)) for part in parts if part.name not in by_cell)
    return written + assigned + len(by_cell.difference(placed.untouched))
