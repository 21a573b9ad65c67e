"""Which variant a submission is marked against, and what the instructor must hear about it."""

from collections import Counter
from collections.abc import Sequence

from ..core.answers import Plain
from ..core.errors import Unreadable
from ..core.marking.assignment import Assignment
from ..core.marking.marker import passes_for
from ..core.marking.typed_id import ID_VARIABLE, typed_id
from ..core.text import code, count, one_line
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


def other_variant_warnings(
    assignment: Assignment, variant: int, answers: dict[str, Plain], result: SubmissionResult
) -> list[str]:
    """One number can fit another variant by chance, so it takes two answers, or all that vary."""
    wrong = {part.name for part in result.parts if part.status not in ("correct", "missing")}
    others = [None, *(index for index in range(len(assignment.variants)) if index != variant)]
    fits: Counter[int | None] = Counter()
    varying = 0
    for exercise in assignment.exercises:
        key = assignment.key(exercise)
        varying += len(names := key.varying_answers())
        for part in (key.parts[name] for name in names if name in wrong):
            for other in others:
                right = assignment.key(exercise, other).right(part)
                fits[other] += passes_for(answers.get(part.name), part, right)
    for other, hits in fits.most_common(1):
        if hits >= min(2, varying):
            whose = "the exercise's original numbers" if other is None else f"variant {other + 1}"
            return [
                f"It has {count(hits, 'answer')} right for {whose}, not for its own variant "
                f"{variant + 1}."
            ]
    return []
