"""Fill a class's marks into the instructor's own gradebook."""

import contextlib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..core.errors import UsageError
from ..core.text import count, listed
from ..identity.index import is_same_person
from ..identity.matching import apply_named_owners, match
from ..reports.feedback import is_short_summary, short_summary
from ..results.adjustments import total_points
from ..results.record import SubmissionResult
from ..results.store import Store
from ..rosters.dialects import MOODLE, folded
from ..rosters.roster import Person, Roster
from .columns import marks_column, maximum, number, takes_points

_EXCUSED = {"ex", "excused", "exempt"}


@dataclass
class Export:
    column: str
    written: int = 0
    shared: int = 0  # of those, the marks that are a group's
    warnings: list[str] = field(default_factory=list)


def fill_gradebook(
    book: Roster,
    stores: Sequence[Store],
    column_names: Sequence[str],
    maxima: Sequence[float],
    named_owners: Mapping[str, str],
) -> list[Export]:
    """Change `book` in memory, and remember `named_owners`. A UsageError comes before the latter.

    There are no `column_names` or one for each store; and no `maxima`, one for all or one for each.
    """
    exports: list[Export] = []
    for place, store in enumerate(stores):
        name = column_names[place] if column_names else None
        out_of = maxima[place % len(maxima)] if maxima else None
        with store.sole_writer() if named_owners else contextlib.nullcontext():
            exports.append(_fill_column(book, store, name, out_of, named_owners))
        if (title := exports[-1].column) in (earlier.column for earlier in exports[:-1]):
            raise UsageError(
                f"{store.folder} and an earlier folder would both fill '{title}'. Give --column "
                "once for each. A Moodle worksheet holds only one assignment."
            )
    return exports


def _fill_column(
    book: Roster,
    store: Store,
    column_name: str | None,
    out_of: float | None,
    named_owners: Mapping[str, str],
) -> Export:
    with store.transaction(writes=bool(named_owners)):
        assignment = store.graded_assignment()
        column = marks_column(book, assignment, column_name)
        export = Export(book.cell(book.header_row, column) or column_name or assignment.name)
        total = total_points(assignment, store.adjustments())
        if out_of is None:
            _check_scale(book, column, export.column, total)
        students = list(store.present())
        removed = [student for student in store.register().students if student.is_removed]
        apply_named_owners(students, book.people, named_owners)
        if named_owners:
            store.keep_students(student for student in students if student.label in named_owners)
        matches = match(students, book.people, is_new_roster=False)
        filling = _Filling(book, column, (out_of or total) / total if total else 1, export)
        for result in store.results():
            if doubt := matches.warnings.get(result.student):
                export.warnings.append(f"{result.student}: {doubt}")
            filling.add(result, matches.people.get(result.student, []))
    for person in matches.absent:
        is_removed = any(is_same_person(person, other) for s in removed for other in s.people)
        cause = "removed with 'autograder attempts'" if is_removed else "no submission"
        export.warnings.append(f"{person.label}: {cause}, so the cell is left as it was.")
    export.warnings += filling.unfinished()
    return export


def _check_scale(book: Roster, column: int, title: str, total: float) -> None:
    if not takes_points(book, column):
        raise UsageError(
            f"'{title}' is not shown as a score, so the LMS may misread points. Show it as a "
            "score and download it again, or say with --out-of what to scale the marks to."
        )
    if (most := maximum(book, column)) and not math.isclose(most, total):
        raise UsageError(
            f"'{title}' is out of {most:g}, but the assignment is out of {total:g}. Add "
            f"--out-of {most:g} to scale the marks, or --out-of {total:g} to write them as "
            "they are."
        )


@dataclass
class _Filling:
    book: Roster
    column: int
    factor: float
    export: Export
    pending: int = 0
    for_review: int = 0

    def add(self, result: SubmissionResult, people: list[Person]) -> None:
        warn = self.export.warnings.append
        written = 0
        for person in people:
            before = self.book.cell(person.row, self.column)
            who = f"{result.student}, {person.label}" if len(people) > 1 else result.student
            if result.score is None or folded(before) in _EXCUSED:
                cause = result.status if result.score is None else "excused"
                warn(f"{who}: {cause}, so the cell is left as it was.")
                continue
            mark = round(result.score * self.factor, 2)
            most = maximum(self.book, self.column) if self.book.dialect is MOODLE else None
            if most and mark > most:
                warn(
                    f"{who}: Moodle skips a mark over the maximum, so {mark:g} is cut to {most:g}."
                )
                mark = most
            if number(before) not in (None, mark):
                warn(f"{who}: {mark:g} replaces the gradebook's {before}.")
            self.book.table.set(person.row, self.column, mark)
            if self.book.dialect is MOODLE:
                self._comment(result, person)
            written += 1
        self.export.written += written
        if len(people) > 1:
            self.export.shared += written
        if written:
            self.pending += bool(result.pending_points)
            self.for_review += sum(bool(part.review) for part in result.parts)
            if stale := [part.name for part in result.parts if part.stale]:
                warn(
                    f"{result.student}: the hand mark for {listed(stale)} is stale, and is in "
                    "this mark. Look at it again with 'autograder mark'."
                )

    def _comment(self, result: SubmissionResult, person: Person) -> None:
        """A summary in Moodle's own column, unless someone has written there."""
        for column in self.book.columns("feedback comments"):
            if not (text := self.book.cell(person.row, column)) or is_short_summary(text):
                self.book.table.set(person.row, column, short_summary(result))

    def unfinished(self) -> Iterable[str]:
        if self.pending:
            yield (
                f"Parts are still pending for {count(self.pending, 'student')}, and count as "
                "nothing in these marks. Finish with 'autograder mark', and export again."
            )
        if self.for_review:
            parts = count(self.for_review, "part")
            yield f"Still for review: {parts}, whose provisional marks are in these."
