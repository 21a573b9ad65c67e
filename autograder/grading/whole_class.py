"""Grade a class into a store, with what only the whole class can show."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ..results.store import Store
from ..submissions.discovery import Submission
from .pipeline import Grading
from .variants import shared_id_warning


def stage_class(
    grading: Grading, submissions: Iterable[Submission], store: Store, advance: Callable[[], None]
) -> None:
    store.begin()
    users: dict[str, list[str]] = defaultdict(list)
    for result in grading.results(submissions):
        store.stage(result)
        if result.student_id:
            users[result.student_id].append(result.student)
        advance()
    for student_id, students in users.items():
        for student in students if students[1:] else []:
            result = store.staged(student)
            result.warnings.append(shared_id_warning(student, student_id, students))
            store.stage(result)
