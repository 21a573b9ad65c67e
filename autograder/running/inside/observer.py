"""Watch a notebook's answers statement by statement, and report the values that they settle on."""

import contextlib
import copy
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from types import CodeType
from typing import Any

import numpy as np

from ...core.answers import Plain, Request, Step, is_missing
from ...core.answers.capture import as_function, capture
from ..job import Job
from . import backend
from .channel import Channel
from .gallery import Gallery
from .shown import Shown
from .states import globals_behind, is_inert, names_in, reads, state_of

UNSET = object()
_MOST_DEFINITIONS = 3  # of one function that are tried


class Observer:
    """What a first run and a replay share: the current step, the figures, and reading."""

    def __init__(self, namespace: dict[str, Any], job: Job, channel: Channel) -> None:
        self.namespace, self.job, self.channel = namespace, job, channel
        self.step: Step = (0, 0)
        self.answers = [request for request in job.requests if request.is_answer]
        self._objects = {request.name: UNSET for request in self.answers}
        self._plots = [request.name for request in self.answers if request.is_figure]
        self._gallery = Gallery()
        self.shown = Shown()
        if self._plots:
            backend.before_show.append(lambda: self._gallery.notice_figures(self.step))

    def begin_cell(self, index: int) -> None:
        self.step = (index, 0)
        self.shown.clear()

    @contextlib.contextmanager
    def statement(self, code: CodeType) -> Iterator[None]:
        self.step = (self.step[0], self.step[1] + 1)
        self.before(code)
        yield
        if self._plots:
            self._gallery.notice_figures(self.step)
        self.after(code)

    def before(self, code: CodeType) -> None: ...

    def after(self, code: CodeType) -> None: ...

    def end_cell(self) -> None: ...

    def check(self, exercise: str) -> None: ...

    def finish(self) -> None: ...

    def assigned(self) -> list[str]:
        """The answers that have been bound to another object since this was last asked."""
        names = []
        for name, last in self._objects.items():
            if (value := self.namespace.get(name, UNSET)) is not last:
                self._objects[name] = value
                self._gallery.notice_assignment(name, self.step)
                names.append(name)
        return names

    def value_of(self, request: Request) -> Any:
        value = self.namespace.get(request.name)
        if not request.is_figure:
            return value
        others = [self.namespace.get(name) for name in self._plots if name != request.name]
        return self._gallery.meant_by(request.name, value, others)

    def read(self, request: Request, value: Any) -> Plain:
        """The grader is told first if this could hang, so that only this answer is then lost."""
        announced = not is_inert(value)
        if announced:
            self.channel.send("reading", request.name)
        plain = capture(value, request, self.job.limits)
        if announced:
            self.channel.send("reading", None)
        return plain


@dataclass
class _Definition:
    """A function, and the notebook's variables as they were when it was last current."""

    function: Any
    step: Step
    is_fresh: bool
    variables: dict[str, Any]
    is_checked: bool = False


@dataclass
class _Variable:
    request: Request
    rank: int
    state: object = None
    step: Step = (0, 0)
    is_fresh: bool = False
    is_changed: bool = False  # since it was last reported
    reported: str = ""  # as text, in which NaN equals itself
    definitions: list[_Definition] = field(default_factory=list)
    surroundings: dict[str, Any] = field(default_factory=dict)  # when it was last defined
    shown: Any = None  # in the cell that left it blank; read only if it stays so


class FirstRun(Observer):
    """A value is reported once it has lasted to the end of a cell, a check, or a later part.

    Functions are called only when all else has been reported, so that their hidden inputs can
    neither change another answer nor show up in one.
    """

    def __init__(self, namespace: dict[str, Any], job: Job, channel: Channel) -> None:
        super().__init__(namespace, job, channel)
        self._variables = {r.name: _Variable(r, rank) for rank, r in enumerate(job.requests)}
        self._answers = {request.name: self._variables[request.name] for request in self.answers}
        self._code: CodeType | None = None

    def before(self, code: CodeType) -> None:
        self._code = code
        ranks = [self._answers[name].rank for name in code.co_names if name in self._answers]
        self._report_changes(before=max(ranks, default=0))

    def after(self, code: CodeType) -> None:
        for name in self.assigned():
            variable = self._answers[name]
            self._notice(variable, is_fresh=not (variable.reported and reads(code, name)))
            if variable.request.trials is not None:
                variable.surroundings = self._behind(self.namespace.get(name))
        touched = {id(self.namespace[name]) for name in names_in(code) if name in self.namespace}
        for name, variable in self._answers.items():
            if id(self.namespace.get(name, UNSET)) in touched and not variable.request.is_figure:
                self._look_for_change_in_place(variable)

    def end_cell(self) -> None:
        self._report_changes(before=len(self._variables))
        if (value := self.shown.only()) is None:
            return
        here = [v.request for v in self._answers.values() if v.step > (self.step[0], 0)]
        match here:
            case [Request(trials=None, is_figure=False) as request]:
                if any(self.namespace.get(request.name) is blank for blank in (None, ...)):
                    self._answers[request.name].shown = _copied(value)

    def check(self, exercise: str) -> None:
        exercise = next((r.exercise for r in self.answers if r.check_name == exercise), exercise)
        if self._code:  # The statement may have changed an answer before it came to the check.
            self.after(self._code)
        self._report_changes(before=len(self._variables))
        for variable in self._variables.values():
            if variable.request.exercise == exercise:
                self._look_again(variable, at_check=True)
        self.channel.queue("check", str(exercise)[:200], self.step)

    def finish(self) -> None:
        self.begin_cell(self.step[0] + 1)
        for variable in self._variables.values():
            self._look_again(variable, at_check=False)
        for variable in self._answers.values():
            if variable.shown is not None and not variable.reported:
                self._send_shown(variable.request, variable.shown)
        final = dict(self.namespace)
        for variable in self._answers.values():
            self._add_as_first_defined(variable)
            for definition in variable.definitions[-_MOST_DEFINITIONS:]:
                self.namespace.update(final | definition.variables)
                plain = self.read(variable.request, definition.function)
                self._send(variable, plain, definition.step, definition.is_fresh)
            if variable.definitions and not variable.reported:
                self._send_shown(variable.request, self.shown.returned_by(definition.function))

    def _send_shown(self, request: Request, value: Any) -> None:
        if not is_missing(plain := self.read(request, value)):
            self.channel.queue("shown", request.name, plain)

    def _notice(self, variable: _Variable, is_fresh: bool) -> None:
        variable.state = state_of(self.namespace.get(variable.request.name))
        variable.is_fresh = is_fresh or (variable.is_changed and variable.is_fresh)
        variable.step, variable.is_changed = self.step, True

    def _look_for_change_in_place(self, variable: _Variable) -> None:
        state = state_of(self.namespace.get(variable.request.name))
        if state is not variable.state and state != variable.state:
            self._notice(variable, is_fresh=False)

    def _report_changes(self, before: int) -> None:
        for variable in self._answers.values():
            # A figure is still being drawn on, so it waits for its check.
            if variable.is_changed and variable.rank < before and not variable.request.is_figure:
                self._report(variable)

    def _look_again(self, variable: _Variable, at_check: bool) -> None:
        """For what no statement is seen to change: given data, figures, a function's globals."""
        request = variable.request
        if not request.is_answer:
            variable.step = self.step
            self._report(variable)
        elif request.is_figure:
            self._report_figure(variable)
        elif variable.definitions and variable.definitions[-1].function is self.value_of(request):
            self._keep_variables(variable.definitions, at_check)
        else:
            self._look_for_change_in_place(variable)
            if variable.is_changed:
                self._report(variable)

    def _report(self, variable: _Variable) -> None:
        request, value = variable.request, self.namespace.get(variable.request.name)
        variable.is_changed = False
        if as_function(value, request) is not None:
            definition = _Definition(value, variable.step, variable.is_fresh, self._behind(value))
            variable.definitions.append(definition)
        else:
            self._send(variable, self.read(request, value), variable.step, variable.is_fresh)

    def _report_figure(self, variable: _Variable) -> None:
        """Its picture takes long to draw, so that is done only if its data have changed."""
        request, figure = variable.request, self.value_of(variable.request)
        data = repr(self.read(replace(request, with_picture=False), figure))
        if data != variable.state:
            step = variable.step if variable.is_changed else self.step
            is_fresh = variable.is_changed and variable.is_fresh
            self._send(variable, self.read(request, figure), step, is_fresh)
        variable.state, variable.is_changed = data, False

    def _keep_variables(self, definitions: list[_Definition], at_check: bool) -> None:
        """A checked function is tried as it was then, and again if what it uses has changed."""
        last = definitions[-1]
        now = self._behind(last.function)
        if at_check or not last.is_checked:
            last.variables, last.is_checked = now, at_check
        elif state_of(now) != state_of(last.variables):
            definitions.append(_Definition(last.function, self.step, False, now))

    def _add_as_first_defined(self, variable: _Variable) -> None:
        """A function that was never checked is also tried with the names as they were then."""
        if variable.definitions and not (last := variable.definitions[-1]).is_checked:
            then = last.variables | variable.surroundings
            if state_of(then) != state_of(last.variables):
                variable.definitions[-1:] = [
                    replace(last, variables=then),
                    replace(last, is_fresh=False),
                ]

    def _behind(self, function: Any) -> dict[str, Any]:
        values = {
            name: self.namespace[name] for name in sorted(globals_behind(function, self.namespace))
        }
        return {name: _copied(value) for name, value in values.items()}

    def _send(self, variable: _Variable, plain: Plain, step: Step, is_fresh: bool) -> None:
        if not is_missing(plain) and repr(plain) != variable.reported:
            variable.reported = repr(plain)
            self.channel.queue("value", variable.request.name, plain, step, is_fresh)


def _copied(value: Any) -> Any:
    return copy.copy(value) if type(value) in (list, dict, np.ndarray) else value
