"""The contract of a kind of answer."""

import abc
import enum
import itertools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from ...answers import Form, Plain
from ...errors import Malformed, NoAnswer, Undecided
from ...spec.model import Part
from ..slips import Slip

COMMON_OPTIONS = frozenset(
    {"follows", "routes", "follow_share", "mistakes", "hint", "credit", "may_repeat"}
    | {"accept", "any_shape", "forbid", "starter"}
)
HOLDS_RIGHT_VALUES = "It has another shape than was asked for, but holds right values."
UNREAD = "The answer could not be read."
Value = TypeVar("Value")
# Calls a function of the solution file by its name, with the given data filled in.
Solver = Callable[..., Any]


@dataclass(frozen=True)
class Verdict:
    """How one answer compares with one right value."""

    credit: float  # the share of the points
    note: str = ""  # for the student; it never gives the right value away
    slip: Slip | None = None  # set if one recognised slip is all that is wrong
    value: Any = None  # the answer as it was read; None if it could not be
    is_malformed: bool = False
    doubt: str = ""  # for the instructor: why a person should look


class Effort(enum.IntEnum):
    """What a wrong answer shows of the work behind it, and so whether later parts build on it."""

    THROWAWAY = 0  # zeros, the identity, a round guess
    PLAUSIBLE = 1
    WORKED = 2  # it stands even if the part that it rests on was skipped


class Kind(abc.ABC, Generic[Value]):
    """Stateless. A *value* is whatever `read` returns; only the same kind looks inside it."""

    options: ClassVar[frozenset[str]] = COMMON_OPTIONS
    required: ClassVar[frozenset[str]] = frozenset()
    # The options that a student's own check may know. Any other is private.
    public_options: ClassVar[frozenset[str]] = frozenset()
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

    def inner(self, part: Part) -> "Kind[Any] | None":
        """The kind of the values inside this one for each of its calls, if it is a function."""
        return None

    def contained(self, part: Part) -> list[str]:
        """The names of the kinds inside this one."""
        return []

    # Reading and comparing

    def form(self, part: Part) -> Form:
        """How the student's process encodes the answer."""
        return "numeric"

    @abc.abstractmethod
    def read(self, plain: Plain, part: Part, like: Value | None = None) -> Value:
        """The value, in the shape of `like` if that is given. Raises Malformed or Undecided."""

    @abc.abstractmethod
    def matches(self, answer: Value, right: Value, part: Part) -> bool:
        """Whether two values are the same, within the tolerance. May raise Undecided."""

    def compare(self, answer: Value, right: Value, part: Part) -> Verdict:
        """The verdict on an answer that could be read."""
        return Verdict(float(self.matches(answer, right, part)), value=answer)

    def judge(self, plain: Plain, right: Value, part: Part) -> Verdict:
        """The verdict on any plain data. May raise Undecided."""
        try:
            answer = self.read(plain, part, right)
        except Malformed as error:
            return self.judge_malformed(plain, right, part, error)
        return self.compare(answer, right, part)

    def judge_malformed(self, plain: Plain, right: Value, part: Part, error: Malformed) -> Verdict:
        doubt = "" if isinstance(error, NoAnswer) else UNREAD
        return Verdict(0, str(error), is_malformed=True, doubt=doubt)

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

    def why_lost(self, reason: str, part: Part) -> str:
        """What is said of an answer that hung or crashed while it was read."""
        return f"Reading this answer {reason}."

    # Follow-through

    def effort(self, answer: Value, right: Value, part: Part) -> Effort:
        return Effort.PLAUSIBLE

    def is_rounded(self, answer: Value, right: Value, part: Part) -> bool:
        """Whether a right answer is far enough from the key for the difference to grow."""
        return False

    def as_argument(self, value: Value, part: Part) -> Any:
        """The value as a solution function takes it; None if it cannot be passed."""
        return None

    def is_trivial(self, followed: Value, right: Value, sources: list[Any]) -> bool:
        """Whether the student's own `sources` give a result that takes no work to write down."""
        return False

    def is_void(self, answer: Value, right: Value) -> bool:
        """Whether it is nothing at all, as the eigenvalues of a half-built matrix are."""
        return False

    def is_far(self, answer: Value, right: Value, part: Part) -> bool:
        """Whether the two differ by more than a careless rounding would explain."""
        return False

    def follows_in_vain(self, answer: Value, right: Value, errors: list[Any], part: Part) -> str:
        """Why a result that follows from these wrong answers may still be worthless."""
        return ""

    def extends(
        self, answer: Value, right: Value, own_case: Any, right_case: Any, part: Part
    ) -> bool | None:
        """Whether a general formula agrees with the student's special case; None if unknown."""
        return None

    def extent(self, followed: Value, right: Value) -> float:
        """The share of the question that is left when it is asked of an unfinished answer."""
        return 1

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
        return plain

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
