"""The `grader` of a handout."""

import contextlib
import functools
import json
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from ..answers import Request
from ..errors import suggest
from ..marking.assignment import Assignment, as_bytes
from ..marking.kinds import request_for
from ..marking.sheet import mark_sheet
from ..marking.typed_id import ID_VARIABLE, ROSTER_VARIABLE, typed_id
from ..remote import ServerError
from ..spec.model import Part
from ..spec.solutions import write_files
from ..text import code
from .connection import Connection, connect
from .display import exercise_report, line, sentence, sheet_report
from .kernel import watch
from .outline import Outline, Question
from .reading import capture_in_time
from .rows import READY, Row, form_rows, with_mark, with_verdict
from .tested import tested
from .watcher import Values, Watcher

DATA_FILE = "sheet.json"
NO_ID = "Type your id between the quotes of `student_id`, and run the notebook again from there."
_CONNECTED = "Connected. Each check now says whether your answers are right."


class Checker:
    """`key` is there only on a practice sheet and in an instructor's Otter bundle.

    Without a `watcher`, the answers are the variables' current values.
    """

    def __init__(
        self,
        outline: Outline,
        key: Assignment | None,
        namespace: dict[str, Any],
        watcher: Watcher | None = None,
    ) -> None:
        self.outline, self.key, self.namespace = outline, key, namespace
        self._watcher = watcher
        self._connection: Connection | None = None
        self._trouble = ""  # why it is not connected

    def connect(self, code: str) -> None:
        """From now on, ask the course server whether each answer is right."""
        try:
            self._connection, self._trouble = connect(str(code)), ""
        except ServerError as error:
            self._connection, self._trouble = None, str(error)
        print(f"Not connected. {self._trouble}" if self._trouble else _CONNECTED)

    def check(
        self, exercise: str | None = None, global_env: Any = None, plain: bool = False
    ) -> None:
        """Show one row for each part of an exercise: typeset, unless `plain` is set."""
        if self._watcher and isinstance(exercise, str):
            self._watcher.check(exercise)
        if exercise is None or self.lacks_id():
            return self.check_all(plain)
        if questions := [q for q in self.outline.questions if q.check == exercise]:
            return exercise_report(*self._told(questions)).show(plain)
        remedy = suggest(str(exercise), {q.check for q in self.outline.questions})
        return sentence(f"No exercise is called {code(str(exercise))}. {remedy}").show(plain)

    def check_all(self, plain: bool = False) -> None:
        """Show what still needs doing."""
        if self.lacks_id():
            return sentence(NO_ID).show(plain)
        return sheet_report(*self._told(self.outline.questions)).show(plain)

    def verdicts(self) -> list[tuple[str, bool]]:
        """For `autograder check`: each part's line, and whether it needs work."""
        rows, trouble = ([], NO_ID) if self.lacks_id() else self._told(self.outline.questions)
        if trouble:
            raise ServerError(trouble)
        return [(line(row), row.needs_work) for row in rows if not row.question.part.by_hand]

    def _told(self, questions: list[Question]) -> tuple[list[Row], str]:
        """With the server's verdicts, or else with why there are none."""
        rows = self.rows(questions)
        if not self._connection or not any(row.state == READY for row in rows) or self.key:
            return rows, self._trouble and f"Not connected. {self._trouble}"
        try:
            told = self._connection.verdicts(self.outline.assignment, self._asking(rows))
        except ServerError as error:
            return rows, str(error)
        names = (row.question.part.name for row in rows)
        return [
            with_verdict(row, told[n]) if n in told else row
            for n, row in zip(names, rows, strict=True)
        ], ""

    def _asking(self, rows: list[Row]) -> dict[str, Any]:
        """The earlier answers go too, since these may follow from them. No code does."""
        so_far = self.outline.questions[: self.outline.questions.index(rows[0].question)]
        earlier = self._values([r for r in _requests(so_far) if not (r.trials or r.is_figure)])
        ready = [row for row in rows if row.state == READY]
        own = {row.question.part.name: row.plain for row in rows if not row.question.part.trials}
        return {
            "release": self.outline.release,
            "id": self.student_id(),
            "roster": typed_id(self.namespace.get(ROSTER_VARIABLE)),
            "answers": {name: values.counts for name, values in earlier.items()} | own,
            "asked": [row.question.part.name for row in ready],
        }

    def export(self, *arguments: Any, **options: Any) -> None:
        print("There is nothing to export. Save the notebook, and submit its file.")

    def student_id(self) -> str:
        return typed_id(self.namespace.get(ID_VARIABLE))

    def lacks_id(self) -> bool:
        return self.outline.needs_id and not self.student_id()

    def rows(self, questions: list[Question]) -> list[Row]:
        known = {*self.outline.given, *(q.part.name for q in self.outline.questions)}
        strays = [
            n
            for n, value in self.namespace.items()
            if isinstance(n, str)
            and n not in known
            and n[:1] != "_"
            and type(value) is not ModuleType
        ]
        answers = self._values(_requests(questions)) | self._tested([q.part for q in questions])
        nones = [name for name in answers if self.namespace.get(name, ...) is None]
        tried_on = {q.part.eigenvalue_of or q.part.eigenvector_of for q in questions}
        given = {
            name: capture_in_time(self.namespace.get(name), Request(name, ""))
            for name in tried_on.intersection(self.outline.given)
        }
        rows = list(form_rows(questions, answers, strays, nones, given))
        if self.key is None:
            return rows
        keys = self.key.keys(self.key.variant_for(self.student_id()))
        last = max(
            i for i, key in enumerate(keys) if key.exercise.shown_name == questions[-1].check
        )
        keys = keys[: last + 1]
        # A function is marked on its hidden inputs, where the row shows its example.
        parts = [part for key in keys for part in key.parts.values() if not part.by_hand]
        values = self._values([request_for("", part) for part in parts if not part.tests])
        values |= self._tested(parts)
        evidence = {name: found.evidence for name, found in values.items()}
        marks = {mark.part.name: mark for mark in mark_sheet(keys, evidence)}
        return [with_mark(row, marks[row.question.part.name]) for row in rows]

    def _tested(self, parts: Sequence[Part]) -> dict[str, Values]:
        return {p.name: Values(tested(p, self.namespace)) for p in parts if p.kind == "code"}

    def _values(self, requests: Sequence[Request]) -> dict[str, Values]:
        return (self._watcher or Watcher(self.namespace, requests)).values(requests)


def _requests(questions: Sequence[Question]) -> list[Request]:
    return [
        request_for(q.check, q.part) for q in questions if q.part.kind not in ("written", "code")
    ]


@functools.cache
def _sheet() -> bytes:
    """Read once, since running the setup cell again removes the zip that this was loaded from."""
    return pkgutil.get_data(__package__, DATA_FILE) or b""


def start(namespace: dict[str, Any] | None = None) -> Checker:
    """The checker of the sheet that this copy of the package was made for.

    Given the namespace of an IPython kernel, it watches the answers from now on.
    """
    data = json.loads(_sheet())
    with contextlib.suppress(OSError):  # The notebook may have been uploaded without them.
        write_files(Path(), as_bytes(data["files"]))
    key = Assignment.from_json(data["key"]) if "key" in data else None
    outline = Outline.from_json(data)
    watcher = watch(namespace, _requests(outline.questions)) if namespace else None
    return Checker(outline, key, namespace or vars(sys.modules["__main__"]), watcher)
