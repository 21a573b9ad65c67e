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


def check_replaceable(folder: Path, assignment: Assignment) -> None:
    """A release is the only record of the numbers that students were given."""
    if (path := folder / RELEASE_FILE).is_file():
        earlier = read_release(path)
        if earlier.name != assignment.name:
            raise UsageError(
                f"{folder} holds the release of '{earlier.name}'. Name another --out folder."
            )
        if earlier.release not in (None, assignment.release):
            raise UsageError(
                f"{folder} holds other variants, which students may already have. Name another "
                "--out folder. To regrade that release with edited specs, use 'grade --course'."
            )
