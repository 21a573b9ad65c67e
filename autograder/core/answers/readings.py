"""Which of a variable's values counts. The rule never looks at whether a value is right.

The last value counts, unless it only reuses the name of a finished answer. It does that if it
is made in a later cell, one that first answers a later part. Once the answer has been checked,
or a later part has been answered after it, it also does that if it is made from the variable
itself, as in `x = 2 * x` or `L[0] /= 2`. But a student who has answered everything, and then
comes back to an earlier exercise, is correcting it. To change a variable that a function uses,
such as `x`, is not to come back to the function.

So exactly one value is the student's answer, and trying several gains nothing by itself.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import Request, Step


@dataclass(frozen=True)
class Reading:
    plain: Any  # plain data; not declared so, since pydantic would then convert it
    step: Step  # the statement that last changed it
    is_fresh: bool  # it was assigned anew, not made from the variable's earlier value


def counting(
    request: Request,
    later: Sequence[Request],
    readings: Mapping[str, Sequence[Reading]],
    checks: Sequence[Step],
) -> Reading:
    """`later` are the parts after this one, and `checks` the checks of its exercise."""
    current, *rest = readings[request.name]
    begun = [(other, readings[other.name][0].step) for other in later if other.name in readings]
    for new in rest:
        is_checked = any(current.step <= check <= new.step for check in checks)
        passed = [other for other, step in begun if current.step < step <= new.step]
        is_later_parts = new.step[0] > current.step[0] and any(
            step[0] == new.step[0] and step >= new.step for _, step in begun
        )
        has_moved_on = request.trials is None and any(
            other.exercise != request.exercise for other in passed
        )
        has_come_back = has_moved_on and all(step < new.step for _, step in begun)
        is_reuse = not (request.is_answer and (new.is_fresh or has_come_back))
        if not (is_later_parts or (is_reuse and (is_checked or passed))):
            current = new
    return current
