"""Each student's feedback page, in the layout that their LMS takes back."""

import zipfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..files import replacing
from ..identity.index import is_sent_by
from ..identity.student import Student
from ..reports.feedback import feedback_page, page_name
from ..results.store import Store


@dataclass
class Returned:
    written: int = 0
    warnings: list[str] = field(default_factory=list)


def write_feedback_zip(store: Store, path: Path) -> Returned:
    """Write the zip. A page that might reach someone else is left out, with a warning."""
    returned = Returned()
    with store.transaction(), replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        assignment, register = store.graded_assignment(), store.register()
        students = {s.key: s for s in register.students if s.key in register.present}
        accounts = Counter(s.sender.account for s in students.values() if s.sender)
        is_for_an_lms = any(student.address for student in students.values())
        unfinished = 0
        for result in store.results():
            student = students[result.key]
            if is_for_an_lms and (doubt := _doubt(student, accounts)):
                page = store.folder / "feedback" / page_name(student.label)
                returned.warnings.append(f"{student.label}: {doubt}, so hand back {page} yourself.")
                continue
            name = f"{student.address}feedback.html" if is_for_an_lms else _own_name(student)
            html = feedback_page(assignment, result, store.notebook(result.notebook))
            archive.writestr(name, html, zipfile.ZIP_DEFLATED)
            returned.written += 1
            unfinished += any(part.needs_a_person for part in result.parts)
    if any(account[0] == "blackboard" for account in accounts):
        returned.warnings.append(
            "Blackboard takes no zip of feedback. The pages are named by username, to be attached "
            "one by one."
        )
    if unfinished:
        returned.warnings.append(f"Marking is not finished for {unfinished} of these pages.")
    return returned


def _own_name(student: Student) -> str:
    """A page's name. For a file matched by hand, which may bear another's, it names the owner."""
    if not (student.is_matched_by_hand and student.people):
        return page_name(student.label)
    owners = " and ".join(person.ids[0] if person.ids else person.name for person in student.people)
    return page_name(f"for {owners} (sent as {student.label})")


def _doubt(student: Student, accounts: Counter[tuple[str, ...]]) -> str:
    sender = student.sender
    if not student.address:
        return "the LMS has no file of theirs to attach it to"
    if sender and accounts[sender.account] > 1:
        return "two submissions came from this account"
    if student.is_matched_by_hand and not (
        sender and any(is_sent_by(sender, p) for p in student.people)
    ):
        return "it may have come from another student's account"
    return ""
