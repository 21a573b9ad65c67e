"""Whether two expressions, or arrays of them, agree at fixed points."""

from typing import Any

from ...errors import Undecided
from ..reading.evaluation import Overflow, evaluate, mp
from ..reading.formulas import ROUND_OFF, Formulas

EXACTLY = mp.mpf(10) ** -40


def agree(answer: Formulas, right: Formulas, up_to: str | None, tolerance: Any) -> bool:
    """Whether they are equal wherever the key is defined. May raise Undecided."""
    pairs: list[list[tuple[Any, Any, Any, Any]]] = []
    for point, expected in right.samples:
        try:
            found = [evaluate(tree, point) for tree in answer.trees]
        except ZeroDivisionError:
            return False
        except Overflow:
            continue
        pairs.append([(*theirs, *ours) for theirs, ours in zip(found, expected, strict=True)])
        if not up_to and not _match(pairs[-1], tolerance, False):
            return False
    groups = [[entry for entries in pairs for entry in entries]] if up_to == "factor" else pairs
    if up_to and not all(_match(group, 2 * tolerance, True) for group in groups if group):
        return False
    # A point counts only if the answer's own round-off could not have hidden a difference.
    telling = pairs if up_to else [group for group in pairs if _is_resolved(group, tolerance)]
    if not telling or len(telling) < len(right.samples) / 2:
        raise Undecided("Its terms are too large to be compared.")
    return True


def _match(entries: list[tuple[Any, Any, Any, Any]], tolerance: Any, any_factor: bool) -> bool:
    """Each entry is the answer's value and size, then the key's."""
    factor = 1
    if any_factor:
        # The factor is read where the key suffers least from cancellation.
        found, size, expected, _ = max(entries, key=lambda e: abs(e[2]) / e[3] if e[3] else 0)
        if abs(found) <= size * EXACTLY**0.5 and expected:  # Zero is no factor.
            return False
        factor = found / expected if expected else 1
    largest = max(entry[3] for entry in entries)
    for found, size, expected, expected_size in entries:
        allowed = abs(factor) * (tolerance * expected_size or EXACTLY * (largest or 1))
        if not expected_size:
            allowed = max(allowed, min(tolerance, 1e-12) * min(size, abs(factor) * (largest or 1)))
        if abs(found - factor * expected) > allowed + size * ROUND_OFF:
            return False
    return True


def _is_resolved(entries: list[tuple[Any, Any, Any, Any]], tolerance: Any) -> bool:
    return all(size * ROUND_OFF <= tolerance * (key_size or 1) for _, size, _, key_size in entries)
