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
from .specs import Specs

_STANDS = "An earlier attempt, if you have one, still counts."
_BLANK = f"No answer is filled in. Save your notebook, and hand it in again. {_STANDS}"
_BORROWED = (
    f"Its `{ID_VARIABLE}` is {{}}, which is not yours. It is marked with your own numbers, so "
    "download your handout and work in that."
)
UNSEEN = "There was no time to look into it. Look at your page again in a minute."
_FOUND_NONE = f"Running it gave no answer at all. {_STANDS}"


def warm(served: Sequence[Specs]) -> None:
    for specs in served:
        specs.load()


def _unreadable(cause: str) -> str:
    """Without the remedy that is meant for an instructor."""
    return f"This file cannot be graded. {cause.partition(' Grade it against')[0]} {_STANDS}"


def says_no_work(notice: str) -> bool:
    return _STANDS in notice


def after_grading(notice: str, result: SubmissionResult) -> str:
    """The run knows better than a first look whether there is work in a file."""
    notice = notice.replace(UNSEEN, "").strip()
    kept = [line for line in notice.splitlines() if not says_no_work(line)]
    if result.status == "unreadable":
        return "\n".join([_unreadable(result.notes[0]), *kept])
    if result.is_for_another:
        return notice or f"This notebook is for another assignment. {_STANDS}"
    if result.parts and is_empty_hand_in(result):
        return notice if says_no_work(notice) else "\n".join([_FOUND_NONE, *kept])
    return "\n".join(kept)


def look_into(specs: Specs, file: Entry, ids: Sequence[str], limits: Limits) -> tuple[str, int]:
    """What is wrong with it, in Markdown, or nothing; and how many answers are filled in."""
    assignment = specs.load()
    try:
        with in_time(limits):
            notebook = choose_attempt(Submission("", [file]), assignment.labels, limits).notebook
            placed = place(assignment, notebook)
        check_release(assignment, notebook)
    except Unreadable as error:
        return _unreadable(str(error)), 0
    if (other := notebook.stamp()[0]) not in (None, assignment.name):
        return f"This notebook is for another assignment, {code(other or '')}. {_STANDS}", 0
    if not (answered := _answered(assignment, placed)):
        return _BLANK if other else f"No answer to {code(assignment.name)} was found. {_STANDS}", 0
    others = ids_typed_in(notebook) - set(map(typed_id, ids))
    if assignment.release and others:
        return _BORROWED.format(code(min(others))), answered
    return "", answered


def _answered(assignment: Assignment, placed: Placed) -> int:
    code = Code(placed.notebook)
    written = sum(bool(answer.text or answer.outside) for answer in placed.written.values())
    return written + sum(
        part.name not in placed.untouched
        if assignment.source or part.tests
        else bool(code.answering(part.name))
        for _, part in assignment.parts()
        if not part.by_hand
    )
