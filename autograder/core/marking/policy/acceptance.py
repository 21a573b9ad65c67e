"""Judge an answer by its properties, with the `accept` function of the solution file."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed, NoAnswer, Undecided, UsageError, WrongShape, log
from ...spec.model import Part
from ...text import code
from ..key import ANSWER, Key
from ..kinds import KINDS
from ..kinds.base import Verdict, best_of
from ..kinds.function import failure_note
from ..rules import step

_LACKING = "It does not have all the properties that were asked for."


def accepted(key: Key, part: Part, plain: Plain, own: Mapping[str, Any]) -> Verdict:
    """`own` are earlier answers to use in place of the key's. May raise Undecided.

    An answer of another shape than the solution's is tried too, but then a person confirms it,
    unless the part says `any_shape`.
    """
    kind, misfit = KINDS[part.kind], ""
    try:
        try:
            value = kind.read(plain, part, key.right(part))
        except WrongShape as error:
            misfit, value = "" if part.any_shape else str(error), kind.read(plain, part)
    except Malformed as error:
        doubts = [] if isinstance(error, NoAnswer) else [step("unread", part)]
        return best_of([step("malformed", part, detail=str(error)), *doubts], part)
    results = [
        (0.0, failure_note([answer], "a result"))
        if isinstance(answer, Exception)
        else _tried(key, part, {**own, ANSWER: answer}, trial, bool(misfit))
        for answer, trial in kind.cases(value, part)
    ]
    least, detail = min(results, key=lambda result: result[0])
    share = sum(share for share, _ in results) / len(results) if part.partial else least
    if misfit and not share:
        return best_of([step("malformed", part, detail=misfit)], part, value)
    rule = "right" if share == 1 else "partial" if share else "wrong"
    said = step("lacking", part, detail=detail) if share < 1 and detail != _LACKING else None
    found = [step(rule, part, share, detail="" if said else detail), said]
    return best_of(
        filter(None, [*found, step("other_shape", part) if misfit else None]), part, value
    )


def _tried(
    key: Key, part: Part, arguments: Mapping[str, Any], trial: Any, is_misfit: bool
) -> tuple[float, str]:
    """The share, and what is lacking."""
    try:
        return _share(key.accept(part, arguments, trial))
    except UsageError:
        raise
    except Exception as error:
        is_of_shape = part.any_shape and isinstance(error, ValueError | IndexError | TypeError)
        # A matrix that must be inverted may be singular.
        if is_misfit or is_of_shape or isinstance(error, np.linalg.LinAlgError):
            return 0, _LACKING
        log.exception("'%s' failed on a student's answer.", part.accept)
        fault = code(f"{type(error).__name__}: {error}")
        raise Undecided(f"The spec's `{part.accept}` failed on it with {fault}.") from None


def _share(result: Any) -> tuple[float, str]:
    if isinstance(result, str) and result:
        return 0, result
    share, words = result if isinstance(result, tuple) and len(result) == 2 else (result, _LACKING)
    if isinstance(share, np.bool_) or type(share).__name__ in ("BooleanTrue", "BooleanFalse"):
        share = bool(share)
    if not (isinstance(share, numbers.Real) and 0 <= float(share) <= 1):
        raise TypeError(f"it must return true, false, a share or what is wrong, not {result!r:.40}")
    return float(share), str(words)
