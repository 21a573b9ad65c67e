"""What a handout's checks may know of the sheet. It holds nothing of a right answer."""

import dataclasses
from dataclasses import dataclass
from typing import Any

from ..answers import Plain
from ..marking.assignment import Assignment, as_text
from ..marking.key import Key
from ..marking.kinds import KINDS, kinds_of
from ..spec.model import CodeTest, Exercise, Part, Tolerance

_LARGEST_CARRIED = 500_000  # bytes of a data file


@dataclass(frozen=True)
class Question:
    check: str  # the name of its exercise in `grader.check`
    label: str
    part: Part  # with only its public options, and its example as its only trial
    blank: Plain  # data of the right shape


@dataclass(frozen=True)
class Outline:
    questions: list[Question]
    given: list[str]  # the names that the handout itself defines
    needs_id: bool
    assignment: str
    release: str | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Outline":
        questions = [
            Question(**question | {"part": _part(question["part"])})
            for question in data["questions"]
        ]
        return cls(questions, data["given"], data["needs_id"], data["assignment"], data["release"])


def _part(fields: dict[str, Any]) -> Part:
    nested: dict[str, Any] = {"tolerance": Tolerance(**fields["tolerance"])}
    nested["tests"] = [CodeTest(**test) for test in fields.get("tests", [])]
    return Part(prompt="", **fields | nested)


def outline_as_json(assignment: Assignment) -> dict[str, Any]:
    files = assignment.solutions.files
    return {
        "questions": [q for e in assignment.exercises for q in _questions(assignment, e)],
        "given": sorted({name for e in assignment.exercises for name in (*e.given, *e.domains)}),
        "assignment": assignment.name,
        "release": assignment.release,
        "needs_id": bool(assignment.release),
        "files": as_text({n: data for n, data in files.items() if len(data) <= _LARGEST_CARRIED}),
    }


def _questions(assignment: Assignment, exercise: Exercise) -> list[dict[str, Any]]:
    parts = [dataclasses.replace(p, trials=[p.example] if p.trials else []) for p in exercise.parts]
    key = Key(dataclasses.replace(exercise, parts=parts), assignment.solutions)
    questions = []
    for part in parts:
        part = dataclasses.replace(part, tests=[test for test in part.tests if test.public])
        kinds = [] if part.by_hand else kinds_of(part)
        public = {"name", "kind", "tolerance", "trials"}.union(*(k.public_options for k in kinds))
        questions.append(
            {
                "check": exercise.shown_name,
                "label": assignment.labels[part.name],
                "part": {n: value for n, value in dataclasses.asdict(part).items() if n in public},
                "blank": blank_of(key, part),
            }
        )
    return questions


def blank_of(key: Key, part: Part) -> Plain:
    """Data of the right answer's shape; None if it has none that is asked for."""
    is_shapeless = part.by_hand or part.any_shape or part.kind == "code"
    return None if is_shapeless else KINDS[part.kind].blank(key.right(part))
