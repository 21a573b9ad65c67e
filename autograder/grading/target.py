"""What to grade against: a set or exercise of a course, or a release."""

from pathlib import Path

from ..errors import UsageError
from ..limits import DEFAULT_LIMITS, Limits
from ..marking.assignment import Assignment
from ..release.stored import find_release, read_release


def load_target(name: str, course: Path | None, limits: Limits = DEFAULT_LIMITS) -> Assignment:
    release = find_release(name)
    if release and not course:
        return read_release(release)
    from ..course.loading import Course  # A release alone needs no YAML.

    if release:
        released = read_release(release)
        return Course(course, limits).assignment(released.name).with_numbers_of(released)
    if Path(name).name != name:
        raise UsageError(
            f"{name} is not a release. Name the --out folder of 'autograder generate'."
        )
    return Course(course, limits).assignment(name)
