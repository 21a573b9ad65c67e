"""Judge an answer by its properties, with the `accept` function of the solution file."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..answers import Plain
from ..errors import Malformed, NoAnswer, Undecided, UsageError, WrongShape, log
from ..spec.model import Part
from ..text import code
from .key import ANSWER, Key
from .kinds import KINDS
from .kinds.base import Verdict


def accepted(key: Key, part: Part, plain: Plain, own: Mapping[str, Any]) -> Verdict:
    """`own` are earlier answers to use in place of the key's. May raise Undecided.

    An answer of another shape than the solution's is tried too, but then a person confirms it,
    unless the part says `any_shape`.
    """
    kind, right = KINDS[part.kind], key.right(part)
    misfit = None
    try:
        try:
            value = kind.read(plain, part, right)
        except WrongShape as error:
            misfit, value = error, kind.read(plain, part)
    except Malformed as error:
        doubt = "" if isinstance(error, NoAnswer) else "The answer could not be read."
        return Verdict(0, str(error), is_malformed=True, doubt=doubt)
    shares = []
    for answer, trial in kind.cases(value, part):
        try:
            is_failure = isinstance(answer, Exception)
            shares.append(
                0 if is_failure else _share(key.accept(part, {**own, ANSWER: answer}, trial))
            )
        except UsageError:
            raise
        except np.linalg.LinAlgError:  # as when a matrix that must be inverted is singular
            shares.append(0)
        except Exception as error:
            if not (
                misfit or part.any_shape and isinstance(error, ValueError | IndexError | TypeError)
            ):
                log.exception("'%s' failed on a student's answer.", part.accept)
                fault = code(f"{type(error).__name__}: {error}")
                raise Undecided(f"The spec's `{part.accept}` failed on it with {fault}.") from None
            shares.append(0)
    share = min(shares) if not part.partial else sum(shares) / len(shares)
    if misfit and not part.any_shape:
        doubt = "It has another shape than the solution's, but passes the spec's test." * bool(
            share
        )
        return Verdict(share, str(misfit), value=value, is_malformed=not share, doubt=doubt)
    note = "" if share == 1 else "It does not have all the properties that were asked for."
    return Verdict(share, note, value=value)


def _share(result: Any) -> float:
    if isinstance(result, np.bool_) or type(result).__name__ in ("BooleanTrue", "BooleanFalse"):
        result = bool(result)
    if not (isinstance(result, numbers.Real) and 0 <= float(result) <= 1):
        raise TypeError(f"it must return true, false or a share from 0 to 1, not {result!r:.40}")
    return float(result)
