"""What a sheet of one's own takes from the course's sets, and how it changes points."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence

from ..core.errors import suggest
from ..core.spec.model import Exercise, Part, ProblemSet

JOINER = "+"  # between the names in that of a sheet which is no set


def introduction_for(exercises: Sequence[str], sets: Iterable[ProblemSet]) -> str:
    """That of the set which holds most of them, and so on, with no paragraph twice."""
    taught = [sheet for sheet in sets if sheet.introduction]
    left, paragraphs = set(exercises), list[str]()
    while useful := [sheet for sheet in taught if left.intersection(sheet.exercises)]:
        best = max(useful, key=lambda sheet: len(left.intersection(sheet.exercises)))
        left.difference_update(best.exercises)
        paragraphs += (best.introduction or "").strip().split("\n\n")
    return "\n\n".join(dict.fromkeys(paragraphs))


def with_points(exercises: list[Exercise], points: Mapping[str, float]) -> list[Exercise]:
    """An exercise's points are shared out as before. Raises ValueError for an unknown name."""
    parts = {part.name for exercise in exercises for part in exercise.parts}
    known = parts | {exercise.name for exercise in exercises}
    for name in points.keys() - known:
        raise ValueError(f"'{name}' is no part or exercise of it. {suggest(name, known)}")
    changed = []
    for exercise in exercises:
        total = sum(part.points for part in exercise.parts if not part.bonus)
        factor = (
            1 if exercise.name in parts or not total else points.get(exercise.name, total) / total
        )
        scaled = [_worth(p, points.get(p.name, p.points * factor)) for p in exercise.parts]
        changed.append(dataclasses.replace(exercise, parts=scaled))
    return changed


def _worth(part: Part, points: float) -> Part:
    is_scaled = part.rubric if points and part.points else []  # An item is worth more than 0.
    rubric = [dataclasses.replace(i, points=i.points * points / part.points) for i in is_scaled]
    return dataclasses.replace(part, points=points, rubric=rubric)
