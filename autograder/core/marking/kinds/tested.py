"""Code that is marked by the instructor's tests.

Its plain data has an entry for each test: the `share` of it that was earned, what the student is
`told`, what the test has `seen` of their values, and whether it was left `unsure`.
"""

from collections.abc import Iterator
from typing import Any

from ...answers import Plain
from ...errors import NoAnswer
from ...spec.model import Part
from ..rules import Step, step
from .base import Kind

Results = list[dict[str, Any]]
_MOST_TOLD = 3


class Tested(Kind[Results]):
    options = frozenset({"tests", "all_tests", "arguments", "starter", "hint", "forbid", "rules"})
    required = frozenset({"tests"})
    public_options = frozenset({"arguments"})
    differs_between_variants = False
    is_shown_to_student = False
    can_be_returned = False

    def read(self, plain: Plain, part: Part, like: Results | None = None) -> Results:
        if not (isinstance(plain, dict) and "tests" in plain):
            raise NoAnswer("Its tests were not run.")
        return plain["tests"]

    def matches(self, answer: Results, right: Results, part: Part) -> bool:
        return all(result["share"] == 1 for result in (*answer, *right))

    def findings(self, answer: Results, right: Results, part: Part) -> Iterator[Step]:
        weights = [test.points for test in part.tests]
        weights = weights if any(weights) else [1] * len(weights)
        earned = sum(w * r["share"] for w, r in zip(weights, answer, strict=True)) / sum(weights)
        failed = [result for result in answer if result["share"] < 1]
        told = " ".join([*dict.fromkeys(result["told"] for result in failed)][:_MOST_TOLD])
        if answer[1:]:
            told = f"It passes {len(answer) - len(failed)} of {len(answer)} tests. {told}"
        yield step("tests", part, 0 if part.all_tests else round(earned, 9), detail=told)
        if any(result["unsure"] for result in failed):
            yield step("untested", part)

    def as_replacement(self, native: Any, answer: Any, right: Results, part: Part) -> None:
        """Its replay runs the instructor's code, and puts in no value."""

    def expects(self, part: Part, right: Results) -> str:
        return "code that passes the tests"

    def show(self, value: Results) -> str:
        return "\n".join(
            f"test {number}: {'passed' if result['share'] == 1 else 'failed'} {result['seen']}"
            for number, result in enumerate(value, 1)
        )


def all_passed(part: Part) -> Plain:
    return {"tests": [{"share": 1, "told": "", "seen": "", "unsure": False} for _ in part.tests]}
