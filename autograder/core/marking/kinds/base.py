"""The contract of a kind of answer."""

import abc
import enum
import functools
import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from ...answers import Form, Plain
from ...errors import Malformed, NoAnswer, Undecided
from ...spec.model import Part
from ..memory import ByIdentity
from ..reading.numbers import with_floats
from ..rules import Step, credit_of, is_on, slip_in, step

COMMON_OPTIONS = frozenset(
    {"follows", "routes", "follow_share", "mistakes", "hint", "credit", "may_repeat"}
    | {"accept", "any_shape", "forbid", "starter", "rules", "slips"}
)
# The options that a student's own check may know. Any other is private.
_PUBLIC_OPTIONS = frozenset(
    {"tolerance", "exact", "percent", "between", "labels", "up_to", "orthonormal"}
    | {"eigenvalue_of", "eigenvector_of", "left_eigenvector_of"}
    | {"choices", "synonyms", "items", "arguments", "returns"}
)
Value = TypeVar("Value")
# Calls a function of the solution file by its name, with the given data filled in.
Solver = Callable[..., Any]


@dataclass(frozen=True)
class Verdict:
    """How one answer compares with one right value."""

    steps: tuple[Step, ...]
    value: Any = None  # the answer as it was read; None if it could not be

    @functools.cached_property
    def credit(self) -> float:
        return credit_of(self.steps)

    @property
    def slip(self) -> str | None:
        return slip_in(self.steps)


def best_of(findings: Iterable[Step], part: Part, value: Any = None) -> Verdict:
    """The finding that earns most. The first slip ends the search, and settles any doubt."""
    found: list[Step] = []
    for finding in findings:
        is_slip, is_applied = slip_in([finding]), is_on(finding.rule, part)
        if is_slip and is_applied:
            better = [other for other in found if (other.credit or 0) > (finding.credit or 0)]
            return Verdict((finding, *better[:1]), value)
        if is_applied or (finding.credit is not None and not is_slip):
            # Switched off, it still says which entries are wrong.
            found.append(finding if is_applied else Step("wrong", 0, finding.words))
    offers = [finding for finding in found if finding.credit is not None]
    best = max(offers, key=lambda offer: offer.credit or 0, default=step("wrong", part))
    return Verdict((best, *(finding for finding in found if finding.credit is None)), value)


class Effort(enum.IntEnum):
    """What a wrong value shows of the work behind it."""

    THROWAWAY = 0  # zeros, the identity
    ROUND = 1  # too few digits to tell from a guess
    PLAUSIBLE = 2
    WORKED = 3  # it holds much of the right answer


class Kind(abc.ABC, ByIdentity, Generic[Value]):
    """Stateless. A *value* is whatever `read` returns; only the same kind looks inside it."""

    options: ClassVar[frozenset[str]] = COMMON_OPTIONS
    required: ClassVar[frozenset[str]] = frozenset()
    encoding: ClassVar[Form] = "numeric"
    # Whether no two variants may share an answer.
    differs_between_variants: ClassVar[bool] = True
    # Whether it has so few values that a second try at it is worth much.
    can_be_guessed: ClassVar[bool] = False
    # Whether `show` may be put before the student.
    is_shown_to_student: ClassVar[bool] = True
    can_be_returned: ClassVar[bool] = True
    # Whether right answers may differ, so that later parts go on from the student's own.
    is_open: ClassVar[bool] = False
    # Whether it is an array that must be the solution's, entry for entry.
    has_one_form: ClassVar[bool] = False

    @property
    def public_options(self) -> frozenset[str]:
        symbols = {"symbols"} if self.encoding == "symbolic" else set()
        return (self.options & _PUBLIC_OPTIONS) | symbols

    def contained(self, part: Part) -> list[str]:
        """The names of the kinds inside this one."""
        return []

    # Reading and comparing

    def form(self, part: Part) -> Form:
        """How the student's process encodes the answer."""
        return self.encoding

    @abc.abstractmethod
    def read(self, plain: Plain, part: Part, like: Value | None = None) -> Value:
        """The value, in the shape of `like` if that is given. Raises Malformed or Undecided."""

    @abc.abstractmethod
    def matches(self, answer: Value, right: Value, part: Part) -> bool:
        """Whether two values are the same, within the tolerance. May raise Undecided."""

    def findings(self, answer: Value, right: Value, part: Part) -> Iterator[Step]:
        """What is right in a wrong answer; then the slips that it may have; then any doubts."""
        return iter(())

    def salvage(self, plain: Plain, right: Value, part: Part, error: Malformed) -> Iterator[Step]:
        """The same for an answer that cannot be read in the right shape."""
        if not isinstance(error, NoAnswer):
            yield step("unread", part)

    def guesses(self, plain: Plain, right: Value, part: Part) -> Iterator[Plain]:
        """What else a wrong answer may be meant to say."""
        return iter(())

    def compare(self, answer: Value, right: Value, part: Part) -> Verdict:
        if self.matches(answer, right, part):
            return Verdict((step("right", part),), answer)
        return best_of(self.findings(answer, right, part), part, answer)

    def judge(self, plain: Plain, right: Value, part: Part) -> Verdict:
        """The verdict on any plain data. May raise Undecided."""
        try:
            answer = self.read(plain, part, right)
        except Malformed as error:
            malformed = step("malformed", part, detail=str(error))
            verdict = best_of([malformed, *self.salvage(plain, right, part, error)], part)
            is_attempt = verdict.credit or verdict.slip
            return Verdict(verdict.steps, self.in_own_shape(plain, part) if is_attempt else None)
        return self.compare(answer, right, part)

    def in_own_shape(self, plain: Plain, part: Part) -> Value | None:
        """An answer of another shape, if later parts can go on from it."""
        return None

    def passes(self, plain: Plain, right: Value, part: Part) -> bool:
        """Whether plain data is this value, within the part's tolerance."""
        try:
            return self.matches(self.read(plain, part, right), right, part)
        except (Malformed, Undecided):
            return False

    def self_check(self, answer: Value, part: Part, earlier: Mapping[str, Any]) -> str:
        """A fault that shows without the key, given the student's earlier values.

        With no earlier values, a fault means that the answer is impossible on its face.
        """
        return ""

    def misfit(self, answer: Value, like: Value, part: Part) -> str:
        """For the student's check: how a readable answer differs in form from a blank one."""
        return ""

    def cases(self, value: Value, part: Part) -> list[tuple[Any, Sequence[Any]]]:
        """For `accept`: each answer as Python, with the arguments of the call that gave it.

        An Exception stands for a call that failed. May raise Undecided.
        """
        if (answer := self.as_argument(value, part)) is None:
            raise Undecided("It is too large to be put to the spec's `accept` function.")
        return [(answer, ())]

    # Follow-through

    def effort(self, answer: Value, right: Value, part: Part) -> Effort:
        return Effort.PLAUSIBLE

    def is_rounded(self, answer: Value, right: Value, part: Part) -> bool:
        """Whether a right answer is far enough from the key for the difference to grow."""
        return False

    def as_argument(self, value: Value, part: Part) -> Any:
        """The value as a solution function takes it; None if it cannot be passed."""
        return None

    def is_trivial(self, followed: Value, right: Value) -> bool:
        """Whether what follows from the student's own answers is flat, where the key is not."""
        return False

    def as_replacement(self, native: Any, answer: Value | None, right: Value, part: Part) -> Any:
        """The solution's result as a replay puts it in place of `answer`; None for no replay."""
        return native

    # Words

    @abc.abstractmethod
    def expects(self, part: Part, right: Value) -> str:
        """The shape and precision that the handout asks for. It must not give the value away."""

    @abc.abstractmethod
    def show(self, value: Value) -> str:
        """The value as plain text."""

    def latex(self, value: Value, most: int) -> str:
        """The value typeset, in at most `most` rows; empty if `show` says it as well."""
        return ""

    def is_copied(self, right: Value, given: Collection[float]) -> bool:
        """Whether it only arranges given numbers, so that the handout asks for no precision."""
        return False

    def blank(self, right: Value) -> Plain:
        """Plain data of the right shape that says nothing else, for the public checks."""
        return None

    # Keys and their proof

    def as_key(self, native: Any, plain: Plain, part: Part, solve: Solver) -> Plain:
        """A solution's result, with all else that comparing needs, as a release stores it."""
        return plain

    def option_fault(self, part: Part) -> tuple[str, str] | None:
        """An option that this kind cannot work with, and the remedy."""
        return None

    def with_numbers(self, plain: Plain, part: Part, change: Callable[[float], float]) -> Plain:
        """A key's plain data with each of its measured numbers changed."""
        return with_floats(plain, change) if "tolerance" in self.options else plain

    def wrong_answers(self, plain: Plain, right: Value, part: Part) -> Iterator[Plain]:
        """Answers that are plainly wrong, for `validate` to try."""
        factors = itertools.cycle([1.5, 0.5])  # in turn, so that the change is not one of scale
        if (wrong := self.with_numbers(plain, part, lambda x: x and x * next(factors))) != plain:
            yield wrong

    def idle_answers(self, right: Value, part: Part) -> Iterator[tuple[str, Plain]]:
        """Answers that take no work, by name, for `validate` to try on an open part."""
        return iter(())

    def key_faults(self, right: Value, part: Part) -> Iterator[str]:
        """What would make this key unfair."""
        return iter(())

    def fingerprint(self, value: Value, part: Part) -> tuple[float, float]:
        """A number, and how near another's must be for the two values to match."""
        return 0, 0
