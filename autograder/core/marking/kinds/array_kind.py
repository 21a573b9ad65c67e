"""What every kind that is an array of numbers shares: reading, slips and follow-through."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from ...answers import Plain
from ...errors import Malformed, WrongShape
from ...spec.model import Part
from ...text import count, listed
from ...values import flatten
from .. import latex
from ..comparing import tolerance
from ..comparing.consistency import inconsistency
from ..comparing.repairs import Repair, repairs
from ..comparing.tolerance import allowance, asked_for, out_of_range, precision, rule, within
from ..memory import remembered
from ..reading.guessing import numbers_meant
from ..reading.layouts import blanks_as_nan, table_layouts, without_blank_end
from ..reading.numbers import (
    RAGGED,
    NotFinite,
    Numbers,
    as_plain,
    describe_shape,
    is_ragged,
    read_numbers,
    show_numbers,
    with_floats,
)
from ..rules import ROUNDED, Step, for_right_share, share, step
from .base import COMMON_OPTIONS, Effort, Kind

NUMERIC_OPTIONS = COMMON_OPTIONS | {"tolerance", "exact"}
_MOST_PAIRS = 10**6  # of entries to compare, which takes some milliseconds


class ArrayKind(Kind[Numbers]):
    """Its value is a complex array. It is right if every entry is within the tolerance."""

    options = NUMERIC_OPTIONS | {"partial", "percent", "between"}
    dimensions: ClassVar[int]

    def layouts(self, plain: Plain) -> Iterator[Plain]:
        """What the student may have meant, the most literal first."""
        return table_layouts(plain)

    def read(self, plain: Plain, part: Part, like: Numbers | None = None) -> Numbers:
        failures: list[Malformed] = []
        for layout in self.layouts(plain):
            try:
                numbers = read_numbers(layout, part.percent)
                # What a function returns is for other code. Only labels may stand beside a list.
                if part.trials and is_ragged(plain) and numbers.size == len(flatten(plain)):
                    raise Malformed(RAGGED)
                return self.shaped(numbers, layout, part, like)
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
        wanted, found = describe_shape(like.shape), describe_shape(squeezed.shape)
        message = f"Expected {wanted}, but found {found}."
        items = plain if isinstance(plain, list) else []
        if like.ndim == 2 and squeezed.shape == like.T.shape:
            message += " Its rows and columns are swapped."
        elif 0 < len(items) - like.size <= sum(type(x) is int and x < 1000 for x in items[:-1]):
            raise Malformed(f"{message} Python reads `0,5` or `10,000` as two numbers.")
        raise WrongShape(message)

    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        """The answer with whatever the kind leaves free (order, scale) set as in the key."""
        return answer

    def matches(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        return bool(within(self.aligned(answer, right, part), right, part).all())

    def findings(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        good = within(self.aligned(answer, right, part), right, part)
        detail = self.explain(answer, ~good, part)
        found = self.for_right_entries(good, right, part, detail)
        # A constant is right here and there by chance.
        is_chance = (found.credit or 0) <= 0.25 and is_flatter(answer, right)
        yield step("wrong", part, detail=detail) if good.all() or is_chance else found
        if slip := self.imprecision(answer, right, part):
            yield step(slip, part, precision=asked_for(part))
        yield from self._repaired(answer, right, part)

    def imprecision(self, answer: Numbers, right: Numbers, part: Part) -> str | None:
        slip = tolerance.imprecision(self.aligned(answer, right, part), right, part)
        return None if slip and is_flatter(answer, right) else slip

    def repairs(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
        return repairs(answer, right, part)

    def _repaired(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        """Of the many repairs, one brings a single short number near the key by chance.

        So a slip is named beside a rounding only if there are several numbers, or a per cent.
        """
        for slip, repaired, wanted in self.repairs(answer, right, part):
            if tolerance.is_far(self.aligned(repaired, wanted, part), wanted, part):
                continue
            if self.matches(repaired, wanted, part):
                yield step(slip, part)
            elif np.unique(wanted).size > 1 or slip == "per_cent":
                rounding = self.imprecision(repaired, wanted, part)
                if rounding in ROUNDED:
                    found = step(slip, part)
                    credit = min(share(slip, part), share(rounding, part))
                    yield Step(slip, credit, f"{found.words} Give {asked_for(part)}.", found.doubt)

    def for_right_entries(self, good: Any, right: Numbers, part: Part, detail: str) -> Step:
        """Zeros come free, and one number of one digit is hit by chance."""
        counted = right != 0
        hits = np.unique(right[good & counted])
        is_chance = hits.size < 2 and tolerance.typed_digits(hits) < 2
        if part.partial == "rows" and good.ndim == 2:
            good, counted = good.all(axis=1), counted.any(axis=1)
        found = float((good & counted).sum() / max(1, (counted | ~good).sum()))
        return for_right_share(0 if is_chance and not part.partial else found, part, detail)

    def salvage(self, plain: Plain, right: Numbers, part: Part, error: Malformed) -> Iterator[Step]:
        """A wrong shape is plainly wrong, unless a slip explains it or it holds right values."""
        readings = []
        for layout in self.layouts(without_blank_end(plain)):
            with contextlib.suppress(Malformed):
                readings.append(read_numbers(layout, part.percent).squeeze())
        found = [s for numbers in readings for s in self.reshaped(numbers, right, part)]
        gaps = list(self._with_gaps(plain, right, part))
        yield from found + gaps
        if gaps or any(finding.credit for finding in found) and not isinstance(plain, str):
            return
        if isinstance(plain, str) or not isinstance(error, WrongShape):
            yield from super().salvage(plain, right, part, error)
        elif any(_overlaps(numbers, right, part) for numbers in readings):
            yield step("other_shape", part)

    def reshaped(self, numbers: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        yield from self._repaired(numbers, right, part)
        if part.partial == "rows" and right.ndim == 2 and numbers.shape == right.shape[1:]:
            numbers = numbers[np.newaxis]
        is_like = numbers.ndim == right.ndim > 0 and numbers.shape[1:] == right.shape[1:]
        if is_like and len(numbers) < len(right):
            good = np.zeros(right.shape, dtype=bool)
            good[: len(numbers)] = within(numbers, right[: len(numbers)], part)
            detail = f"It stops after {len(numbers)} of {len(right)}."
            if part.partial:
                yield self.for_right_entries(good, right, part, detail)
            # A first row alone may be no more than the given start.
            elif right.ndim == 2 and len(numbers) > 1 and good[: len(numbers)].all():
                yield step("some_values", part, len(numbers) / len(right), detail=detail)

    def _with_gaps(self, plain: Plain, right: Numbers, part: Part) -> Iterator[Step]:
        """An entry that is NaN, infinite or blank counts as a wrong one."""
        try:
            read_numbers(blanks_as_nan(plain), part.percent)
        except NotFinite as error:
            if (numbers := error.numbers.squeeze()).shape == right.shape:
                detail = "Some entries are blank, NaN or infinite."
                yield self.for_right_entries(within(numbers, right, part), right, part, detail)
                if right.any() and self.matches(np.nan_to_num(numbers), right, part):
                    yield step("zeros_left_out", part)
        except Malformed:
            return

    def guesses(self, plain: Plain, right: Numbers, part: Part) -> Iterator[Plain]:
        return numbers_meant(plain)

    def in_own_shape(self, plain: Plain, part: Part) -> Numbers | None:
        with contextlib.suppress(Malformed):
            numbers = self.read(without_blank_end(plain), part)
            return numbers if numbers.ndim == self.dimensions else None
        return None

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
        round_off = 1e-9 * np.abs(answer).max()  # It may leave an empty group at -1e-17.
        fault = part.between and out_of_range(answer, allowance(answer, part) + round_off, part)
        return fault or inconsistency(answer, part, earlier)

    @remembered
    def effort(self, answer: Numbers, right: Numbers, part: Part) -> Effort:
        """Anything is an attempt but a constant, a round guess, or a matrix of no relation."""
        if part.accept:  # The solution's answer is one of many, so it says nothing of this one.
            return Effort.THROWAWAY if np.isin(answer, (0, 1)).all() else Effort.PLAUSIBLE
        if not answer.any() or is_flatter(answer, right):
            return Effort.THROWAWAY
        if answer.shape != right.shape:
            return Effort.PLAUSIBLE
        wanted = right[right != 0]
        pool = np.append(answer, self.aligned(answer, right, part))
        wanted = wanted[:: 1 + pool.size * wanted.size // _MOST_PAIRS]  # a sample, if it is large
        found = within(pool[np.newaxis, :], wanted[:, np.newaxis], part).any(axis=1)
        if right.size > 1 and 2 * found.sum() >= wanted.size:
            return Effort.WORKED
        if _is_sparse(right) and 2 * np.count_nonzero(answer[right == 0]) > np.sum(right == 0):
            return Effort.THROWAWAY
        enough = tolerance.fewest_digits(right, part)
        is_round = tolerance.typed_digits(answer) < enough <= tolerance.typed_digits(right)
        return Effort.ROUND if is_round else Effort.PLAUSIBLE

    @remembered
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

    def is_trivial(self, followed: Numbers, right: Numbers) -> bool:
        """A constant, or all zeros or ones, as the eigenvalues of a half-built matrix are."""
        is_ones, are_ones = (n.size > 1 and np.allclose(n, 1, atol=1e-3) for n in (followed, right))
        is_all_zero = right.any() and not followed.any()
        return bool(is_flatter(followed, right) or is_all_zero or (is_ones and not are_ones))

    def expects(self, part: Part, right: Numbers) -> str:
        unit = " in per cent" if part.percent else ""
        return f"{describe_shape(right.shape)}{unit}, {precision(part)}"

    @remembered
    def show(self, value: Numbers) -> str:
        return show_numbers(value)

    @remembered
    def latex(self, value: Numbers, most: int) -> str:
        return latex.array(value, most)

    def is_copied(self, right: Numbers, given: Collection[float]) -> bool:
        return right.ndim > 0 and bool(np.isin(right, [0, 1, *given]).all())

    def blank(self, right: Numbers) -> Plain:
        return np.ones(right.shape).tolist()

    def with_numbers(self, plain: Plain, part: Part, change: Callable[[float], float]) -> Plain:
        return with_floats(as_plain(self.read(plain, part)), change)  # whole numbers too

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


def _is_sparse(matrix: Numbers) -> bool:
    return matrix.ndim == 2 and 3 * int(np.count_nonzero(matrix)) <= 2 * matrix.size


def is_flatter(numbers: Numbers, right: Numbers) -> bool:
    """Several entries that are all the same, or a diagonal matrix, where the key is neither."""
    return _is_flat(numbers) and not _is_flat(right)


def _is_flat(numbers: Numbers) -> bool:
    if numbers.ndim == 2 and min(numbers.shape) > 1:
        off_diagonal = numbers[np.eye(len(numbers), numbers.shape[1]) == 0]
        if not off_diagonal.any():
            return True
    spread = np.abs(numbers - numbers.flat[0]).max()
    return numbers.size > 1 and bool(spread <= 1e-3 * np.abs(numbers).max())


def _overlaps(numbers: Numbers, right: Numbers, part: Part) -> bool:
    """Whether one of the two has every value of the other but its zeros."""
    # A sparse matrix is its layout, and where every entry is one whole number, so is that.
    is_layout = right.size > 1 and np.all(right == np.round(right.flat[0]))
    if is_layout or (numbers.size < right.size and _is_sparse(right)):
        return False
    return numbers.size * right.size <= _MOST_PAIRS and any(
        wanted.any() and within(pool.reshape(1, -1), wanted[wanted != 0, None], part).any(1).all()
        for pool, wanted in ((numbers.ravel(), right.ravel()), (right.ravel(), numbers.ravel()))
    )


def _as_fraction(number: float) -> Fraction:
    """The simple fraction that a float stands for, or else the float's own value."""
    simple = Fraction(number).limit_denominator(10**6)
    return simple if abs(simple - number) <= 1e-14 * abs(number) else Fraction(number)
