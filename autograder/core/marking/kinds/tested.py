"""Code that is marked by the instructor's tests.

Its plain data has an entry for each test: the `share` of it that was earned, what the student is
`told`, what the test has `seen` of their values, and whether it was left `unsure`.
"""

import builtins
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...answers import Plain
from ...errors import NoAnswer
from ...spec.model import CodeTest, Part
from ...text import code, one_line
from ..rules import Step, step
from .base import Kind

Outcome = Mapping[str, Any]
Results = list[dict[str, Any]]
_MOST_TOLD = 3  # failures that feedback names; later ones mostly have the same cause


class Tested(Kind[Results]):
    options = frozenset(
        {"tests", "all_tests", "arguments", "starter", "hint", "forbid", "rules", "follow_share"}
    )
    required = frozenset({"tests"})
    public_options = frozenset({"arguments", "tests"})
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


def as_plain(part: Part, outcomes: Sequence[Outcome]) -> Plain:
    return {"tests": [_result(*pair) for pair in zip(part.tests, outcomes, strict=True)]}


def _result(test: CodeTest, outcome: Outcome) -> dict[str, Any]:
    """An outcome from the student's own process may be forged, so nothing in it is trusted."""
    share, points = float(outcome.get("passed") is True), outcome.get("points")
    if share and test.gives_points and test.points and isinstance(points, float):
        share = min(max(points / test.points, 0), 1) if math.isfinite(points) else 0
    error = f"{outcome.get('error', '')} {outcome.get('detail', '')}"
    seen = [outcome.get("seen", ""), outcome.get("lost", ""), "" if share else error]
    return {
        "share": share,
        "told": "" if share == 1 else _told(test, outcome),
        "seen": one_line(" ".join(map(str, seen)), 1000),
        "unsure": bool(outcome.get("lost") or outcome.get("uncopied")),
    }


def _told(test: CodeTest, outcome: Outcome) -> str:
    """Only the instructor's own words, since the student's code may have seen a hidden test."""
    name = f"The test {code(test.name)}" if test.name and test.public else ""
    name = name or ("A test" if test.public else "A hidden test")
    error, line, lines = outcome.get("error"), outcome.get("line"), test.code.split("\n")
    lacking = outcome.get("lacking")
    message = test.message  # It is about a wrong result, so it is not given where there is none.
    if outcome.get("lost"):
        how, message = "did not run to its end", ""
    elif outcome.get("passed") is True:
        how = "gives only some of its points"
    elif not test.beside and isinstance(lacking, list) and lacking:
        how, message = f"needs {code(str(lacking[0]))}, which has no value", ""
    elif test.raises and not error:
        how = f"expects {code(test.raises)} to be raised" if test.public else "fails"
    elif isinstance(error, str) and error != "AssertionError" and error in vars(builtins):
        how = f"stops with `{error}`"
    elif test.output is not None and not error:
        wanted = code(test.output) if test.output else "nothing"
        how = f"should show just {wanted}" if test.public else "shows other output than it should"
        how += " (what your code prints counts too)"
    else:
        how = "fails"
    if test.public and isinstance(line, int) and 0 < line <= len(lines):
        how += f", at {code(lines[line - 1], 120)}"
    elif test.public and not lines[1:]:
        how += f": {code(test.code, 120)}"
    return f"{name} {how}. {message}".strip()
