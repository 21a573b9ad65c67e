"""An assignment: everything that marking needs, in a form that a release can store."""

import dataclasses
import json
from dataclasses import dataclass, field
from typing import Any

from ..answers import Plain, Request
from ..spec.model import Exercise, Part, exercise_from_json
from ..spec.solutions import Solutions
from .key import Key
from .kinds import request_for

RELEASE_FORMAT = 1


@dataclass
class Assignment:
    name: str
    title: str
    introduction: str
    exercises: list[Exercise]
    solutions: Solutions
    stored_answers: dict[str, Plain] = field(default_factory=dict)
    _keys: dict[str, Key] = field(default_factory=dict, init=False, repr=False)

    def key(self, exercise: Exercise) -> Key:
        if exercise.name not in self._keys:
            self._keys[exercise.name] = Key(exercise, self.solutions, None, self.stored_answers)
        return self._keys[exercise.name]

    def parts(self) -> list[tuple[Exercise, Part]]:
        return [(exercise, part) for exercise in self.exercises for part in exercise.parts]

    def requests(self) -> list[Request]:
        """What to read from a student's process: the answers, and its copy of the given data."""
        answers = [
            request_for(e.name, part, with_picture=True)
            for e, part in self.parts()
            if not part.by_hand
        ]
        first_use = {name: e.name for e in reversed(self.exercises) for name in e.given}
        return answers + [Request(name, exercise) for name, exercise in first_use.items()]

    def answers(self) -> dict[str, Plain]:
        return {p.name: self.key(e).plain(p) for e, p in self.parts() if not p.by_hand}

    def to_json(self) -> str:
        return json.dumps(
            {
                "format": RELEASE_FORMAT,
                "assignment": self.name,
                "title": self.title,
                "introduction": self.introduction,
                "exercises": [dataclasses.asdict(exercise) for exercise in self.exercises],
                "solutions": self.solutions.sources,
                "answers": self.answers(),
            }
        )

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Assignment":
        return cls(
            data["assignment"],
            data["title"],
            data["introduction"],
            [exercise_from_json(exercise) for exercise in data["exercises"]],
            Solutions(data["solutions"]),
            data["answers"],
        )
