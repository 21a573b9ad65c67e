"""The release on disk, from which grading takes its specs, solutions and answers."""

import json
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import RELEASE_FORMAT, Assignment
from ..files import decode_text

RELEASE_FILE = "instructor/release.json"


def find_release(name: str) -> Path | None:
    """The release file, given the release's folder, its instructor folder, or the file."""
    path = Path(name)
    candidates = [path / RELEASE_FILE, path / "release.json"]
    if path.suffix == ".json":
        candidates.append(path)
    return next((candidate for candidate in candidates if candidate.is_file()), None)


def read_release(path: Path) -> Assignment:
    try:
        data = json.loads(decode_text(path.read_bytes()))
        if data["format"] > RELEASE_FORMAT:
            raise UsageError(f"{path} is from a newer version. Upgrade leslie-autograder.")
        return Assignment.from_json(data)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise UsageError(
            f"{path} is damaged or is not a release ({type(error).__name__}: {error}). "
            "Restore it, or generate it again with the same options."
        ) from None


def named_release(name: str) -> Assignment:
    """The release that --numbers-from names."""
    if not (path := find_release(name)):
        raise UsageError(
            f"{name} is not a release. Give --numbers-from the --out folder of an earlier "
            "'autograder generate'."
        )
    return read_release(path)


def check_replaceable(folder: Path, assignment: Assignment) -> None:
    """A release is the only record of the numbers that students were given."""
    if (path := folder / RELEASE_FILE).is_file():
        earlier = read_release(path)
        if earlier.name != assignment.name:
            raise UsageError(
                f"{folder} holds the release of '{earlier.name}'. Name another --out folder."
            )
        if earlier.release and not _continues(assignment, earlier):
            raise UsageError(
                f"{folder} holds other variants, which students may already have. To keep their "
                f"numbers and correct the rest, add '--numbers-from {folder}'. For new numbers, "
                "name another --out folder."
            )


def _continues(assignment: Assignment, earlier: Assignment) -> bool:
    """Whether every id that the earlier release knows keeps its numbers."""
    rosters = list(earlier.rosters)
    return (
        assignment.release == earlier.release
        and list(assignment.rosters)[: len(rosters)] == rosters
        and len(assignment.variants) >= len(earlier.variants)
        and all(
            new.numbers.items() <= old.numbers.items()
            for new, old in zip(assignment.variants, earlier.variants, strict=False)
        )
        and all(
            earlier.solutions.files.get(name, data) == data
            for name, data in assignment.solutions.files.items()
        )
        and not any(
            name in old.given and not given.vary and given.value != old.given[name].value
            for new in assignment.exercises
            for old in earlier.exercises
            if old.name == new.name
            for name, given in new.given.items()
        )
    )
