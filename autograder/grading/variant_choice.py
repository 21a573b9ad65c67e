"""Which variant a submission is marked against, and what the instructor must hear about it."""

from collections.abc import Sequence

from ..core.errors import Unreadable
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ID_VARIABLE, typed_id
from ..core.text import code, one_line
from ..identity.shared_ids import is_among
from ..results.record import SubmissionResult
from ..running.run import Run
from ..submissions.notebooks import Notebook


def check_release(assignment: Assignment, notebook: Notebook) -> None:
    """A notebook that was given other numbers gets no score, rather than a wrong one."""
    started_from, release = notebook.stamp()
    if release and release != assignment.release:
        raise Unreadable(
            f"Its handout is from the variant release {code(release)}, which has other numbers. "
            "Grade it against the folder of that release."
        )
    if assignment.release and started_from == assignment.name and not release:
        raise Unreadable(
            f"Its handout has no variants, so it has other numbers. Grade it against "
            f"`{assignment.name}` itself."
        )


def choose_variant(
    assignment: Assignment, run: Run, known_ids: Sequence[str], result: SubmissionResult
) -> int | None:
    """The typed id decides. `known_ids` are what the roster or the file name says."""
    if not assignment.release:
        return None
    typed = typed_id(run.answers.get(ID_VARIABLE))
    known = [typed_id(name) for name in known_ids]
    used = typed or (known[0] if known else "")
    if not typed:
        stand_in = f"those of {code(used)}" if used else "an arbitrary variant's"
        result.note(f"`student_id` is empty, so the notebook had no numbers. Marks use {stand_in}.")
    elif known and not is_among(typed, known):
        result.note(
            f"The id in the notebook is {code(typed)}, but it was submitted as "
            f"{code(known[0])}. Marks use the notebook's id."
        )
    if run.was_reused(ID_VARIABLE):
        result.note(
            f"`student_id` changes part of the way through the notebook. Marks use {code(used)}."
        )
    variant = assignment.variant_for(used)
    assert variant is not None
    result.student_id, result.variant = one_line(typed) or None, variant + 1
    return variant
