"""The grader's end of an exam: a run in which the instructor's tests meet the student's code.

Only the tests' outcomes leave it. A test that runs apart does so in a second confined process,
and the student's is asked only for copies of values and for calls.
"""

import contextlib
import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..core.limits import Limits
from .launcher import Process, RunnerFault
from .watch import Clock

Outcome = dict[str, Any]
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Sitting:
    """A test, with the fields of a `CodeTest`; or else the instructor's `cells`, to be run."""

    name: str
    cell: int  # the index of the one after which it stands
    question: str
    test: Mapping[str, Any] = field(default_factory=dict)
    cells: tuple[str, ...] = ()
    after_failure_of: tuple[str, ...] = ()  # If it names any, it is sat only if one of them failed.


@dataclass(frozen=True)
class Exam:
    sittings: list[Sitting]  # in the order in which they come
    files: Mapping[str, bytes]  # beside the tests
    lost_cells: Collection[int] = ()


class Examiner:
    """It answers the student's process, and takes the sittings in order, each just once."""

    def __init__(
        self, sittings: list[Sitting], start: Callable[[], Process], limits: Limits
    ) -> None:
        self._waiting, self._start, self._limits = list(sittings), start, limits
        self._current: Sitting | None = None
        self._tester: _Tester | None = None
        self._solved: set[str] = set()  # the questions whose solutions the process has seen
        self.outcomes: dict[str, Outcome] = {}

    def close(self) -> None:
        if self._tester:
            self._tester.process.close()
        self._tester = None

    def receive(self, name: str, plain: Any) -> None:
        """No value counts but those that it asks for."""

    def tell(self, name: str, reply: Any = None) -> bytes:
        """The next request, or an empty line once this sitting is over."""
        if self._current and self._current.name == name:
            request = self._go_on(self._current, reply)
        elif not self._current and self._waiting and self._waiting[0].name == name:
            self._current = self._waiting.pop(0)
            request = self._begin(self._current)
        else:
            return b"\n"
        self._current = self._current if request else None
        return (json.dumps(request).encode() if request else b"") + b"\n"

    def _begin(self, sitting: Sitting) -> Any:
        if sitting.cells:
            self._solved.add(sitting.question)
            return ["run", sitting.cells]
        earlier = [self.outcomes.get(name, {}) for name in sitting.after_failure_of]
        is_needless = all(o.get("passed") for o in earlier) or any(
            "lost" in o or not o for o in earlier
        )
        if sitting.question in self._solved or (earlier and is_needless):
            return None
        if sitting.test["beside"]:
            return ["test", sitting.test]
        self._tester = self._tester or _Tester(self._start())
        return self._from_the_tester(sitting, sitting.test)

    def _go_on(self, sitting: Sitting, reply: Any) -> Any:
        if sitting.cells:
            return None
        if not sitting.test["beside"]:
            return self._from_the_tester(sitting, reply)
        self.outcomes[sitting.name] = reply if isinstance(reply, dict) else {}
        return None

    def _from_the_tester(self, sitting: Sitting, message: Any) -> Any:
        assert self._tester
        match self._tester.ask(message, self._limits.cell_seconds):
            case ["outcome", dict(outcome)]:
                self.outcomes[sitting.name] = outcome
            case ["read" | "call", _] as request:
                return request
            case _:
                self.outcomes[sitting.name] = {"lost": "did not run to its end"}
                self.close()
        return None


class _Tester:
    def __init__(self, process: Process) -> None:
        self.process, self._clock = process, Clock(process.pid)
        if self._next_message(120) != ["ready", None]:
            process.close()
            raise RunnerFault("the process for the tests could not be started")

    def ask(self, message: Any, seconds: float) -> Any:
        """Its next message; None if it ends, or takes too long."""
        self.process.send(json.dumps(message).encode() + b"\n")
        return self._next_message(seconds)

    def _next_message(self, seconds: float) -> Any:
        data, began = bytearray(), None
        while not (data.endswith(b"\n") and data.strip()):
            chunk = self.process.receive(_POLL_SECONDS, at_once=True)
            data += chunk or b""
            if chunk is None:
                self._clock.update()
                began = self._clock.now() if began is None else began
            if chunk == b"" or (began is not None and self._clock.now() - began > seconds):
                return None
        with contextlib.suppress(ValueError):
            return json.loads(data)
        return None
