"""A function, judged by what it returned in the student's process."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...answers import Plain, tagged
from ...errors import Malformed
from ...spec.model import Part
from ...text import code
from ..numbers import describe
from ..tolerance import precision
from .base import COMMON_OPTIONS, Kind


@dataclass(frozen=True)
class Calls:
    kind: Kind
    results: list[Any]  # a value of `kind`, or the Exception that the call ended in


class Function(Kind):
    options = COMMON_OPTIONS | {"arguments", "returns", "trials", "example"}
    required = frozenset({"arguments", "trials", "example"})

    def __init__(self, kinds: Mapping[str, Kind]) -> None:
        self._kinds = kinds

    def form(self, part: Part) -> str:
        return self._kinds[part.returns].form(part)

    def read(self, plain: Plain, part: Part, like: Any = None) -> Calls:
        if not tagged(plain, "calls") or len(plain["calls"]) != len(part.trials):
            raise Malformed(
                f"Expected a function, but found {describe(plain)}. "
                f"Define it with `def {part.name}({', '.join(part.arguments)}):`."
            )
        kind = self._kinds[part.returns]
        results: list[Any] = []
        for index, result in enumerate(plain["calls"]):
            if tagged(result, "raised"):
                results.append(RuntimeError(f"Calling it raised {code(result['raised'])}."))
                continue
            try:
                results.append(kind.read(result, part, like.results[index] if like else None))
            except Malformed as error:
                results.append(Malformed(f"It returns the wrong sort of value. {error}"))
        failures = [result for result in results if isinstance(result, Exception)]
        if failures and (like is None or all(isinstance(r, Malformed) for r in results)):
            raise Malformed(str(failures[0]))
        return Calls(kind, results)

    def _credits(self, answer: Calls, right: Calls, part: Part) -> list[float]:
        return [
            0 if isinstance(result, Exception) else answer.kind.credit(result, expected, part)
            for result, expected in zip(answer.results, right.results, strict=True)
        ]

    def credit(self, answer: Calls, right: Calls, part: Part) -> float:
        credits = self._credits(answer, right, part)
        return sum(credits) / len(credits) if part.partial else min(credits)

    def explain(self, answer: Calls, right: Calls, part: Part) -> str:
        credits = self._credits(answer, right, part)
        first = next(index for index, credit in enumerate(credits) if credit < 1)
        result = answer.results[first]
        if isinstance(result, Exception):
            detail = str(result)
        else:
            detail = answer.kind.explain(result, right.results[first], part)
        return (
            f"It is right for {credits.count(1)} of {len(credits)} inputs that the handout does "
            f"not show. {detail}"
        ).strip()

    def expects(self, part: Part, right: Calls) -> str:
        if self.form(part) == "symbolic":
            return "a function that returns a SymPy result; it is tried on other inputs"
        digits = f" ({precision(part)})" if "tolerance" in right.kind.options else ""
        return f"a function that returns a {part.returns}{digits}; it is tried on other inputs"

    def blank(self, right: Calls) -> Plain:
        blanks = [right.kind.blank(result) for result in right.results]
        return None if None in blanks else {"calls": blanks}

    def self_check(self, answer: Calls, part: Part, earlier: dict[str, Any]) -> str:
        return next((str(result) for result in answer.results if isinstance(result, Exception)), "")

    def show(self, value: Calls) -> str:
        return "\n".join(
            f"trial {number}: "
            + ("failed" if isinstance(result, Exception) else value.kind.show(result))
            for number, result in enumerate(value.results, 1)
        )
