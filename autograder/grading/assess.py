"""From one finished run to its result."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from .. import __version__
from ..core.answers import Plain, is_missing, picture_of
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..core.marking.changed_given import changed_given
from ..core.marking.comparing.ways import bare
from ..core.marking.deadline import OUT_OF_TIME
from ..core.marking.evidence import Evidence
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.marking.reading.numbers import as_given
from ..core.marking.sheet import mark_sheet
from ..core.text import code, one_line
from ..identity.student import digest
from ..results.record import PartResult, RubricLine, StepRecord, SubmissionResult, Way, scope_of
from ..running.run import Run
from ..submissions.attempts import Attempt
from ..submissions.code import Code
from ..submissions.discovery import Submission
from ..submissions.method import method_digest
from ..submissions.written import WrittenAnswer
from .checked import with_what_was_checked
from .evidence import gather
from .failures import causes
from .notes import handout_notes, missing_modules, run_notes
from .other_variant import other_variant
from .places import cells_of
from .placing import Placed
from .traces import traces_of
from .variant_choice import choose_variant

_LONGEST_RAW = 1000
_NO_VALUE = ("other", "raised", "lost", "unevaluated")


class Assessment:
    """Marks a run at once, and again when further runs add to the evidence."""

    def __init__(
        self,
        assignment: Assignment,
        submission: Submission,
        attempt: Attempt,
        placed: Placed,
        run: Run,
        tested: Mapping[str, Evidence],
        limits: Limits,
    ) -> None:
        """`tested` is the evidence of the parts that have tests."""
        self._placed = placed
        self.assignment, self.submission, self.attempt = assignment, submission, attempt
        self.run, self.limits, self._code = run, limits, Code(placed.notebook)
        self._result = SubmissionResult(
            student=submission.student,
            file=one_line(attempt.file, 500),
            status="graded",
            sender=submission.sender,
            engine=__version__,
        )
        self._result.key, self._result.attempt = submission.place
        started_from = attempt.notebook.stamp()[0]
        self._result.is_for_another = started_from not in (None, assignment.name)
        self._result.note(*handout_notes(assignment, run, attempt.notebook, placed.untouched))
        self.variant = choose_variant(assignment, run, submission, self._result)
        self.keys = assignment.keys(self.variant)
        is_handout = started_from == assignment.name and not assignment.source
        self._evidence = gather(self.keys, run, self._code, is_handout, limits) | dict(tested)
        self.marks = mark_sheet(self.keys, self._evidence, limits)
        self.common: dict[str, Plain] = {}  # wrong answers, on the exercise's own numbers
        self._warnings: list[str] = []
        self._supplied = assignment.supplied_names

    def add(self, **found: Mapping[str, Any]) -> None:
        """Each keyword is a field of `Evidence`, with its value for some of the parts."""
        if not any(found.values()):
            return
        for mark in (mark for mark in self.marks if not mark.part.by_hand):
            name = mark.part.name
            more = {field: values[name] for field, values in found.items() if name in values}
            self._evidence[name] = dataclasses.replace(
                self._evidence[name], is_too_slow=mark.review == OUT_OF_TIME, **more
            )
        self.marks = mark_sheet(self.keys, self._evidence, self.limits)

    def add_replay(self, replayed: Mapping[str, Plain]) -> None:
        whose, self._warnings = other_variant(self.assignment, self.variant, self.marks)
        self.add(replayed=replayed, other_variant=whose)

    def rests_on_given(self, mark: Mark) -> bool:
        """Whether its code uses given data or an earlier answer, and is not just typed in."""
        name, last_cell = mark.part.name, mark.position and mark.position[0]
        statements = self._code.behind(name, self._supplied, last_cell)
        return any(not self._supplied.isdisjoint(s.uses - {name}) for s in statements)

    def result(self, show_answers: bool) -> SubmissionResult:
        result, run, notebook = self._result, self.run, self._placed.notebook
        result.note(*self.submission.notes, *self.attempt.notes)
        result.note(*run_notes(run, notebook))
        result.note(*changed_given(self.keys, run.answers))
        result.missing_modules, result.failures = missing_modules(run), causes(run, self._code)
        result.warnings += self._warnings
        result.note(*self._placed.notes)
        written, own_cells = self._placed.written, self._placed.own_cells
        cells = cells_of(self.marks, notebook, self._code, own_cells) | self._placed.written_at
        for key, mark in with_what_was_checked(self.keys, self.marks, self._evidence, self.limits):
            part = _part_result(key, mark, written.get(mark.part.name), self._own_code(mark))
            part.label, part.cell = self.assignment.labels[part.name], cells.get(part.name)
            part.own_cells = own_cells.get(part.name, [])
            if mark.mistake or (mark.credit is not None and mark.credit < 1):
                part.method = method_digest(self._code, part.name, self._supplied, part.own_cells)
                part.way = self._way(key, mark, part.method)
            for decision in (d for d in mark.part.decisions if d.name == mark.mistake):
                part.feedback, part.is_comment = decision.hint, True
            if run.was_reused(part.name) and not mark.has("other_value", "run_order"):
                part.feedback += " Its value changed later in the notebook; the earlier one counts."
            if show_answers and mark.status not in ("correct", "pending") and not mark.part.tests:
                right = KINDS[mark.part.kind].show(key.right(mark.part)).replace("\n", ", ")
                part.feedback += f" The right answer is {code(right, 3000)}."
            result.parts.append(part)
        result.traces = traces_of(self.attempt.notebook, self.assignment, self._placed)
        return result

    def _way(self, key: Key, mark: Mark, method: str) -> Way:
        part = mark.part
        if not (mark.is_at_fault or mark.mistake):
            return Way(scope="follows")
        if part.name in self._placed.untouched and mark.status == "missing":
            return Way(scope="blank")
        if (
            not mark.credit
            and mark.refused
            and mark.refused[0].rule in ("follow_through", "replay")
        ):
            return Way(scope=mark.refused[-1].rule)  # Its own code is right, whatever its value.
        if part.tests or not _has_a_value(mark.raw):
            return Way(scope=method or "blank")
        if part.name in self.common:
            right = self.assignment.key(key.exercise).plain(part)
            return Way(scope=scope_of(right), answer=bare(self.common[part.name]))
        answer = (
            " ".join(mark.raw.casefold().split())
            if part.choices and isinstance(mark.raw, str)
            else bare(mark.raw)
        )
        return Way(scope=scope_of(key.plain(part)), answer=answer)

    def _own_code(self, mark: Mark) -> str:
        """Where there is no value to judge, a marker judges the cells that were to give one."""
        if mark.part.tests:
            return " ".join(self._placed.own_code(mark.part.name).split())
        if mark.part.by_hand or (mark.value is not None and not mark.part.trials):
            return ""
        if mark.part.trials and mark.value is not None and not mark.value.failures:
            return ""
        return self._code.work_for(mark.part.name)


def _has_a_value(plain: Plain) -> bool:
    """An object of which only the type is known has none, nor has a function that always fails."""
    if isinstance(plain, dict) and "calls" in plain:
        return any(map(_has_a_value, plain["calls"]))
    is_opaque = isinstance(plain, dict) and not plain.keys().isdisjoint(_NO_VALUE)
    return not (is_missing(plain) or is_opaque)


def _part_result(key: Key, mark: Mark, written: WrittenAnswer | None, work: str) -> PartResult:
    answer, outside = (written.text, written.outside) if written else (mark.shown, "")
    is_text = (answer or outside) and not (isinstance(mark.raw, dict) and "figure" in mark.raw)
    compared = " ".join([*answer.split(), *outside.split()]) if is_text else repr(mark.raw)
    refused = [StepRecord(**vars(step), refused=True) for step in mark.refused]
    return PartResult(
        exercise=key.exercise.name,
        name=mark.part.name,
        status=mark.status,
        score=mark.score,
        max_score=mark.part.points,
        bonus=mark.part.bonus,
        feedback=mark.feedback,
        written=mark.part.by_hand,
        raw=""
        if mark.raw is None or mark.part.tests
        else one_line(as_given(mark.raw), _LONGEST_RAW),
        answer=answer,
        outside=outside,
        steps=[*refused, *(StepRecord(**vars(step)) for step in mark.steps)],
        mistake=mark.mistake,
        slip=mark.slip,
        review=mark.review,
        unexplained=mark.is_unexplained,
        is_unread=mark.has("unread") and not mark.credit,
        replayed=mark.has("replay"),
        rubric=[RubricLine(text=item.text, points=item.points) for item in mark.part.rubric],
        latex=mark.latex,
        figure=picture_of(mark.raw),
        digest=digest(compared + work),
    )
