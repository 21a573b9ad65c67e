"""Compare a notebook's copy of the given data with the real one, which is what marks use."""

from typing import Any

import numpy as np

from ..answers import Plain
from ..errors import Malformed
from ..text import listed
from .key import Key
from .reading.numbers import read_numbers


def changed_given(keys: list[Key], values: dict[str, Plain]) -> list[str]:
    given = {name: value for key in keys for name, value in key.given.items()}
    names = [f"`{name}`" for name, real in given.items() if _differs(values.get(name), real)]
    verb = "differ" if names[1:] else "differs"
    warning = f"The notebook's {listed(names)} {verb} from the handout's. Marks use the handout's."
    return [warning] if names else []


def _differs(copy: Plain, real: Any) -> bool:
    if copy is None or copy == real:
        return False
    try:
        theirs, ours = read_numbers(copy).ravel(), read_numbers(real).ravel()
    except Malformed:
        return False  # A name that was reused for something else is not different data.
    return theirs.shape != ours.shape or not np.allclose(theirs, ours, rtol=1e-6, atol=0)
