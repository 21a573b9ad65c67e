"""The `grader` of a handout."""

import contextlib
import json
import pkgutil
import sys
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from ..answers import Plain
from ..errors import suggest
from ..marking.assignment import Assignment, as_bytes
from ..marking.kinds import request_for
from ..marking.sheet import mark_sheet
from ..marking.typed_id import ID_VARIABLE, typed_id
from ..spec.solutions import write_files
from ..text import code
from .display import exercise_report, sentence, sheet_report
from .outline import Outline, Question
from .reading import capture_in_time
from .rows import Row, form_rows, with_mark

DATA_FILE = "sheet.json"
NO_ID = "Type your id between the quotes of `student_id`, and run the notebook again from there."


class Checker:
    """`key` is there only on a practice sheet and in an instructor's Otter bundle."""

    def __init__(
        self, outline: Outline, key: Assignment | None, namespace: Mapping[str, Any]
    ) -> None:
        self.outline, self.key, self.namespace = outline, key, namespace
        self._checked: dict[str, tuple[Any, Plain]] = {}

    def check(
        self, exercise: str | None = None, global_env: Any = None, plain: bool = False
    ) -> None:
        """Show one row for each part of an exercise: typeset, unless `plain` is set."""
        if exercise is None or self.lacks_id():
            return self.check_all(plain)
        if questions := [q for q in self.outline.questions if q.check == exercise]:
            return exercise_report(self.rows(questions)).show(plain)
        remedy = suggest(str(exercise), {q.check for q in self.outline.questions})
        return sentence(f"No exercise is called {code(str(exercise))}. {remedy}").show(plain)

    def check_all(self, plain: bool = False) -> None:
        """Show what still needs doing."""
        if self.lacks_id():
            return sentence(NO_ID).show(plain)
        return sheet_report(self.rows(self.outline.questions, is_last=True)).show(plain)

    def export(self, *arguments: Any, **options: Any) -> None:
        print("There is nothing to export. Save the notebook, and submit its file.")

    def student_id(self) -> str:
        return typed_id(self.namespace.get(ID_VARIABLE))

    def lacks_id(self) -> bool:
        return self.outline.needs_id and not self.student_id()

    def rows(self, questions: list[Question], is_last: bool = False) -> list[Row]:
        known = {*self.outline.given, *(q.part.name for q in self.outline.questions)}
        strays = [
            n
            for n, value in self.namespace.items()
            if isinstance(n, str)
            and n not in known
            and n[:1] != "_"
            and type(value) is not ModuleType
        ]
        answers = {q.part.name: self._read(q, is_last) for q in questions if not q.part.by_hand}
        nones = [name for name in answers if self.namespace.get(name, ...) is None]
        rows = list(form_rows(questions, answers, strays, nones))
        if self.key is None:
            return rows
        keys = self.key.keys(self.key.variant_for(self.student_id()))
        last = max(
            i for i, key in enumerate(keys) if key.exercise.shown_name == questions[-1].check
        )
        parts = [part for key in keys[: last + 1] for part in key.parts.values()]
        # A function is marked on its hidden inputs, where the row shows its example.
        answers = {
            part.name: capture_in_time(self.namespace.get(part.name), request_for("", part))
            if part.trials or part.name not in self._checked
            else self._checked[part.name][1]
            for part in parts
        }
        marks = {mark.part.name: mark for mark in mark_sheet(keys[: last + 1], answers)}
        return [with_mark(row, marks[row.question.part.name]) for row in rows]

    def _read(self, question: Question, is_last: bool) -> Plain:
        """An answer that a later exercise changed in place counts as it was at its own check."""
        name = question.part.name
        value = self.namespace.get(name)
        checked, plain = self._checked.get(name, (None, None))
        if not (is_last and plain and checked is value and not callable(value)):
            self._checked[name] = value, capture_in_time(value, request_for("", question.part))
        return self._checked[name][1]


def start(namespace: Mapping[str, Any] | None = None) -> Checker:
    """The checker of the sheet that this copy of the package was made for."""
    data = json.loads(pkgutil.get_data(__package__, DATA_FILE) or b"")
    with contextlib.suppress(OSError):  # The notebook may have been uploaded without them.
        write_files(Path(), as_bytes(data["files"]))
    key = Assignment.from_json(data["key"]) if "key" in data else None
    return Checker(Outline.from_json(data), key, namespace or vars(sys.modules["__main__"]))
