"""Read what a student's process sends. Any of it may be forged, so none of it is trusted."""

import json
from collections.abc import Iterator
from typing import Any, Protocol

from ..core.answers import Step, is_missing
from ..core.answers.readings import Reading, counting
from ..core.answers.validity import is_plain
from ..core.limits import MB
from ..core.text import one_line
from .job import Job
from .run import CellError, Run

_MOST_BYTES = 16 * MB
_MOST_LINES = 200_000
_MOST_ERRORS = 50
_MOST_READINGS = 12


class Flooded(Exception):
    pass


class Partner(Protocol):
    """What answers a process that asks: in a replay, or in an exam."""

    def receive(self, name: str, plain: Any) -> None: ...

    def tell(self, name: str, reply: Any = None) -> bytes: ...


class Replies:
    """The process is not trusted: a message that is not well formed is ignored."""

    def __init__(self, job: Job, exchange: Partner | None = None) -> None:
        self._job, self._exchange = job, exchange
        self._cells = {index for index, _ in job.cells}
        self._names = {request.name for request in job.requests}
        self._readings: dict[str, list[Reading]] = {}
        self._checks: dict[str, list[Step]] = {request.exercise: [] for request in job.requests}
        self._partial = bytearray()
        self._bytes = self._lines = 0
        self._run = Run()

    def feed(self, data: bytes) -> Iterator[tuple[str, Any]]:
        """Record the data's messages, and yield those that tell how far the run has come."""
        self._bytes += len(data)
        self._lines += data.count(b"\n")
        # An exam's replies are passed on, and not kept.
        size = len(self._partial) / 3 if self._job.stands else self._bytes
        if size > _MOST_BYTES or self._lines > _MOST_LINES:
            raise Flooded
        complete, newline, rest = data.rpartition(b"\n")
        if not newline:
            self._partial += rest
            return
        lines = (self._partial + complete).split(b"\n")
        self._partial = bytearray(rest)
        for line in filter(None, lines):
            try:
                if progress := self._accept(json.loads(line.decode())):
                    yield progress
            except (ValueError, RecursionError):
                continue

    def _accept(self, message: Any) -> tuple[str, Any] | None:
        run = self._run
        match message:
            case ["cell", int(index)] if index in self._cells:
                return "cell", int(index)
            case ["reading", str() | None as name] if name is None or name in self._names:
                return "reading", name
            case ["value", str(name), plain, [int(cell), int(place)], bool(fresh)] if (
                name in self._names
            ):
                if not is_plain(plain, self._job.limits):
                    plain = {"other": "a value that is too large or cannot be read"}
                if not is_missing(plain):
                    self._keep(name, Reading(plain, (cell, place), fresh))
            case ["shown", str(name), shown] if name in self._names:
                if is_plain(shown, self._job.limits):
                    run.shown[name] = shown
            case ["check", str(exercise), [int(cell), int(place)]] if exercise in self._checks:
                if len(self._checks[exercise]) < _MOST_ERRORS:
                    self._checks[exercise].append((cell, place))
            case ["ask", str(name), *reply] if name in self._names and self._exchange:
                return "ask", (name, *reply[:1])
            case ["error", dict(fields)] if len(run.errors) < _MOST_ERRORS:
                if (error := CellError.model_validate(_printable(fields))).cell in self._cells:
                    run.errors.append(error)
            case ["skipped", str(command)] if len(run.skipped) < _MOST_ERRORS:
                run.skipped.append(one_line(command))
            case ["done", list(names)]:
                run.names = [
                    n
                    for n in names[:2000]
                    if isinstance(n, str) and n.isidentifier() and len(n) <= 100
                ]
                return "done", None
            case ["exhausted", "memory" | "disk" as what]:
                return "exhausted", what
            case ["fault", str(text)]:
                return "fault", text
        return None

    def _keep(self, name: str, reading: Reading) -> None:
        if self._exchange:
            self._exchange.receive(name, reading.plain)
            return
        readings = self._readings.setdefault(name, [])
        readings[_MOST_READINGS - 1 :] = [reading]  # Past the limit, it replaces the last.

    def run(self) -> Run:
        run, requests = self._run, self._job.requests
        for index, request in enumerate(requests):
            if readings := self._readings.get(request.name):
                later = [r for r in requests[index + 1 :] if r.is_answer and request.is_answer]
                chosen = counting(request, later, self._readings, self._checks[request.exercise])
                run.answers[request.name], run.steps[request.name] = chosen.plain, chosen.step
                if others := [other for other in readings if other.plain != chosen.plain]:
                    run.others[request.name] = others
        return run


def _printable(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: one_line(v, 300) if isinstance(v, str) else v for key, v in fields.items()}
