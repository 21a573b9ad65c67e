"""Read an answer in the student's own kernel, where no other process keeps the time."""

from typing import Any

from ..answers import Plain, Request
from ..answers.capture import capture
from ..errors import Undecided
from ..limits import DEFAULT_LIMITS
from ..marking.deadline import deadline


def capture_in_time(value: Any, request: Request) -> Plain:
    """An answer that stalls, such as an integral that SymPy cannot do, is lost as in grading."""
    is_slow = request.trials or request.form == "figure"
    seconds = DEFAULT_LIMITS.cell_seconds if is_slow else DEFAULT_LIMITS.answer_seconds
    try:
        with deadline(seconds):
            return capture(value, request)
    except Undecided:
        return {"lost": f"ran for more than {seconds:g} s"}
