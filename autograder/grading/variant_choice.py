"""Which variant a submission is marked against, and what the instructor must hear about it."""

from collections.abc import Iterator, Sequence

from ..core.errors import Unreadable
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ID_VARIABLE, ROSTER_VARIABLE, hashed_student_id, typed_id
from ..core.text import code, one_line
from ..identity.shared_ids import is_among
from ..results.record import SubmissionResult
from ..running.run import Run
from ..submissions.discovery import Submission
from ..submissions.notebooks import Notebook


def check_release(assignment: Assignment, notebook: Notebook) -> None:
    """A notebook that was given other numbers gets no score, rather than a wrong one."""
    started_from, release = notebook.stamp()
    if release and release != assignment.release and started_from != assignment.name:
        raise Unreadable(f"It is for another assignment, {code(started_from or '')}.")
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


def own_id(assignment: Assignment, ids: Sequence[str]) -> str:
    """Of one student's ids, the one that picks their variant."""
    known = [typed_id(name) for name in ids]
    return next((name for name in known if _is_listed(assignment, name)), next(iter(known), ""))


def choose_variant(
    assignment: Assignment, run: Run, submission: Submission, result: SubmissionResult
) -> int | None:
    """The typed id decides, unless a student who was signed in has typed another's."""
    if not assignment.release:
        return None
    typed = typed_id(run.answers.get(ID_VARIABLE))
    account = submission.sender.ids if submission.sender and submission.sender.is_signed_in else []
    known = [typed_id(name) for name in (*submission.known_ids, *account)]
    listed = [name for name in known if _is_listed(assignment, name)]
    is_borrowed = bool(account and typed) and typed not in known
    used = typed if typed and not is_borrowed else own_id(assignment, known)
    roster = typed_id(run.answers.get(ROSTER_VARIABLE))
    if roster not in ("", *assignment.rosters) and not _is_listed(assignment, used):
        raise Unreadable(
            "Its handout was made with a roster that this release does not know, so it may "
            "have other numbers. Grade it against the latest release."
        )
    variant = assignment.as_of(roster).variant_for(used)
    assert variant is not None
    is_alias = _is_listed(assignment, typed) and assignment.variant_for(typed) in map(
        assignment.variant_for, listed
    )
    if not typed:
        stand_in = f"those of {code(used)}" if used else "an arbitrary variant's"
        result.note(f"`student_id` is empty, so the notebook had no numbers. Marks use {stand_in}.")
    elif is_borrowed:
        result.note(f"The id in the notebook is {code(typed)}. Marks use your own, {code(used)}.")
    elif known and not is_alias and not is_among(typed, known):
        result.note(
            f"The id in the notebook is {code(typed)}, but it was submitted as "
            f"{code(known[0])}. Marks use the notebook's id."
        )
    if run.was_reused(ID_VARIABLE):
        result.note(
            f"`student_id` changes part of the way through the notebook. Marks use {code(used)}."
        )
    is_student = used not in ("", typed_id(f"{assignment.name}-solution"))
    if assignment.rosters and is_student and not _is_listed(assignment, used):
        result.warnings.append(_unlisted(used))
    elif variant != (now := assignment.variant_for(used) or 0):
        result.warnings.append(
            f"Its handout is from before {code(used)} was in the roster. Marks use variant "
            f"{variant + 1}, which it shows, and not variant {now + 1} of the latest handout."
        )
    result.student_id = one_line(used if is_borrowed else typed) or None
    result.variant = variant + 1
    return variant


def id_notices(assignment: Assignment, student_id: str) -> Iterator[str]:
    """What someone who asks for this id's key must know."""
    if assignment.rosters and not _is_listed(assignment, student_id):
        yield _unlisted(student_id)
    had = {assignment.as_of(roster).variant_for(student_id) for roster in assignment.rosters}
    for variant in had - {assignment.variant_for(student_id)}:
        yield (
            f"A handout from before {code(student_id)} was in the roster has other numbers. For "
            f"their key, use --variant {(variant or 0) + 1}."
        )


def _is_listed(assignment: Assignment, student_id: str) -> bool:
    hashed = hashed_student_id(student_id, assignment.release or "")
    return any(hashed in seats for seats in assignment.rosters.values())


def _unlisted(student_id: str) -> str:
    return (
        f"The id {code(student_id)} is not in the release's roster, so its variant may be "
        "another student's too."
    )
