"""What to grade against: a set or exercise of a course, or a release."""

from pathlib import Path

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.assignment import Assignment
from ..release.stored import find_release, read_release


def load_target(name: str, course: Path | None, limits: Limits = DEFAULT_LIMITS) -> Assignment:
    release = find_release(name)
    if release and not course:
        return read_release(release)
    from ..course.loading import Course  # A release alone needs no YAML.

    if release:
        released = read_release(release)
        return Course(course, limits).assignment(released.name, released)
    if Path(name).name != name:
        raise UsageError(
            f"{name} is not a release. Name the --out folder of 'autograder generate'."
        )
    return Course(course, limits).assignment(name)


def target_warning(name: str, course: Path | None) -> str:
    """An instructor who has just edited a spec will expect the edit to count."""
    release = find_release(name)
    if course or not release:
        return ""
    files = [*Path("assignments").rglob("*.y*ml"), *Path("solutions").glob("*.py")]
    if any(file.stat().st_mtime > release.stat().st_mtime for file in files):
        return (
            "This folder's course is newer than the release, which was used as it is. To use the "
            "edits, add '--course .'."
        )
    return ""
