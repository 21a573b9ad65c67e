"""Watch a notebook's answers in the grader, and report the values that they settle on."""

from typing import Any

from ...core.answers import Plain, Request, is_missing
from ...core.answers.capture import capture
from ...core.answers.readings import Reading
from ...core.answers.recording import Follower, Recorder, copied
from ...core.answers.states import is_inert
from ..job import Job
from . import backend
from .channel import Channel
from .shown import Shown


class Observer(Follower):
    """What a first run and a replay share: the job, what is shown, and reading."""

    def __init__(self, namespace: dict[str, Any], job: Job, channel: Channel) -> None:
        super().__init__(namespace, job.requests)
        self.job, self.channel = job, channel
        self.shown = Shown()
        backend.before_show.append(self.notice_figures)

    def begin_cell(self, index: int) -> None:
        super().begin_cell(index)
        self.shown.clear()

    def finish(self) -> None: ...

    def read(self, request: Request, value: Any) -> Plain:
        """The grader is told first if this could hang, so that only this answer is then lost."""
        announced = not is_inert(value)
        if announced:
            self.channel.send("reading", request.name)
        plain = capture(value, request, self.job.limits)
        if announced:
            self.channel.send("reading", None)
        return plain


class FirstRun(Observer, Recorder):
    """Functions are called only when all else has been reported, so that their hidden inputs can
    neither change another answer nor show up in one.
    """

    def __init__(self, namespace: dict[str, Any], job: Job, channel: Channel) -> None:
        super().__init__(namespace, job, channel)
        # By the cell that left an answer blank. It is read only if the answer stays so.
        self._shown_for: dict[str, Any] = {}

    def keep(self, name: str, reading: Reading) -> None:
        self.channel.queue("value", name, reading.plain, reading.step, reading.is_fresh)

    def end_cell(self) -> None:
        super().end_cell()
        if (value := self.shown.only()) is None:
            return
        here = [v.request for v in self._answers.values() if v.step > (self.step[0], 0)]
        match here:
            case [Request(trials=None, is_figure=False) as request]:
                if any(self.namespace.get(request.name) is blank for blank in (None, ...)):
                    self._shown_for[request.name] = copied(value)

    def check(self, exercise: str) -> None:
        exercise = next((r.exercise for r in self.answers if r.check_name == exercise), exercise)
        super().check(exercise)
        self.channel.queue("check", str(exercise)[:200], self.step)

    def finish(self) -> None:
        self.begin_cell(self.step[0] + 1)
        for variable in self._variables.values():
            self._look_again(variable, at_check=False)
        for name, variable in self._answers.items():
            if name in self._shown_for and not variable.reported:
                self._send_shown(variable.request, self._shown_for[name])
        final = dict(self.namespace)
        for variable in self._answers.values():
            for definition in self._definitions_to_try(variable):
                self.namespace.update(final | definition.variables)
                plain = self.read(variable.request, definition.function)
                self._send(variable, plain, definition.step, definition.is_fresh)
            if variable.definitions and not variable.reported:
                self._send_shown(variable.request, self.shown.returned_by(definition.function))

    def _send_shown(self, request: Request, value: Any) -> None:
        if not is_missing(plain := self.read(request, value)):
            self.channel.queue("shown", request.name, plain)
