"""Which numbers a release gives out: those that `generate`'s options ask for."""

from collections.abc import Sequence

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment
from ..core.text import count
from .correcting import corrected
from .seating import Enrolled, variants_needed, with_first_roster, with_later_roster
from .variants import with_more_variants, with_variants


def with_new_numbers(
    assignment: Assignment, variants: int | None, seed: str, students: Sequence[Enrolled]
) -> Assignment:
    """With no `variants`, one for each student; with neither, the spec's own numbers."""
    if not (variants := variants or len(students)):
        return assignment
    drawn = with_variants(assignment, variants, seed)
    return with_first_roster(drawn, students) if students else drawn


def with_released_numbers(
    assignment: Assignment,
    released: Assignment,
    variants: int | None,
    seed: str,
    students: Sequence[Enrolled],
) -> Assignment:
    """The release's variants, and further ones for students who are new in its roster."""
    held = len(released.variants)
    if not held and (variants or students):
        raise UsageError(
            "--numbers-from names a release without variants, in which all have the same "
            "numbers. Leave out --variants and --roster, or else --numbers-from."
        )
    if variants and (variants < held or variants > held and not released.rosters):
        raise UsageError(
            f"--numbers-from keeps the release's {count(held, 'variant')}, and which id gets "
            "which. Leave out --variants."
        )
    assignment = corrected(assignment, released)
    if (wanted := variants or variants_needed(assignment, students)) > held:
        assignment = with_more_variants(assignment, wanted, seed)
    return with_later_roster(assignment, students) if students else assignment
