"""The state of the global generators, so that a test's seed reaches the student's code and back."""

import array
import base64
import contextlib
import random
from typing import Any

import numpy as np


def state() -> list[Any]:
    """As plain data. Its 1,249 numbers are packed, since as JSON they took longer than a test."""
    _, pythons, gauss = random.getstate()
    numpys: Any = np.random.get_state()
    packed = base64.b64encode(array.array("I", pythons).tobytes() + numpys[1].tobytes()).decode()
    return [packed, gauss, *numpys[2:]]


def restore(wanted: Any) -> None:
    """Whatever is not such a state is ignored."""
    with contextlib.suppress(Exception):
        if wanted != state():
            packed, gauss, place, has_gauss, cached = wanted
            numbers = np.frombuffer(base64.b64decode(packed), np.uint32)
            version, pythons, _ = random.getstate()
            random.setstate((version, tuple(numbers[: len(pythons)].tolist()), gauss))
            np.random.set_state(("MT19937", numbers[len(pythons) :], place, has_gauss, cached))
