"""From one finished run to its result."""

import dataclasses
from collections.abc import Mapping

from ..core.answers import Plain, picture_of
from ..core.errors import closest
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..core.marking.changed_given import changed_given
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.marks import Mark
from ..core.marking.sheet import mark_sheet
from ..core.text import code, one_line
from ..identity.student import digest
from ..results.record import PartResult, RubricLine, SubmissionResult
from ..running.run import Run
from ..submissions.attempts import Attempt
from ..submissions.code import Code
from ..submissions.discovery import Submission
from ..submissions.written import WrittenAnswer, written_answers
from .notes import failure_in, handout_notes, missing_modules, run_notes
from .other_values import weigh_other_values
from .other_variant import with_other_variant
from .review import with_doubts_from_the_code
from .strays import with_strays
from .traces import traces_of
from .variant_choice import choose_variant

_LIKELY_MISSPELLING = 0.8


class Assessment:
    """Marks a run at once. `result` gives the whole record, with a replay's help if one ran."""

    def __init__(
        self,
        assignment: Assignment,
        submission: Submission,
        attempt: Attempt,
        run: Run,
        limits: Limits,
    ) -> None:
        self.assignment, self.submission, self.attempt = assignment, submission, attempt
        self.run, self.limits = run, limits
        self._result = SubmissionResult(
            student=submission.student,
            file=one_line(attempt.file, 500),
            status="graded",
            sender=submission.sender,
        )
        self.variant = choose_variant(assignment, run, submission.known_ids, self._result)
        self.keys = assignment.keys(self.variant)
        self.marks = mark_sheet(self.keys, run.answers, limits)

    def result(self, replayed: Mapping[str, Plain], show_answers: bool) -> SubmissionResult:
        result, run, notebook = self._result, self.run, self.attempt.notebook
        result.note(*self.submission.notes, *self.attempt.notes)
        result.note(*handout_notes(self.assignment, run, notebook), *run_notes(run, notebook))
        result.note(*changed_given(self.keys, run.answers))
        result.missing_modules = missing_modules(run)

        def mark_with(answers: dict[str, Plain]) -> list[Mark]:
            return mark_sheet(self.keys, answers, self.limits, replayed)

        marks = mark_with(run.answers) if replayed else self.marks
        marks, answers = weigh_other_values(marks, run, mark_with)
        misspelt, source = self._misspelt(marks), Code(notebook)
        marks = with_strays(marks, answers, run, source, mark_with)
        is_handout = notebook.stamp()[0] == self.assignment.name
        marks = list(with_doubts_from_the_code(marks, run, source, misspelt, is_handout))
        if self.variant is not None:
            marks, warnings = with_other_variant(self.assignment, self.variant, answers, marks)
            result.warnings += warnings
        prompts = {mark.part.name: mark.part.prompt for mark in marks if mark.part.by_hand}
        written = written_answers(notebook, prompts)
        for name in (name for name in prompts if name not in written):
            result.note(f"The line that opens the answer to `{name}` is gone from the notebook.")
        owners = [key for key in self.keys for _ in key.exercise.parts]
        for key, mark in zip(owners, marks, strict=True):
            name = mark.part.name
            feedback = [mark.feedback]
            if name in misspelt:
                feedback.append(
                    f"Your notebook defines {code(misspelt[name])}: did you mean `{name}`?"
                )
            elif mark.status == "missing" and (failure := failure_in(name, run, source)):
                feedback.append(failure)
            if run.was_reused(name) and answers[name] is run.answers[name] and not mark.review:
                feedback.append("Its value changed later in the notebook; the earlier one counts.")
            if show_answers and mark.status != "correct" and not mark.part.by_hand:
                right = KINDS[mark.part.kind].show(key.right(mark.part)).replace("\n", ", ")
                feedback.append(f"The right answer is {code(right, 3000)}.")
            worded = dataclasses.replace(mark, feedback=" ".join(feedback))
            result.parts.append(_part_result(key, worded, answers.get(name), written.get(name)))
            result.parts[-1].label = self.assignment.labels[name]
        result.traces = traces_of(notebook, self.assignment, written)
        return result

    def _misspelt(self, marks: list[Mark]) -> dict[str, str]:
        """For a missing answer, a name of the student's own that is nearly the same."""
        known = [{*key.given, *key.exercise.domains} for key in self.keys]
        unknown = set(self.run.names).difference(*known, (mark.part.name for mark in marks))
        missing = [mark.part.name for mark in marks if mark.status == "missing"]
        nearest = {name: closest(name, unknown, _LIKELY_MISSPELLING) for name in missing}
        return {n: near for n, near in nearest.items() if near and closest(near, missing) == n}


def _part_result(key: Key, mark: Mark, plain: Plain, written: WrittenAnswer | None) -> PartResult:
    answer, outside = (written.text, written.outside) if written else (mark.shown, "")
    figure = picture_of(plain)
    is_text = (answer or outside) and not (isinstance(plain, dict) and "figure" in plain)
    compared = " ".join([*answer.split(), *outside.split()]) if is_text else repr(plain)
    return PartResult(
        exercise=key.exercise.name,
        name=mark.part.name,
        status=mark.status,
        score=mark.score,
        max_score=mark.part.points,
        feedback=mark.feedback,
        written=mark.part.by_hand,
        answer=answer,
        outside=outside,
        mistake=mark.mistake,
        slip=mark.slip,
        review=mark.review,
        replayed=mark.by_replay,
        rubric=[RubricLine(text=item.text, points=item.points) for item in mark.part.rubric],
        latex=mark.latex,
        figure=figure,
        digest=digest(compared),
    )
