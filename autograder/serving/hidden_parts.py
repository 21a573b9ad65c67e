"""The verdicts on functions and tested code, which only a graded hand-in can give."""

from ..core.spec.model import Part
from ..grading.handed_in import Taking
from ..results.record import PartResult, SubmissionResult
from .accounts import Account
from .database import ServerDatabase
from .ledger import Ledger, Verdict
from .rules import is_judged_on_handing_in, rules_of


def judge_hidden_parts(
    database: ServerDatabase, taking: Taking, account: Account, result: SubmissionResult
) -> dict[str, str]:
    """Charge a check for each hidden part that has changed. Returns their answers' digests."""
    assignment, answers = taking.grading.assignment, {}
    rules = rules_of(database, assignment.name)
    ledger = Ledger(database, assignment.name, account, taking.key_version, rules)
    for (_, part), mark in zip(assignment.parts(), result.parts, strict=False):
        is_judged = mark.status not in ("missing", "malformed", "undecided")
        if is_judged and is_judged_on_handing_in(part) and not rules.why_untold(part):
            # Tested code may be mended in an earlier cell, and is then the same text.
            answers[part.name] = f"{mark.digest} {mark.score}" if part.tests else mark.digest
            if part.tests and not ledger.left(part.name):  # or a changed score would show
                answers[part.name] = ""
            ledger.charge(part.name, answers[part.name], _verdict(part, mark))
    return answers


def _verdict(part: Part, mark: PartResult) -> Verdict:
    """Its hint is the author's, since an error's message could repeat the hidden inputs."""
    if mark.status == "correct":
        return Verdict("correct")
    hint = part.mistakes.get(mark.mistake or "") or part.hint
    return Verdict(mark.status, hint, mark.mistake or mark.slip or "")
