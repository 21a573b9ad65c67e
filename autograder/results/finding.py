"""Find a student and a part by what an instructor would type."""

import re

from ..core.errors import UsageError, closest, suggest
from ..identity.student import Student
from .record import PartResult, SubmissionResult
from .store import Store


def find_student(store: Store, name: str, may_be_absent: bool = False) -> Student:
    """By its label, or by a name or id that only one student has. Raises UsageError."""
    register = store.register()
    students = [s for s in register.students if s.key in register.present]
    if may_be_absent and all(student.label != name for student in students):
        students += [s for s in register.students if s not in students and store.attempts(s.key)]
    wanted = name.casefold()
    found = [s for s in students if s.label == name] or [
        s for s in students if wanted in {n.casefold() for n in (s.label, s.name or "", *s.names)}
    ]
    if len(found) == 1:
        return found[0]
    if found:
        several = ", ".join(student.label for student in found)
        raise UsageError(f"'{name}' fits several students. Name one of: {several}.")
    labels = [student.label for student in students]
    near = closest(name, labels) or next((label for label in labels if name in label), None)
    remedy = f"Did you mean '{near}'?" if near else "grades.csv lists them."
    raise UsageError(f"{store.folder} has no student '{name}'. {remedy}")


def is_label(typed: str, label: str) -> bool:
    """Brackets are ignored, since a shell needs them quoted: `2b` is 2(b)."""
    return re.sub(r"[()]", "", typed) == re.sub(r"[()]", "", label)


def find_parts(result: SubmissionResult, name: str | None) -> list[PartResult]:
    """The one with this name or label, or else all that are not simply right. Raises UsageError."""
    if not result.parts:
        raise UsageError(f"{result.student} has no marks. {' '.join(result.warnings)}")
    if name is None:
        return [p for p in result.parts if p.score != p.max_score or p.needs_a_person]
    found = [p for p in result.parts if name == p.name or is_label(name, p.label)]
    if not found:
        names = [part.name for part in result.parts]
        raise UsageError(f"no part is named '{name}'. {suggest(name, names)}")
    return found
