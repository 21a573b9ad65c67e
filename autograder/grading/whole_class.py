"""Grade a class into a store, with what only the whole class can show."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..gradebook.late import LatePolicy
from ..gradebook.matching import Claim, Matches, match
from ..gradebook.roster import Roster
from ..results.record import SubmissionResult
from ..results.store import Store
from ..submissions.discovery import Found, Submission
from .pipeline import Grading
from .variants import shared_id_warning


@dataclass
class Class:
    found: Found
    roster: Roster | None = None
    told: Mapping[str, str] = field(default_factory=dict)
    policy: LatePolicy | None = None
    untimed: int = field(default=0, init=False)

    def __post_init__(self) -> None:
        """Who is who is settled before anything runs, so that a wrong call fails at once."""
        self._submissions = {
            submission.student: submission for submission in self.found.submissions
        }
        claims = (
            Claim(submission.student, submission.sender) for submission in self.found.submissions
        )
        self._matches = match(claims, self.roster, self.told) if self.roster else Matches()
        for student, person in self._matches.people.items():
            self._submissions[student].ids = list(person.ids)
        for student, warning in self._matches.warnings.items():
            self._submissions[student].warnings.append(warning)
        if self.policy:
            enrolled = [
                name
                for person in (self.roster.people if self.roster else [])
                for name in (*person.ids, person.lms_id)
            ]
            self.policy.check_extensions(
                [*enrolled, *(name for s in self.found.submissions for name in self._names(s))]
            )

    def facts(self) -> dict[str, Any]:
        strangers = [name for name in self._submissions if name not in self._matches.people]
        return {
            "no_submission": [person.label for person in self._matches.absent],
            "no_student": strangers if self.roster else [],
            "ignored_files": self.found.ignored,
        }

    def stage(self, grading: Grading, store: Store, advance: Callable[[], None]) -> None:
        users: dict[str, list[str]] = defaultdict(list)
        for result in grading.results(self.found.submissions, store):
            self._identify(result)
            store.stage(result)
            if result.student_id:
                users[result.student_id].append(result.student)
            advance()
        for student_id, students in users.items():
            for student in students if students[1:] else []:
                result = store.staged(student)
                result.warnings.append(shared_id_warning(student, student_id, students))
                store.stage(result)

    def _names(self, submission: Submission) -> list[str]:
        person, sender = self._matches.people.get(submission.student), submission.sender
        known = [*person.ids, person.lms_id] if person else [sender.id] if sender else []
        return [submission.student, *filter(None, known)]

    def _identify(self, result: SubmissionResult) -> None:
        submission = self._submissions[result.student]
        person, sender = self._matches.people.get(result.student), result.sender
        if person:
            result.name, result.ids = person.name or None, list(person.ids)
        flagged = bool(sender and sender.late)
        if self.policy:
            submitted = (sender.time if sender else "") or (person.submitted if person else "")
            result.late, warning = self.policy.judge(self._names(submission), submitted, flagged)
            result.warnings += filter(None, [warning])
            self.untimed += result.late is None
        elif flagged:
            result.warnings.append("The LMS flags it as late.")
