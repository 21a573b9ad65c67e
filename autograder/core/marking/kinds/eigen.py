"""Values in any order, and eigenvectors at any scale."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed, NoAnswer, Undecided
from ...spec.model import Part
from ...text import count
from ..comparing.repairs import Repair
from ..comparing.tolerance import allowance, asked_digits, distance, precision, typed_digits, within
from ..memory import remembered
from ..reading.layouts import eigenpair
from ..reading.numbers import Numbers, as_plain, read_numbers, with_symbols_at
from ..reading.typed import both_signs
from ..rules import Step, for_each_right, step
from .array_kind import NUMERIC_OPTIONS, ArrayKind
from .arrays import Vector

_MOST_VALUES = 1000  # which are paired off each with each
_ZERO_VECTOR = "The zero vector is not an eigenvector."


def _without_noise(numbers: Numbers) -> Numbers:
    """An eigenvalue routine returns zero as round-off relative to its largest result."""
    return np.where(np.abs(numbers) < 1e-13 * np.abs(numbers).max(), 0, numbers)


class Values(ArrayKind):
    """Numbers in any order, each as often as the key has it."""

    options = ArrayKind.options | {"eigenvalue_of"}
    dimensions = 1

    def layouts(self, plain: Plain) -> Iterator[Plain]:
        if isinstance(plain, str | list):
            typed = re.split(r"[;,] ", plain.strip("[]")) if isinstance(plain, str) else plain
            spelt = [x for t in typed for x in (both_signs(t) if isinstance(t, str) else [t])]
            plain = spelt if len(spelt) > len(typed) else plain
        match plain:
            case {"set": list(members)}:
                yield members
            case {"dict": list(pairs)} if all(_is_multiplicity(*pair) for pair in pairs):
                yield _repeated(pairs)
            case [list(values), [list(), *_]] if not any(isinstance(v, list) for v in values):
                yield values  # what `eig` returns, with the eigenvectors
            case [[_, int(), list()], *_] if isinstance(plain, list):  # what `eigenvects` returns
                entries = [entry[:2] for entry in plain if isinstance(entry, list) and entry[1:]]
                if all(_is_multiplicity(*entry) for entry in entries):
                    yield _repeated(entries)
        yield from super().layouts(plain)

    def shaped(self, numbers: Numbers, plain: Plain, part: Part, like: Numbers | None) -> Numbers:
        if numbers.ndim == 2 and numbers.shape[0] == numbers.shape[1] > 1:
            cleaned = _without_noise(numbers)
            if np.array_equal(cleaned, np.diag(cleaned.diagonal())):
                numbers = numbers.diagonal()
        if like is not None and like.imag.any() and numbers.shape == (like.size, 2):
            numbers = numbers @ np.array([1, 1j])  # real and imaginary parts
        return _without_noise(super().shaped(numbers, plain, part, like))

    @remembered
    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        return answer[_partners(answer, right, part)[1]]

    def repairs(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
        return (r for r in super().repairs(answer, right, part) if r[0] in ("sign", "signs_lost"))

    def for_right_entries(self, good: Any, right: Numbers, part: Part, detail: str) -> Step:
        """Each value is found by itself, so any that is right earns its share."""
        found = (good & (right != 0)).sum() / max(1, ((right != 0) | ~good).sum())
        return for_each_right(float(found), part, detail)

    def reshaped(self, numbers: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        """Too few values, or too many. One that is missing or spare counts as a wrong one."""
        if numbers.ndim > 1 or numbers.size > _MOST_VALUES:
            return
        answer = _without_noise(numbers.reshape(-1))
        wanted, given = _partners(answer, right, part)
        good = np.zeros(max(answer.size, right.size), dtype=bool)
        good[wanted] = within(answer[given], right[wanted], part)
        padded = np.append(right, np.ones(good.size - right.size, dtype=complex))
        detail = f"Expected {count(right.size, 'value')}, but found {answer.size}."
        yield self.for_right_entries(good, padded, part, f"{detail} Right values: {good.sum()}.")

    def explain(self, answer: Numbers, wrong: Any, part: Part) -> str:
        return "" if wrong.all() else f"Right values: {(~wrong).sum()} of {wrong.size}."

    def as_replacement(
        self, native: Any, answer: Numbers | None, right: Numbers, part: Part
    ) -> Any:
        """In the student's order, since later code picks a value by its place."""
        if answer is None or answer.shape != right.shape:
            return native
        return np.real_if_close(right[np.argsort(_partners(answer, right, part)[1])])

    def expects(self, part: Part, right: Numbers) -> str:
        return f"{count(right.size, 'value')} in any order, repeats included, {precision(part)}"


def _is_multiplicity(value: Plain, times: Plain) -> bool:
    return not isinstance(value, str) and type(times) is int and 0 < times < _MOST_VALUES


def _repeated(pairs: list[Any]) -> Plain:
    if sum(times for _, times in pairs) > _MOST_VALUES:
        return {"other": "far too many values"}
    return [value for value, times in pairs for _ in range(times)]


def _partners(answer: Numbers, right: Numbers, part: Part) -> tuple[Any, Any]:
    """Indices into the key and into the answer that pair their values off."""
    errors = distance(answer[np.newaxis, :], right[:, np.newaxis])
    passes = errors <= allowance(right, part)[:, np.newaxis]
    # Most pairs within tolerance first; nearness only breaks ties.
    cost = ~passes + errors / (errors + np.abs(right).max() + 1e-300) / (right.size + 1)
    nearest = cost.argmin(axis=1)
    if len(set(nearest)) == right.size:
        return np.arange(right.size), nearest
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment(cost)


class Eigenvector(Vector):
    """Right at any scale but 0, negative and complex ones included."""

    has_one_form = False
    options = NUMERIC_OPTIONS | {"eigenvector_of", "labels"}

    def layouts(self, plain: Plain) -> Iterator[Plain]:
        if isinstance(plain, str) and re.fullmatch(r"[-\d./ ]+(:[-\d./ ]+)+", plain):  # a ratio
            plain = [*plain.split(":")]
        elif isinstance(plain, dict) and "set" in plain and len(plain["set"]) == 1:
            plain = plain["set"][0]  # as `linsolve` returns it
        yield from super().layouts(plain)
        if pair := eigenpair(plain):
            yield pair[2]
        # A free parameter is a free scale, if two of its values give the same direction.
        with contextlib.suppress(Malformed, Undecided):
            one, other = (read_numbers(with_symbols_at(plain, index)).ravel() for index in (0, 2))
            if one.any() and other.any():
                scaled = _largest_entry_one(one)
                if np.allclose(scaled, _largest_entry_one(other), rtol=1e-9, atol=0):
                    yield as_plain(scaled)

    def shaped(self, numbers: Numbers, plain: Plain, part: Part, like: Numbers | None) -> Numbers:
        vector = super().shaped(numbers, plain, part, like)
        if like is not None:
            return vector
        if not vector.any():
            raise NoAnswer(_ZERO_VECTOR)
        return _without_noise(_largest_entry_one(vector))

    @remembered
    def aligned(self, answer: Numbers, right: Numbers, part: Part) -> Numbers:
        """Scaled so that the rounding of one entry does not count against the others."""
        if not answer.any():
            return answer
        answer = _largest_entry_one(answer)
        pivot = np.abs(right).argmax()
        if abs(answer[pivot]) < 1e-6:
            return answer
        answer = answer * right[pivot] / answer[pivot]
        ratios = answer[right != 0] / right[right != 0]
        slack = (allowance(right, part) / np.where(right != 0, np.abs(right), 1))[right != 0]
        middle = complex(_middle(ratios.real, slack), _middle(ratios.imag, slack))
        return answer / middle if abs(middle - 1) < 0.1 else answer

    def matches(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        return bool(answer.any()) and super().matches(answer, right, part)

    def imprecision(self, answer: Numbers, right: Numbers, part: Part) -> str | None:
        """Scaling hides the typed digits, so they are counted first."""
        digits = typed_digits(answer)
        errors = distance(self.aligned(answer, right, part), right)
        if digits >= 2 and np.all(errors <= min(10.0 ** (1 - digits) / 2, 0.02)):
            is_one_short = not part.exact and digits >= asked_digits(part)[0] - 1
            return "one_digit_short" if is_one_short else "coarse"
        is_near = not part.exact and np.all(errors <= 5 * allowance(right, part))
        return "near" if is_near else None

    def repairs(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Repair]:
        return iter(())

    def for_right_entries(self, good: Any, right: Numbers, part: Part, detail: str) -> Step:
        return step("wrong", part, detail=detail)  # Scaling makes one entry right.

    def explain(self, answer: Numbers, wrong: Any, part: Part) -> str:
        return self.self_check(answer, part, {})

    def expects(self, part: Part, right: Numbers) -> str:
        return f"a vector of {right.size} numbers at any scale, {precision(part)}"

    def wrong_answers(self, plain: Plain, right: Numbers, part: Part) -> Iterator[Plain]:
        if np.count_nonzero(right) > 1:  # Otherwise any change of its entries is one of scale.
            yield from super().wrong_answers(plain, right, part)

    def self_check(self, answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
        if not answer.any():
            return _ZERO_VECTOR
        return super().self_check(_largest_entry_one(answer), part, earlier)


def _largest_entry_one(vector: Numbers) -> Numbers:
    size = np.abs(vector).max()
    # Complex division overflows on the smallest floats; real division does not.
    vector = vector.real / size + 1j * (vector.imag / size)
    return vector / vector.flat[np.abs(vector).argmax()]


def _middle(ratios: Any, slack: Any) -> float:
    """The middle of the range of scales that every entry allows."""
    return float((ratios - slack).max() + (ratios + slack).min()) / 2
