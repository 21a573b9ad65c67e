"""Follow a notebook's answers statement by statement, and record the values that they settle on.

The grader and the checks in a student's own kernel both do it with this code.
"""

import contextlib
import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from types import CodeType
from typing import Any

import numpy as np

from . import Plain, Request, Step, is_missing, unnamed
from .capture import as_function
from .gallery import Gallery
from .readings import Reading
from .states import globals_behind, names_in, reads, state_of

UNSET = object()
_MOST_DEFINITIONS = 3  # of one function that are tried


class Follower:
    """Knows the current step, which answers have been assigned, and the figures."""

    def __init__(self, namespace: dict[str, Any], requests: Sequence[Request]) -> None:
        self.namespace = namespace
        self.step: Step = (0, 0)
        self.answers = [request for request in requests if request.is_answer]
        self._objects = {request.name: UNSET for request in self.answers}
        self._plots = [request.name for request in self.answers if request.is_figure]
        self._gallery = Gallery()
        self._code: CodeType | None = None  # the latest statement

    def begin_cell(self, index: int) -> None:
        self.step = (index, 0)

    @contextlib.contextmanager
    def statement(self, code: CodeType) -> Iterator[None]:
        self.begin_statement(code)
        yield
        self.end_statement(code)

    def begin_statement(self, code: CodeType) -> None:
        self.step = (self.step[0], self.step[1] + 1)
        self._code = code
        self.before(code)

    def end_statement(self, code: CodeType) -> None:
        self.notice_figures()
        self.after(code)

    def notice_figures(self) -> None:
        if self._plots:
            self._gallery.notice_figures(self.step, self._code)

    def before(self, code: CodeType) -> None: ...

    def after(self, code: CodeType) -> None: ...

    def end_cell(self) -> None: ...

    def check(self, exercise: str) -> None: ...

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
        if not request.is_answer:
            plots = {unnamed(r.name): self.value_of(r) for r in self.answers if r.is_figure}
            return self._gallery.unclaimed(plots).get(request.name)
        others = [self.namespace.get(name) for name in self._plots if name != request.name]
        return self._gallery.meant_by(request.name, value, others)

    def read(self, request: Request, value: Any) -> Plain:
        raise NotImplementedError


@dataclass
class Definition:
    """A function, and the notebook's variables as they were when it was last current."""

    function: Any
    step: Step
    is_fresh: bool
    variables: dict[str, Any]
    is_checked: bool = False


@dataclass
class Variable:
    request: Request
    rank: int
    state: object = None
    step: Step = (0, 0)
    is_fresh: bool = False
    is_changed: bool = False  # since it was last reported
    reported: str = ""  # as text, in which NaN equals itself
    definitions: list[Definition] = field(default_factory=list)
    surroundings: dict[str, Any] = field(default_factory=dict)  # when it was last defined


class Recorder(Follower):
    """A value is reported once it has lasted to the end of a cell, a check, or a later part.

    A function is never called here. Its definitions are kept, for a subclass to try.
    """

    def __init__(self, namespace: dict[str, Any], requests: Sequence[Request]) -> None:
        super().__init__(namespace, requests)
        self._variables = {r.name: Variable(r, rank) for rank, r in enumerate(requests)}
        self._answers = {request.name: self._variables[request.name] for request in self.answers}

    def keep(self, name: str, reading: Reading) -> None:
        """Take a value that is not missing, and that differs from the variable's last one."""
        raise NotImplementedError

    def before(self, code: CodeType) -> None:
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

    def check(self, exercise: str) -> None:
        if self._code:  # The statement may have changed an answer before it came to the check.
            self.after(self._code)
        self._report_changes(before=len(self._variables))
        for variable in self._variables.values():
            if variable.request.exercise == exercise:
                self._look_again(variable, at_check=True)

    def _notice(self, variable: Variable, is_fresh: bool) -> None:
        variable.state = state_of(self.namespace.get(variable.request.name))
        variable.is_fresh = is_fresh or (variable.is_changed and variable.is_fresh)
        variable.step, variable.is_changed = self.step, True

    def _look_for_change_in_place(self, variable: Variable) -> None:
        state = state_of(self.namespace.get(variable.request.name))
        if state is not variable.state and state != variable.state:
            self._notice(variable, is_fresh=False)

    def _report_changes(self, before: int) -> None:
        for variable in self._answers.values():
            # A figure is still being drawn on, so it waits for its check.
            if variable.is_changed and variable.rank < before and not variable.request.is_figure:
                self._report(variable)

    def _look_again(self, variable: Variable, at_check: bool) -> None:
        """For what no statement is seen to change: given data, figures, a function's globals."""
        request = variable.request
        if request.is_figure and not request.is_answer:
            if not at_check:  # Only at the end is it known which figures no plot has.
                self._report_figure(variable)
        elif not request.is_answer:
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

    def _report(self, variable: Variable) -> None:
        request, value = variable.request, self.namespace.get(variable.request.name)
        variable.is_changed = False
        if as_function(value, request) is not None:
            definition = Definition(value, variable.step, variable.is_fresh, self._behind(value))
            variable.definitions.append(definition)
        else:
            self._send(variable, self.read(request, value), variable.step, variable.is_fresh)

    def _report_figure(self, variable: Variable) -> None:
        """Its picture takes long to draw, so that is done only if its data have changed."""
        request, figure = variable.request, self.value_of(variable.request)
        data = repr(self.read(replace(request, with_picture=False), figure))
        if data != variable.state:
            step = variable.step if variable.is_changed else self.step
            is_fresh = variable.is_changed and variable.is_fresh
            self._send(variable, self.read(request, figure), step, is_fresh)
        variable.state, variable.is_changed = data, False

    def _keep_variables(self, definitions: list[Definition], at_check: bool) -> None:
        """A checked function is tried as it was then, and again if what it uses has changed."""
        last = definitions[-1]
        now = self._behind(last.function)
        if at_check or not last.is_checked:
            last.variables, last.is_checked = now, at_check
        elif state_of(now) != state_of(last.variables):
            definitions.append(Definition(last.function, self.step, False, now))

    def _definitions_to_try(self, variable: Variable) -> list[Definition]:
        """A function that was never checked is also tried with the names as they were then."""
        if variable.definitions and not (last := variable.definitions[-1]).is_checked:
            then = last.variables | variable.surroundings
            if state_of(then) != state_of(last.variables):
                variable.definitions[-1:] = [
                    replace(last, variables=then),
                    replace(last, is_fresh=False),
                ]
        return variable.definitions[-_MOST_DEFINITIONS:]

    def _behind(self, function: Any) -> dict[str, Any]:
        values = {
            name: self.namespace[name] for name in sorted(globals_behind(function, self.namespace))
        }
        return {name: copied(value) for name, value in values.items()}

    def _send(self, variable: Variable, plain: Plain, step: Step, is_fresh: bool) -> None:
        if not is_missing(plain) and repr(plain) != variable.reported:
            variable.reported = repr(plain)
            self.keep(variable.request.name, Reading(plain, step, is_fresh))


def copied(value: Any) -> Any:
    return copy.copy(value) if type(value) in (list, dict, np.ndarray) else value
