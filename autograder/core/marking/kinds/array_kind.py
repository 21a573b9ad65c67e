"""What every kind that is an array of numbers shares: reading, slips and follow-through."""

from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from ...answers import Plain
from ...errors import Malformed, WrongShape
from ...spec.model import Part
from ...text import count, listed
from .. import latex, slips
from ..layouts import table_layouts
from ..numbers import describe_shape, read_numbers, show_numbers
from ..repairs import repairs
from ..tolerance import (
    Numbers,
    allowance,
    imprecision,
    out_of_range,
    precision,
    precision_note,
    rule,
    within,
)
from ..typed import DECIMAL_COMMA
from . import array_effort
from .base import COMMON_OPTIONS, Effort, Kind, Verdict
from .misshapen import judge_misshapen

NUMERIC_OPTIONS = COMMON_OPTIONS | {"tolerance", "exact"}
_NEARLY_WHOLE = 0.75  # of a question
_FAR = 0.1  # of the largest entry


class ArrayKind(Kind[Numbers]):
    """Its value is a complex array. It is right if every entry is within the tolerance."""

    options = NUMERIC_OPTIONS | {"partial", "percent", "between"}
    public_options = frozenset({"tolerance", "exact", "percent", "between"})
    dimensions: ClassVar[int]

    def layouts(self, plain: Plain) -> Iterator[Plain]:
        """What the student may have meant, the most literal first."""
        return table_layouts(plain)

    def read(self, plain: Plain, part: Part, like: Numbers | None = None) -> Numbers:
        failures: list[Malformed] = []
        for layout in self.layouts(plain):
            try:
                return self.shaped(read_numbers(layout, part.percent), layout, part, like)
            except Malformed as error:
                failures.append(error)
        raise failures[0]

    def shaped(self, numbers: Numbers, plain: Plain, part: Part, like: Numbers | None) -> Numbers:
        squeezed = numbers.squeeze()
        if like is None:
            if numbers.ndim == self.dimensions:
                return numbers
            return squeezed.reshape((1,) * (self.dimensions - squeezed.ndim) + squeezed.shape)
        if squeezed.shape == like.squeeze().shape:
            return squeezed.reshape(like.shape)
        message = (
            f"Expected {describe_shape(like.shape)}, but found {describe_shape(squeezed.shape)}."
        )
        if like.ndim == 2 and squeezed.shape == like.T.shape:
            message += " Its rows and columns are swapped."
        elif like.size < numbers.size <= 2 * like.size and _has_split_decimals(plain):
            raise Malformed(f"{message} {DECIMAL_COMMA}")
        raise WrongShape(message)

    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        """The answer with whatever the kind leaves free (order, scale) set as in the key."""
        return answer

    def matches(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        return bool(within(self.aligned(answer, right, part), right, part).all())

    def compare(self, answer: Numbers, right: Numbers, part: Part) -> Verdict:
        """The best of: the answer as it is, with one slip undone, and its right entries."""
        if (verdict := self._by_precision(answer, right, part)) and verdict.credit == 1:
            return verdict
        verdict = verdict or self._by_slip(answer, right, part)
        good = within(self.aligned(answer, right, part), right, part)
        share = 0 if good.all() else self.right_share(good, right, part)
        if share <= slips.HALF_RIGHT.share(part) and array_effort.is_flatter(answer, right):
            share = 0  # A constant is right here and there by chance.
        if verdict and verdict.credit >= share:
            return verdict
        note = verdict.note if verdict else self.explain(answer, ~good, part)
        return Verdict(share, note, verdict.slip if verdict else None, answer)

    def _by_precision(self, answer: Numbers, right: Numbers, part: Part) -> Verdict | None:
        if self.matches(answer, right, part):
            return Verdict(1, value=answer)
        slip = self.imprecision(answer, right, part)
        return Verdict(slip.share(part), precision_note(slip, part), slip, answer) if slip else None

    def imprecision(self, answer: Numbers, right: Numbers, part: Part) -> slips.Slip | None:
        slip = imprecision(self.aligned(answer, right, part), right, part)
        return None if slip and array_effort.is_flatter(answer, right) else slip

    def _by_slip(self, answer: Numbers, right: Numbers, part: Part) -> Verdict | None:
        for slip, repaired, wanted in self.repairs(answer, right, part):
            verdict = self._by_precision(repaired, wanted, part)
            if verdict and verdict.slip not in (slips.NEAR, slips.ROUGH):
                note = f"{slip.note} Give {precision(part)}." if verdict.slip else slip.note
                doubt = "It may be right in another unit." * (slip is slips.OTHER_UNIT)
                return Verdict(slip.share(part) * verdict.credit, note, slip, answer, doubt=doubt)
        return None

    def repairs(
        self, answer: Numbers, right: Numbers, part: Part
    ) -> Iterator[tuple[slips.Slip, Numbers, Numbers]]:
        return repairs(answer, right, part)

    def right_share(self, good: Any, right: Numbers, part: Part) -> float:
        """Zeros come free, so a row or an entry that should be zero earns nothing alone."""
        counted = right != 0
        if part.partial == "rows" and good.ndim == 2:
            good, counted = good.all(axis=1), counted.any(axis=1)
        share = float((good & counted).sum() / (counted | ~good).sum())
        return share if part.partial else self.unasked_share(share, right, part)

    def unasked_share(self, share: float, right: Numbers, part: Part) -> float:
        """What some right entries earn where the spec says nothing of partial credit."""
        is_chance = round(share * np.count_nonzero(right)) < 2
        return 0 if is_chance else slips.for_right_share(share, part)

    def judge_malformed(
        self, plain: Plain, right: Numbers, part: Part, error: Malformed
    ) -> Verdict:
        return judge_misshapen(self, plain, right, part, error)

    def judge_reshaped(self, numbers: Numbers, right: Numbers, part: Part) -> Verdict | None:
        if verdict := self._by_slip(numbers, right, part):
            return verdict
        if part.partial == "rows" and right.ndim == 2 and numbers.shape == right.shape[1:]:
            numbers = numbers[np.newaxis]
        if numbers.ndim != right.ndim:
            return None
        if not part.partial:
            return self._unfinished_table(numbers, right, part)
        good = np.zeros(right.shape, dtype=bool)
        if numbers.shape == right.T.shape:
            good, factor = within(numbers.T, right, part), slips.TRANSPOSED.share(part)
            note = "Its rows and columns are swapped, and some values are wrong."
        elif numbers.shape[1:] == right.shape[1:] and len(numbers) < len(right):
            good[: len(numbers)], factor = within(numbers, right[: len(numbers)], part), 1
            note = f"It stops after {len(numbers)} of {len(right)}."
        else:
            return None
        share = factor * self.right_share(good, right, part)
        return Verdict(share, note, value=numbers) if share else None

    def _unfinished_table(self, numbers: Numbers, right: Numbers, part: Part) -> Verdict | None:
        """Right as far as it goes. A first row alone may be no more than the given start."""
        is_table = right.ndim == 2 and len(right) != right.shape[1] == numbers.shape[1]
        if not (is_table and 1 < len(numbers) < len(right)):
            return None
        if not within(numbers, right[: len(numbers)], part).all():
            return None
        share = len(numbers) / len(right) * slips.SOME_VALUES.share(part)
        return Verdict(share, f"It stops after {len(numbers)} of {len(right)}.", value=numbers)

    def explain(self, answer: Numbers, wrong: Any, part: Part) -> str:
        """Where the wrong entries are, if others are right."""
        noun, plural = ("Row", "Rows") if wrong.ndim == 2 else ("Entry", "Entries")
        wrong = wrong.any(axis=1) if wrong.ndim == 2 else wrong
        if wrong.all():
            return self.self_check(answer, part, {})
        places = [str(index + 1) for index in np.flatnonzero(wrong)]
        if len(places) > 5:
            return f"The first wrong {noun.lower()} is number {places[0]}."
        return (
            f"{noun} {places[0]} is wrong."
            if len(places) == 1
            else f"{plural} {listed(places)} are wrong."
        )

    def self_check(self, answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
        if not part.between:
            return ""
        round_off = 1e-9 * np.abs(answer).max()  # It may leave an empty group at -1e-17.
        return out_of_range(answer, allowance(answer, part) + round_off, part)

    def effort(self, answer: Numbers, right: Numbers, part: Part) -> Effort:
        aligned = self.aligned(answer, right, part) if answer.shape == right.shape else answer
        return array_effort.effort(answer, aligned, right, part)

    def is_rounded(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        error = np.abs(self.aligned(answer, right, part) - right)
        return bool(np.any(error > 1e-9 * np.abs(right) + 1e-13 * np.abs(right).max()))

    def as_argument(self, value: Numbers, part: Part) -> Any:
        if np.any(np.abs(value.imag) > 1e-9 * np.abs(value).max()):
            return value.copy()[()]
        if part.exact and not part.accept:
            exact: Any = np.frompyfunc(_as_fraction, 1, 1)(value.real)
            return exact.tolist() if value.ndim else exact
        return value.real.copy()[()]

    def is_trivial(self, followed: Numbers, right: Numbers, sources: list[Any]) -> bool:
        return array_effort.is_trivial(followed, right, sources)

    def is_far(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        if answer.shape != right.shape:
            return False
        return bool(
            np.abs(self.aligned(answer, right, part) - right).max() > _FAR * np.abs(right).max()
        )

    def is_void(self, answer: Numbers, right: Numbers) -> bool:
        return array_effort.is_void(answer, right)

    def extent(self, followed: Numbers, right: Numbers) -> float:
        share = followed.size / right.size
        return share if share < _NEARLY_WHOLE else 1

    def expects(self, part: Part, right: Numbers) -> str:
        unit = " in per cent" if part.percent else ""
        return f"{describe_shape(right.shape)}{unit}, {precision(part)}"

    def show(self, value: Numbers) -> str:
        return show_numbers(value)

    def latex(self, value: Numbers, most: int) -> str:
        return latex.array(value, most)

    def is_copied(self, right: Numbers, given: Collection[float]) -> bool:
        return right.ndim > 0 and bool(np.isin(right, [0, 1, *given]).all())

    def blank(self, right: Numbers) -> Plain:
        return np.ones(right.shape).tolist()

    def with_numbers(self, plain: Plain, part: Part, change: Callable[[float], float]) -> Plain:
        if isinstance(plain, list):
            return [self.with_numbers(item, part, change) for item in plain]
        if isinstance(plain, dict) and "complex" in plain:
            return {"complex": [change(number) for number in plain["complex"]]}
        if isinstance(plain, dict) and "set" in plain:
            return {"set": [self.with_numbers(item, part, change) for item in plain["set"]]}
        return change(plain) if isinstance(plain, int | float) else plain

    def idle_answers(self, right: Numbers, part: Part) -> Iterator[tuple[str, Plain]]:
        yield "zero", np.zeros(right.shape).tolist()
        if right.ndim == 2:
            identity: Any = np.eye(len(right), right.shape[1])
            yield "the identity", identity.tolist()

    def key_faults(self, right: Numbers, part: Part) -> Iterator[str]:
        sizes = np.abs(np.atleast_2d(right))
        specks = (sizes > 0) & (sizes < 1e-14 * sizes.max(axis=-1, keepdims=True))
        if specks.any() and rule(part).absolute is None and rule(part).decimals is None:
            yield (
                f"{count(specks.sum(), 'entry', 'entries')} of the key may be round-off that no "
                "student can match. Return an exact 0, or add an absolute tolerance."
            )
        if fault := self.self_check(right, part, {}):
            yield f"the key is refused as impossible. {fault}"

    def fingerprint(self, value: Numbers, part: Part) -> tuple[float, float]:
        return float(np.abs(value).sum()), float(4 * allowance(value, part).sum())


def _has_split_decimals(plain: Plain) -> bool:
    return isinstance(plain, list) and all(type(item) is int for item in plain)


def _as_fraction(number: float) -> Fraction:
    """The simple fraction that a float stands for, or else the float's own value."""
    simple = Fraction(number).limit_denominator(10**6)
    return simple if abs(simple - number) <= 1e-14 * abs(number) else Fraction(number)
