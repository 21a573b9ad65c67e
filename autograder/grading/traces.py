"""What a notebook is known again by, when its file has been renamed or moved."""

from ..core.errors import Unreadable
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..identity.student import Traces, digest, prose_digests
from ..submissions.attempts import choose_attempt, filled_in
from ..submissions.discovery import Submission
from ..submissions.notebooks import Notebook
from .placing import Placed, place


def traces_of(notebook: Notebook, assignment: Assignment, placed: Placed) -> Traces:
    prose = prose_digests({name: answer.text for name, answer in placed.written.items()})
    is_tried = placed.stands.keys() - placed.untouched
    if not (prose or is_tried or filled_in(notebook, set(assignment.labels))):
        return Traces()
    return Traces(digest("\0".join(cell.source for cell in notebook.cells)), prose)


def read_traces(submission: Submission, assignment: Assignment, limits: Limits) -> Traces:
    parts = [part for _, part in assignment.parts()]
    try:
        notebook = choose_attempt(submission, {part.name for part in parts}, limits).notebook
    except Unreadable:
        return Traces()
    return traces_of(notebook, assignment, place(assignment, notebook))
