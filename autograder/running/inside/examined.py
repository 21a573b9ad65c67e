"""An exam, in the student's process: at each test's place, do what the examiner asks."""

import base64
import json
import pickle
from collections import deque
from typing import Any

import numpy as np

from ...core.code_tests import console, run_test
from ..job import Job
from . import chance
from .channel import Channel
from .copies import Copier
from .observer import Observer
from .shell import Shell

_MUTABLE = (list, dict, set, np.ndarray)


class Examined(Observer):
    """Nothing is reported but its replies."""

    def __init__(self, shell: Shell, job: Job, channel: Channel) -> None:
        super().__init__(shell.user_ns, job, channel)
        self.answers.clear()
        self._shell, self._stands = shell, deque(job.stands)
        self._functions: list[Any] = []

    def end_cell(self) -> None:
        while self._stands and self._stands[0][0] <= self.step[0]:
            self._sit(self._stands.popleft()[1])

    def finish(self) -> None:
        while self._stands:
            self._sit(self._stands.popleft()[1])

    def _sit(self, name: str) -> None:
        self.channel.queue("reading", name)
        reply = None
        while line := self.channel.ask("ask", name, reply):
            verb, detail = json.loads(line)
            reply = getattr(self, f"_{verb}")(detail)
        self.channel.send("reading", None)

    def _read(self, names: list[str]) -> Any:
        found = {name: self.namespace[name] for name in names if name in self.namespace}
        copies = {name: Copier(self._functions).copy(value) for name, value in found.items()}
        return {"values": copies, "chance": chance.state()}

    def _call(self, packed: str) -> Any:
        place, arguments, options, typed, seeded = pickle.loads(base64.b64decode(packed))
        chance.restore(seeded)
        given, reply = [*arguments, *options.values()], dict[str, Any]()
        with console(typed) as (printed, keyboard):
            try:
                result = self._functions[place](*arguments, **options)
                same = [
                    n for n, value in enumerate(given) if value is result and _can_change(value)
                ]
                reply = {"is": same[0]} if same else {"value": Copier(self._functions).copy(result)}
            except BaseException as error:
                reply = {"raised": [kind.__name__ for kind in type(error).__mro__]}
                reply["arguments"] = Copier([]).copy(tuple(map(str, error.args[:3])))
        after = [Copier([]).copy(value) if _can_change(value) else None for value in given]
        more = {"printed": printed.getvalue(), "typed": keyboard.lines, "chance": chance.state()}
        return reply | more | {"after": after}

    def _test(self, test: dict[str, Any]) -> Any:
        return run_test(test | {"code": self._shell.as_python(test["code"])}, self.namespace)

    def _run(self, cells: list[str]) -> None:
        for cell in cells:
            self._shell.run_student_cell(cell, cell)
        self._shell.failure = None


def _can_change(value: Any) -> bool:
    return isinstance(value, _MUTABLE) or type(value).__name__ in ("DataFrame", "Series")
