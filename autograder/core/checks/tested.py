"""Run a part's tests of code in the student's own kernel."""

import contextlib
from typing import Any

from ..answers import Plain
from ..code_tests import run_test
from ..errors import Undecided
from ..limits import DEFAULT_LIMITS
from ..marking.deadline import deadline
from ..marking.kinds.tested import as_plain
from ..spec.model import Part


def tested(part: Part, namespace: dict[str, Any]) -> Plain:
    """On a copy of the namespace, so that no test leaves a variable behind."""
    own, outcomes = dict(namespace), list[dict[str, Any]]()
    for test in part.tests:
        outcome: dict[str, Any] = {"lost": "ran out of time"}
        with contextlib.suppress(Undecided), deadline(DEFAULT_LIMITS.cell_seconds):
            outcome = dict(run_test(vars(test), own))
        outcomes.append(outcome)
    return as_plain(part, outcomes)
