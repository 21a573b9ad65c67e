"""Whether two wrong answers went wrong in the same way."""

import contextlib
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed, Undecided
from ...spec.model import Part
from ..kinds import KINDS

_DIGITS = 7  # finer than a usual tolerance, and coarser than round-off
_SPECK = 1e-14  # of the largest number in a row; less is round-off


def bare(plain: Any) -> Any:
    """Without what differs between two such answers: round-off, a picture, an error's message."""
    match plain:
        case float():
            return float(f"{plain:.{_DIGITS}g}") + 0.0
        case {"figure": [_, *drawn]}:
            return {"figure": ["", *bare(drawn)]}
        case {"raised": str(error)}:
            return {"raised": error.partition(":")[0]}
        case dict():
            return {name: bare(item) for name, item in plain.items()}
        case list() | tuple():
            speck = _SPECK * max((abs(x) for x in plain if isinstance(x, float)), default=0)
            return [0.0 if isinstance(x, float) and abs(x) < speck else bare(x) for x in plain]
    return plain


def is_same_way(one: Plain, other: Plain, part: Part) -> bool:
    """As the part compares values, with `other` in the place of the key."""
    if bare(one) == other:
        return True
    kind = KINDS[part.kind]
    with contextlib.suppress(Malformed, Undecided), np.errstate(all="ignore"):
        return kind.passes(one, kind.read(other, part), part)
    return False
