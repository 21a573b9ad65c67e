"""The Gradescope bundle's entry point: `python -m autograder.gradescope VISIBILITY ROOT`."""

import json
import sys
from pathlib import Path
from typing import Any

from .core.limits import Limits
from .core.marking.assignment import Assignment
from .core.text import count, log_safe
from .files import write_file
from .grading.single import grade_one
from .release.stored import read_release
from .results.record import PartResult, SubmissionResult

# Gradescope's defaults are 768 MB for everything, half a processor and ten minutes.
_LIMITS = Limits(memory_mb=400, notebook_seconds=120, notebook_mb=30)


def report(assignment: Assignment, result: SubmissionResult, visibility: str) -> dict[str, Any]:
    """Gradescope's results.json. Its formats are plain text, so no student's HTML is rendered."""
    lines = list(result.notes)
    if result.status != "graded":
        lines.append("This submission was not graded. Submit again, or tell your instructor.")
    if any(part.written for part in result.parts):
        lines.append("Written answers are marked separately by your instructor.")
    if doubts := [part for part in result.parts if part.review]:
        lines.append(
            f"For your instructor to review: {count(len(doubts), 'part')}. Until then, the score "
            "is provisional."
        )
    shown = {exercise.name: exercise.shown_name for exercise in assignment.exercises}
    tests = [
        {
            "name": f"{shown[part.exercise]}: {part.name}",
            "score": part.score or 0,
            "max_score": 0 if part.bonus else part.max_score,
            "status": "passed" if part.score == part.max_score else "failed",
            "output": part.feedback + _caveat(part),
            "visibility": visibility,
            "extra_data": {"status": part.status, "review": bool(part.review)},
        }
        for part in result.parts
        if not part.written
    ]
    private = instructor_notes(result)
    if private and visibility == "hidden":  # Otherwise this test would conceal the total.
        tests.append(
            {
                "name": "For the instructor",
                "output": "\n".join(private),
                "status": "failed",
                "visibility": "hidden",
            }
        )
    return {
        "score": result.auto_score or 0,
        "output": "\n".join(lines),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "extra_data": {"status": result.status, "for_the_instructor": private},
        "tests": tests,
    }


def instructor_notes(result: SubmissionResult) -> list[str]:
    doubts = [f"{part.name}: {part.review}" for part in result.parts if part.review]
    return doubts + [text for text in result.warnings if text not in result.notes]


def _caveat(part: PartResult) -> str:
    if part.score is None:
        return " This 0 is not a mark: it stands in until then."
    return " This mark is provisional." if part.review else ""


def _submitters(root: Path) -> list[str]:
    """The submitters' ids and emails, or none. `sid` is undocumented, so it may be missing."""
    try:
        users = json.loads((root / "submission_metadata.json").read_bytes())["users"]
        return [str(user[key]) for user in users for key in ("sid", "email") if user.get(key)]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return []


def main(visibility: str, root: Path) -> None:
    assignment = read_release(root / "source" / "release.json")
    protected = [root / "source", root / "results"]
    result = grade_one(assignment, root / "submission", protected, _LIMITS, _submitters(root))
    write_file(
        root / "results" / "results.json",
        json.dumps(report(assignment, result, visibility), indent=1),
    )
    for note in instructor_notes(result):  # Gradescope shows what is printed to instructors alone.
        print(f"For the instructor: {log_safe(note)}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
