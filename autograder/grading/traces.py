"""What a notebook is known again by, when its file has been renamed or moved."""

from collections.abc import Mapping

from ..core.errors import Unreadable
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..identity.student import Traces, digest, prose_digests
from ..submissions.attempts import choose_attempt, filled_in
from ..submissions.discovery import Submission
from ..submissions.notebooks import Notebook
from ..submissions.written import WrittenAnswer, written_answers


def traces_of(
    notebook: Notebook, assignment: Assignment, written: Mapping[str, WrittenAnswer]
) -> Traces:
    prose = prose_digests({name: answer.text for name, answer in written.items()})
    if not (prose or filled_in(notebook, {part.name for _, part in assignment.parts()})):
        return Traces()
    return Traces(digest("\0".join(cell.source for cell in notebook.cells)), prose)


def read_traces(submission: Submission, assignment: Assignment, limits: Limits) -> Traces:
    parts = [part for _, part in assignment.parts()]
    try:
        notebook = choose_attempt(submission, {part.name for part in parts}, limits).notebook
    except Unreadable:
        return Traces()
    prompts = {part.name: part.prompt for part in parts if part.by_hand}
    return traces_of(notebook, assignment, written_answers(notebook, prompts))
