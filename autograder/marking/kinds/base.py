"""The contract of a kind of answer."""

import abc
from typing import Any, ClassVar

from ...answers import Plain
from ...spec.model import Part

COMMON_OPTIONS = frozenset({"follows", "follow_share", "mistakes", "hint", "may_repeat"})


class Kind(abc.ABC):
    """Stateless. A *value* is whatever `read` returns; only the same kind looks inside it."""

    options: ClassVar[frozenset[str]] = COMMON_OPTIONS
    required: ClassVar[frozenset[str]] = frozenset()

    def form(self, part: Part) -> str:
        """How the student's process encodes the answer: see `answers.Request`."""
        return "numeric"

    @abc.abstractmethod
    def read(self, plain: Plain, part: Part, like: Any = None) -> Any:
        """The value, in the shape of `like` if that is given. Raises Malformed or Undecided."""

    @abc.abstractmethod
    def credit(self, answer: Any, right: Any, part: Part) -> float:
        """The share of the points, from 0 to 1. May raise Undecided."""

    @abc.abstractmethod
    def expects(self, part: Part, right: Any) -> str:
        """The shape and precision that the handout asks for. It must not give the value away."""

    @abc.abstractmethod
    def show(self, value: Any) -> str:
        """The value as plain text."""

    def explain(self, answer: Any, right: Any, part: Part) -> str:
        """What can be said of a wrong answer without giving the right one away."""
        return ""

    def is_slip(self, answer: Any, right: Any, part: Part) -> bool:
        """Whether a wrong answer is an honest attempt, which later parts may build on."""
        return False

    def as_argument(self, value: Any, part: Part) -> Any:
        """The value as a solution function takes it; None if it cannot be passed."""
        return None

    def blank(self, right: Any) -> Plain:
        """Plain data of the right shape that says nothing else, for the public checks."""
        return None

    def self_check(self, answer: Any, part: Part, earlier: dict[str, Any]) -> str:
        """A fault that shows without the key, given the student's earlier values."""
        return ""
