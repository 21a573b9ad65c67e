"""Record the answers in a student's own kernel, as the grader will when it runs the notebook.

A kernel differs from a notebook: its cells are edited, and run again in any order. They are taken
in the order in which they ran, and what a cell gave before it was run again is forgotten.
"""

import ast
import copy
import inspect
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from types import CodeType
from typing import Any

from ..answers import Plain, Request, Step, is_missing
from ..answers.readings import Reading, counting
from ..answers.recording import UNSET, Definition, Recorder, Variable
from ..answers.states import reads, state_of
from ..marking.evidence import Evidence, Rival
from ..python_code import parse_cell
from .reading import capture_in_time

_MOST_READINGS = 12


@dataclass(frozen=True)
class Values:
    """One answer: the value that counts, and the others that the grader would see."""

    counts: Plain
    others: Sequence[Reading] = ()
    step: Step | None = None  # where it got the one that counts

    @property
    def evidence(self) -> Evidence:
        rivals = tuple(Rival(other.plain, other.step, other.is_fresh) for other in self.others)
        return Evidence(self.counts, self.step, rivals)

    @property
    def rivals(self) -> list[Plain]:
        """The others that the grader marks if they are better. Of several tries, it takes none."""
        tries = {repr(other.plain) for other in self.others if other.is_fresh}
        return [other.plain for other in self.others] if len(tries) < 2 else []


@dataclass(frozen=True)
class _Cell:
    """One run of a cell."""

    identity: str | None  # None for whatever ran before the setup cell
    assigns: Sequence[str] = ()  # the answers that it gives a fresh value, in the sheet's order


@dataclass(eq=False, repr=False)
class _Unread:
    """In place of plain data, for a formula or a function: it is read only at a check."""

    value: Any
    plain: Plain = None

    def read(self, request: Request) -> Plain:
        if self.plain is None or inspect.isfunction(self.value):
            self.plain = capture_in_time(self.value, request)
        return self.plain


class Watcher(Recorder):
    """It starts from the current values. Only `values` ever calls a student's function."""

    def __init__(self, namespace: dict[str, Any], requests: Sequence[Request]) -> None:
        super().__init__(namespace, requests)
        self._cells = [_Cell(None)]
        self._readings: dict[str, list[Reading]] = {name: [] for name in self._answers}
        self._changed_in: dict[str, list[int]] = {name: [] for name in self._answers}
        self._checks: dict[str, list[Step]] = {request.exercise: [] for request in requests}
        for name in self.assigned():
            self._notice(self._answers[name], is_fresh=True)

    def begin_run(self, source: str, cell_id: str | None) -> None:
        """Where the editor sends no id, a cell is known by the last answer that it assigns."""
        assigned = _assigned_anew(source)
        assigns = [name for name in self._answers if name in assigned]
        self._cells.append(_Cell(cell_id or (assigns[-1] if assigns else source), assigns))
        self.begin_cell(len(self._cells) - 1)
        self._gallery.forget(self._earlier_runs(range(self.step[0])))

    def before(self, code: CodeType) -> None:
        """A statement that is run again often leaves the very same value, yet it has answered."""
        super().before(code)
        for name in self._answers.keys() & code.co_names:
            if not self._earlier_runs(self._changed_in[name]):
                continue
            if name not in self._cells[-1].assigns:
                self._answers[name].state = object()
            elif not reads(code, name):
                self._objects[name] = object()

    def check(self, exercise: str) -> None:
        super().check(exercise)
        self._checks.get(exercise, []).append(self.step)

    def read(self, request: Request, value: Any) -> Any:
        is_formula = any(kind.__module__ == "sympy.core.basic" for kind in type(value).__mro__)
        if (callable(value) or is_formula) and not request.is_figure:
            return _Unread(value)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return capture_in_time(value, request)

    def keep(self, name: str, reading: Reading) -> None:
        self._readings[name][_MOST_READINGS - 1 :] = [reading]

    def forget_deleted(self) -> None:
        """Forget the answers that the kernel no longer has, as after `%reset`."""
        for name, variable in self._answers.items():
            if name not in self.namespace:
                self._forget(variable, self._changed_in[name])
                self._objects[name] = UNSET

    def values(self, requests: Sequence[Request]) -> dict[str, Values]:
        """As if the notebook ended here. A function is called on the trials of its request."""
        ended = self._copy()
        for request in requests:
            ended._finish(request)
        return {request.name: ended._values_of(request.name) for request in requests}

    def _copy(self) -> "Watcher":
        twin = copy.copy(self)
        twin._variables = twin._answers = {
            name: replace(variable, definitions=list(map(copy.copy, variable.definitions)))
            for name, variable in self._answers.items()
        }
        twin._readings = {name: list(readings) for name, readings in self._readings.items()}
        twin._changed_in = dict(self._changed_in)
        return twin

    def _finish(self, request: Request) -> None:
        variable = self._answers[request.name]
        self._look_again(variable, at_check=False)
        readings = [
            replace(reading, plain=reading.plain.read(request))
            if isinstance(reading.plain, _Unread)
            else reading
            for reading in self._readings[request.name]
        ]
        readings += [self._try(d, request) for d in self._definitions_to_try(variable)]
        self._readings[request.name], variable.reported = [], ""
        for reading in readings:
            self._send(variable, reading.plain, reading.step, reading.is_fresh)
        if not variable.reported:  # How it is missing tells the student what to do.
            self._readings[request.name] = readings[-1:]

    def _try(self, definition: Definition, request: Request) -> Reading:
        now = {name: self.namespace.get(name, UNSET) for name in definition.variables}
        self.namespace.update(definition.variables)
        try:
            plain = capture_in_time(definition.function, request)
        finally:
            self.namespace.update(now)
            for name in (name for name, value in now.items() if value is UNSET):
                del self.namespace[name]
        return Reading(plain, definition.step, definition.is_fresh)

    def _values_of(self, name: str) -> Values:
        own, variable = self._readings[name], self._answers[name]
        if not variable.reported:
            return Values(own[-1].plain if own else None)
        begun = {n: found for n, found in self._readings.items() if self._answers[n].reported}
        later = self.answers[variable.rank + 1 :]
        chosen = counting(variable.request, later, begun, self._checks[variable.request.exercise])
        others = [reading for reading in own if repr(reading.plain) != repr(chosen.plain)]
        return Values(chosen.plain, others, chosen.step)

    def _earlier_runs(self, runs: Sequence[int]) -> list[int]:
        """Those of `runs` that the running cell is a new version of."""
        now = self.step[0]
        return [i for i in runs if i < now and self._cells[i].identity == self._cells[now].identity]

    def _notice(self, variable: Variable, is_fresh: bool) -> None:
        name, now = variable.request.name, self.step[0]
        earlier = [run for run in self._changed_in[name] if run < now]
        gone = self._earlier_runs(earlier)
        if is_fresh and earlier and self._replaces_all(name, earlier[0], gone):
            gone = earlier
        self._forget(variable, gone)
        self._changed_in[name] = [*(run for run in earlier if run not in gone), now]
        super()._notice(variable, is_fresh)

    def _replaces_all(self, name: str, first: int, own_runs: list[int]) -> bool:
        """Not in a new cell, nor in one that only reuses the name or holds its placeholder."""
        if first in own_runs or self._cells[first].identity is None:
            return True
        is_last = name in self._cells[-1].assigns[-1:]
        return bool(own_runs) and is_last and self.namespace.get(name) is not ...

    def _forget(self, variable: Variable, runs: Sequence[int]) -> None:
        name = variable.request.name
        kept = self._readings[name] = [r for r in self._readings[name] if r.step[0] not in runs]
        variable.definitions = [d for d in variable.definitions if d.step[0] not in runs]
        variable.reported = repr(kept[-1].plain) if kept else ""

    def _keep_variables(self, definitions: list[Definition], at_check: bool) -> None:
        """A check that is run again may stand above the cell that has reused a name, such as `x`.

        That cannot be told from a correction, so the function is then tried both ways.
        """
        last, now = definitions[-1], self._behind(definitions[-1].function)
        is_reused = any(
            name in now and not inspect.isfunction(then) and state_of(then) != state_of(now[name])
            for name, then in last.variables.items()
        )
        is_again = self._earlier_runs([at[0] for steps in self._checks.values() for at in steps])
        is_in_doubt = last.is_checked and is_reused and is_again
        super()._keep_variables(definitions, at_check and not is_in_doubt)

    def _send(self, variable: Variable, plain: Plain, step: Step, is_fresh: bool) -> None:
        # A figure's value may date from its check, and must be forgotten with the others.
        name = variable.request.name
        if step[0] not in self._changed_in[name] and not is_missing(plain):
            self._changed_in[name] = [*self._changed_in[name], step[0]]
        super()._send(variable, plain, step, is_fresh)


def _assigned_anew(source: str) -> set[str]:
    """The names that a cell assigns at its top level, without using their earlier value."""
    return {name for statement in _statements(parse_cell(source)) for name in _targets(statement)}


def _statements(node: ast.AST | None) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node) if node else ():
        if not isinstance(child, ast.expr):
            yield child
            if not isinstance(child, ast.FunctionDef | ast.ClassDef):
                yield from _statements(child)


def _targets(statement: ast.AST) -> set[str]:
    if isinstance(statement, ast.FunctionDef):
        return {statement.name}
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return set()
    names = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
    return {n.id for n in names} - {n.id for n in names if isinstance(n.ctx, ast.Load)}
