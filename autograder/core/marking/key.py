"""The right answers to one exercise for one set of given data."""

import copy
import functools
import inspect
import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..answers import Plain
from ..answers.capture import TOO_LARGE, capture
from ..errors import Malformed, NoAnswer, Undecided, Unlike, UsageError, log, suggest
from ..spec.model import Exercise, Part
from ..spec.solutions import Solutions
from ..spec.symbols import make_symbol
from ..values import as_python
from .deadline import off_the_clock
from .kinds import KINDS, is_open, request_for
from .kinds.tested import all_passed
from .memory import LONGEST_REMEMBERED, ByIdentity, remembered

RIGHT = "right"  # The parameter through which a mistake receives its part's right answer.
ANSWER = "answer"  # The one through which an `accept` function receives the student's.
_REFUSALS = (ValueError, Malformed, Undecided)  # NumPy's LinAlgError is a ValueError.


@dataclass(frozen=True)
class Outcome:
    """What a solution function gave: as Python, as plain data, and as its kind reads it."""

    native: Any
    plain: Plain
    value: Any


@functools.cache
def parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    signature = inspect.signature(function).parameters.values()
    return tuple(item.name for item in signature if item.default is item.empty)


@functools.cache
def defaults_of(function: Callable[..., Any]) -> dict[str, Any]:
    signature = inspect.signature(function).parameters.values()
    return {item.name: item.default for item in signature if item.default is not item.empty}


class Key(ByIdentity):
    """Each is computed once, when first needed. A solution that fails on the course's own data
    raises UsageError; one that fails on a student's gives nothing.
    """

    def __init__(
        self,
        exercise: Exercise,
        solutions: Solutions,
        numbers: Mapping[str, Any] | None = None,
        stored: Mapping[str, Plain] | None = None,
    ) -> None:
        """`numbers` replace the spec's given values; `stored` are the answers of a release."""
        self.exercise = exercise
        self.given = {
            name: (numbers or {}).get(name, given.value) for name, given in exercise.given.items()
        }
        self.parts = {part.name: part for part in exercise.automatic_parts}
        self.solutions = solutions
        self._stored = stored or {}
        self._outcomes: dict[tuple[str, str], list[Outcome]] = {}  # by part and function
        self._sources: dict[tuple[str, str], list[str]] = {}  # likewise
        self._values: dict[str, Any] = {}

    def plain(self, part: Part) -> Plain:
        if part.tests:
            return all_passed(part)
        return self._stored[part.name] if part.name in self._stored else self.solved(part).plain

    def right(self, part: Part) -> Any:
        if part.name not in self._values:
            self._values[part.name] = KINDS[part.kind].read(self.plain(part), part)
        return self._values[part.name]

    def solved(self, part: Part) -> Outcome:
        if part.tests:
            function = self._bind(part.name, part, {}) if part.is_tested_function else None
            return Outcome(function, self.plain(part), self.right(part))
        return self._authored(part, part.name)[0]

    def mistakes(self, part: Part) -> list[tuple[str, Outcome]]:
        """Each declared mistake's name and result; one that yields has several results."""
        return [(name, found) for name in part.mistakes for found in self._authored(part, name)]

    def varying_answers(self) -> list[str]:
        """The parts whose answers rest on data that vary, and should differ between variants."""
        varying = {name for name, given in self.exercise.given.items() if given.vary}
        for name, part in self.parts.items():
            if not part.tests and varying.intersection(parameters(self.function(name))) - set(
                part.arguments
            ):
                varying.add(name)
        parts = self.parts.items()
        closed = [name for name, part in parts if name in varying and not is_open(part)]
        return [name for name in closed if KINDS[self.parts[name].kind].differs_between_variants]

    def sources(self, part: Part, function: str) -> list[str]:
        """The answers, of this exercise or another, that one of a part's functions takes."""
        if part.tests:
            return []
        if (part.name, function) not in self._sources:
            known = {*self.given, *self.exercise.domains, *part.arguments, RIGHT}
            known |= {ANSWER} if function == part.accept else set()
            taken = parameters(self.function(function))
            self._sources[part.name, function] = [name for name in taken if name not in known]
        return self._sources[part.name, function]

    def carried(
        self, part: Part, function: str, own: Mapping[str, Any], bugs: list[str] | None = None
    ) -> list[Outcome]:
        """What a function gives from a student's earlier answers; nothing, if it refuses them.

        An error that does not look like a refusal is named in `bugs`.
        """
        attempt = self._remembered_attempt if self._is_small(part) else self._attempt
        outcomes, bug = attempt(part, function, own)
        if bug and bugs is not None:
            bugs.append(bug)
        return list(outcomes)

    def _attempt(
        self, part: Part, function: str, own: Mapping[str, Any]
    ) -> tuple[list[Outcome], str]:
        try:
            return self._evaluate(part, function, own), ""
        except Exception as error:
            log.debug("'%s' cannot go on from a student's values.", function, exc_info=True)
            return [], "" if isinstance(error, _REFUSALS) else type(error).__name__

    _remembered_attempt = remembered(_attempt)

    @remembered
    def _is_small(self, part: Part) -> bool:
        return len(json.dumps(self.plain(part))) < LONGEST_REMEMBERED

    def accept(self, part: Part, own: Mapping[str, Any], trial: Sequence[Any]) -> Any:
        """What the part's `accept` function returns, or raises. `own` holds the answer too."""
        with self.solutions.beside_files(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return self._bind(part.accept, part, own)(*trial)

    def call(self, function: str) -> Any:
        """The result of any function of the solution file that has the usual shape."""
        try:
            with self.solutions.beside_files():
                return self._bind(function, None, {})()
        except UsageError:
            raise
        except Exception as error:
            raise self.solutions.failure(self.exercise.name, error) from error

    def function(self, name: str) -> Callable[..., Any]:
        return self.solutions.function(self.exercise.name, name)

    def _authored(self, part: Part, function: str) -> list[Outcome]:
        """With the course's own data, any failure is the author's."""
        try:
            if (part.name, function) not in self._outcomes:
                with off_the_clock():
                    self._outcomes[part.name, function] = self._evaluate(part, function, {})
            return self._outcomes[part.name, function]
        except UsageError:
            raise
        except (Malformed, Undecided) as error:
            cause = f"{error} Correct the function or the part's kind."
            if TOO_LARGE in cause:
                cause = f"{error} Ask for less, or raise '--limit answer_values=NUMBER'."
            elif isinstance(error, Unlike | NoAnswer):
                option = "returns" if part.trials else "kind"
                cause = (
                    f"{'It gives several unlike things.' if isinstance(error, Unlike) else error} "
                    f"If that is meant, write '{option}: mixed', or '{option}: tuple' with 'items'."
                )
            raise UsageError(
                f"{self.solutions.path(self.exercise.name)}: '{function}' does not give a "
                f"{part.returns if part.trials else part.kind}. {cause}"
            ) from None
        except Exception as error:
            raise self.solutions.failure(self.exercise.name, error) from error

    def _evaluate(self, part: Part, function: str, own: Mapping[str, Any]) -> list[Outcome]:
        bound = self._bind(function, part, own)
        with self.solutions.beside_files(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = bound if part.trials else bound()
            natives = list(result) if inspect.isgenerator(result) else [result]
            request = replace(request_for(self.exercise.name, part), is_key=True)
            plains = [capture(native, request, self.solutions.limits) for native in natives]

        def solve(name: str, trial: Sequence[Any] = ()) -> Any:
            return self._bind(name, part, {})(*trial)

        kind, outcomes = KINDS[part.kind], []
        for native, plain in zip(natives, plains, strict=True):
            stored = kind.as_key(native, plain, part, solve)
            outcomes.append(Outcome(native, stored, kind.read(stored, part)))
        return outcomes

    def _bind(self, name: str, part: Part | None, own: Mapping[str, Any]) -> Callable[..., Any]:
        """The function with given data and earlier answers filled in."""
        function = self.function(name)
        free = part.arguments if part else []
        values = {
            parameter: self._argument(parameter, name, part, own)
            for parameter in parameters(function)
            if parameter not in free
        }
        taken = inspect.signature(function).parameters if part and name == part.accept else free

        # What a trial leaves out is the solution's default, for mistakes and `accept` too.
        usual = defaults_of(self.function(part.name)) if part and free else {}
        usual = {n: usual[n] for n in parameters(function) if n in usual and n in free}

        def bound(*trial: Any, **named: Any) -> Any:
            arguments = usual | dict(zip(free[: len(trial)], trial, strict=True))
            return function(**{n: v for n, v in arguments.items() if n in taken} | named, **values)

        return bound

    def _argument(self, name: str, caller: str, part: Part | None, own: Mapping[str, Any]) -> Any:
        if name == ANSWER and part and caller == part.accept:
            return _fresh(own[name])
        if name in self.given:
            return as_python(self.given[name])
        if name in self.exercise.domains:
            return make_symbol(name, self.exercise.domains[name])
        if name == RIGHT and part and caller != part.name:
            if not own or part.trials:
                return _fresh(self.solved(part).native)
            return self._bind(part.name, part, own)()
        if name in own:
            return _fresh(own[name])
        names = list(self.parts)
        earlier = names[: names.index(part.name)] if part else names
        if name not in earlier:
            raise UsageError(
                f"{self.solutions.path(self.exercise.name)}: '{caller}' takes '{name}', which is "
                f"neither given nor an earlier answer. {suggest(name, [*self.given, *earlier])}"
            )
        return _fresh(self.solved(self.parts[name]).native)


def _fresh(value: Any) -> Any:
    """A solution that changes its argument in place must not change the key."""
    if type(value) in (list, tuple):
        return type(value)(map(_fresh, value))
    return copy.copy(value) if hasattr(value, "__setitem__") else value
