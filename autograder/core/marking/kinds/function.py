"""A function, judged by what it returned in the student's process.

Its inputs are hidden, and whatever it returns or raises can repeat them. So nothing that the
student's code wrote is ever put into a note.
"""

import builtins
import contextlib
import dataclasses
import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...answers import Form, Plain
from ...errors import Malformed, NoAnswer, WrongShape
from ...spec.model import Part
from ...text import code
from ...values import as_python
from ..comparing.tolerance import precision
from ..reading.numbers import RAGGED, describe
from ..rules import Step, for_right_share, slip_in
from .base import COMMON_OPTIONS, Effort, Kind, Solver

# Unless the spec says `partial`: a function that is right for this share of inputs earns as much.
_NEARLY_ALL = 0.75


@dataclass(frozen=True)
class Calls:
    kind: Kind[Any]
    plains: list[Plain]
    results: list[Any]  # a value of `kind`, or the Exception that the call ended in

    @property
    def failures(self) -> list[Exception]:
        return [result for result in self.results if isinstance(result, Exception)]


class Function(Kind[Calls]):
    """Right if each trial's result is right, as the kind that it `returns` judges."""

    options = COMMON_OPTIONS | {"arguments", "returns", "trials", "trials_from", "example"}
    required = frozenset({"arguments", "trials", "example"})
    is_shown_to_student = False
    can_be_returned = False

    def __init__(self, kinds: Mapping[str, Kind[Any]]) -> None:
        self._kinds = kinds

    def contained(self, part: Part) -> list[str]:
        return [part.returns]

    def cases(self, value: Calls, part: Part) -> list[tuple[Any, Sequence[Any]]]:
        answers = [
            result if isinstance(result, Exception) else value.kind.cases(result, part)[0][0]
            for result in value.results
        ]
        return list(zip(answers, as_python(part.trials), strict=True))

    def form(self, part: Part) -> Form:
        return self._kinds[part.returns].form(part)

    def read(self, plain: Plain, part: Part, like: Calls | None = None) -> Calls:
        answer = self._calls(plain, part, like)
        if answer.failures and like is None:
            first = answer.failures[0]
            raise (type(first) if isinstance(first, Malformed) else Malformed)(
                self.self_check(answer, part, {})
            )
        if all(isinstance(result, Malformed) for result in answer.results):
            failure = NoAnswer if isinstance(answer.results[0], NoAnswer) else Malformed
            why = f" {RAGGED}" if RAGGED in str(answer.results[0]) else ""
            raise failure(f"It does not return {self._returned(part)}.{why}")
        return answer

    def _calls(self, plain: Plain, part: Part, like: Calls | None) -> Calls:
        calls = plain["calls"] if isinstance(plain, dict) and "calls" in plain else []
        if len(calls) != len(part.trials):
            raise Malformed(
                f"Expected a function, but found {describe(plain)}. "
                f"Define it with `def {part.name}({', '.join(part.arguments)}):`."
            )
        kind = self._kinds[part.returns]
        shapes = like.results if like and not part.any_shape else [None] * len(calls)
        results = [_read_call(kind, call, part, shapes[i]) for i, call in enumerate(calls)]
        return Calls(kind, calls, results)

    def salvage(self, plain: Plain, right: Calls, part: Part, error: Malformed) -> Iterator[Step]:
        """Results of the wrong shape may all have one slip, such as terms that are not added."""
        with contextlib.suppress(Malformed):
            yield from self.findings(self._calls(plain, part, right), right, part)
        yield from super().salvage(plain, right, part, error)

    def matches(self, answer: Calls, right: Calls, part: Part) -> bool:
        return not answer.failures and all(
            answer.kind.matches(result, expected, part)
            for result, expected in zip(answer.results, right.results, strict=True)
        )

    def findings(self, answer: Calls, right: Calls, part: Part) -> Iterator[Step]:
        calls = zip(answer.plains, answer.results, right.results, strict=True)
        found = [_judge_call(answer.kind, *call, part) for call in calls]
        credits = [call.credit or 0 for call in found]
        varies = self.effort(answer, right, part) > Effort.THROWAWAY or (
            min(credits) > 0 and bool(answer.failures)
        )
        detail = f"It is right for {credits.count(1)} of {len(credits)} inputs that the handout "
        detail += f"does not show. {failure_note(answer.results, self._returned(part))}"
        wrong = [call for call in found if call.credit != 1]
        # A slip that shows in just one of several results is as likely to be another error.
        if varies and all(slip_in([call]) for call in wrong) and len(wrong) >= min(2, len(found)):
            yield min(wrong, key=lambda call: call.credit or 0)
        if part.partial:
            yield for_right_share(sum(credits) / len(credits), part, detail)
        else:
            yield for_right_share(_right_share(credits, right, part) if varies else 0, part, detail)

    def effort(self, answer: Calls, right: Calls, part: Part) -> Effort:
        """One that ignores its inputs, or mostly fails, is no attempt."""
        efforts = [
            answer.kind.effort(result, expected, part)
            for result, expected in zip(answer.results, right.results, strict=True)
            if not isinstance(result, Exception)
        ]
        is_constant = len(set(map(repr, answer.plains))) == 1 < len(set(map(repr, right.plains)))
        if is_constant or 2 * len(efforts) < len(right.results):
            return Effort.THROWAWAY
        return max(efforts)

    def is_rounded(self, answer: Calls, right: Calls, part: Part) -> bool:
        pairs = zip(answer.results, right.results, strict=True)
        return any(answer.kind.is_rounded(result, expected, part) for result, expected in pairs)

    def _returned(self, part: Part) -> str:
        if part.returns in ("mixed", "tuple"):
            return "what the question describes"
        return "a SymPy result" if self.form(part) == "symbolic" else f"a {part.returns}"

    def expects(self, part: Part, right: Calls) -> str:
        measured = self.form(part) == "numeric" and "tolerance" in right.kind.options
        digits = f" ({precision(part)})" if measured else ""
        return (
            f"a function that returns {self._returned(part)}{digits}; it is tried on other inputs"
        )

    def blank(self, right: Calls) -> Plain:
        blanks = [right.kind.blank(result) for result in right.results]
        return None if None in blanks else {"calls": blanks}

    def self_check(self, answer: Calls, part: Part, earlier: Mapping[str, Any]) -> str:
        """In full, since only the author and the public example's checks ever see it."""
        for failure in answer.failures:
            if isinstance(failure, Malformed):
                return f"It returns the wrong sort of value. {failure}"
            return f"Calling it raised {code(str(failure))}."
        return ""

    def show(self, value: Calls) -> str:
        return "\n".join(
            f"trial {number}: "
            + ("failed" if isinstance(result, Exception) else value.kind.show(result))
            for number, result in enumerate(value.results, 1)
        )

    def latex(self, value: Calls, most: int) -> str:
        """Only of the one call that the public example makes."""
        is_example = len(value.results) == 1 and not value.failures
        return value.kind.latex(value.results[0], most) if is_example else ""

    def as_key(self, native: Any, plain: Plain, part: Part, solve: Solver) -> Plain:
        if not (isinstance(plain, dict) and "calls" in plain):
            return plain
        kind = self._kinds[part.returns]
        return {
            "calls": [
                result
                if isinstance(result, dict) and "raised" in result
                else kind.as_key(
                    None, _ways(result)[0], part, functools.partial(solve, trial=as_python(trial))
                )
                for result, trial in zip(plain["calls"], part.trials, strict=True)
            ]
        }

    def option_fault(self, part: Part) -> tuple[str, str] | None:
        return self._kinds[part.returns].option_fault(part)

    def with_numbers(self, plain: Plain, part: Part, change: Callable[[float], float]) -> Plain:
        assert isinstance(plain, dict) and "calls" in plain
        kind = self._kinds[part.returns]
        return {"calls": [kind.with_numbers(result, part, change) for result in plain["calls"]]}

    def wrong_answers(self, plain: Plain, right: Calls, part: Part) -> Iterator[Plain]:
        """Wrong for one input, which is enough to lose marks."""
        for index, (result, value) in enumerate(zip(right.plains, right.results, strict=True)):
            for wrong in right.kind.wrong_answers(result, value, part):
                yield {"calls": [*right.plains[:index], wrong, *right.plains[index + 1 :]]}
                return


def _right_share(credits: list[float], right: Calls, part: Part) -> float:
    """Short of nearly all the inputs, those with one result count once, and zeros not at all."""
    if credits.count(1) >= _NEARLY_ALL * len(credits):
        return _NEARLY_ALL
    results = dict(zip(map(repr, right.plains), right.results, strict=True))
    missed = {repr(p) for p, credit in zip(right.plains, credits, strict=True) if credit < 1}
    found = [result for text, result in results.items() if text not in missed]
    is_telling = any(right.kind.effort(result, result, part) for result in found)
    return 0.5 if is_telling and 3 * len(found) >= len(results) else 0


def _ways(result: Plain) -> list[Plain]:
    return result["either"] if isinstance(result, dict) and "either" in result else [result]


def _read_call(kind: Kind[Any], result: Plain, part: Part, like: Any) -> Any:
    """The first of its results that has the right shape, or else the fault of the last."""
    if isinstance(result, dict) and "raised" in result:
        return RuntimeError(result["raised"])
    for way in _ways(result):
        try:
            return kind.read(way, part, like)
        except Malformed as error:
            fault = error
    return fault


def _judge_call(kind: Kind[Any], plain: Plain, result: Any, right: Any, part: Part) -> Step:
    """The finding that decides. Of a wrong shape only a slip counts, since others may quote it."""
    if isinstance(result, Exception):
        verdict = kind.judge(_ways(plain)[-1], right, part) if type(result) is WrongShape else None
        return verdict.steps[0] if verdict and verdict.slip else Step("wrong", 0)
    verdict = kind.compare(result, right, part)
    return dataclasses.replace(verdict.steps[0], credit=verdict.credit)


def failure_note(results: list[Any], returned: str) -> str:
    """Of an error, only its type is told, and only if that is one of Python's own."""
    for failure in (result for result in results if isinstance(result, Exception)):
        if isinstance(failure, Malformed):
            return f"For some it does not return {returned} of the right size."
        name = str(failure).partition(":")[0]
        known = getattr(builtins, name, None)
        is_standard = isinstance(known, type) and issubclass(known, BaseException)
        return f"Calling it raised {f'`{name}`' if is_standard else 'an error'}."
    return ""
