"""The id that a student types for their variant. It picks their numbers, never their row."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ..core.text import code, listed
from .student import Student


def is_among(typed: str, known: Sequence[str]) -> bool:
    """Whether it is one of the known ids, or a whole word of one, as of a file's name."""
    return any(re.search(rf"(?<![^\W_]){re.escape(typed)}(?![^\W_])", name) for name in known)


def warn_of_shared_ids(students: Sequence[Student]) -> None:
    users: dict[str, list[Student]] = defaultdict(list)
    for student in students:
        if student.typed_id:
            users[student.typed_id].append(student)
    for typed, group in users.items():
        if len(group) == 1:
            continue
        first = sorted(student.label for student in group)[:6]
        for student in group:
            others = listed([code(label) for label in first if label != student.label])
            student.warnings.append(f"The id {code(typed)} is also used by {others}.")
