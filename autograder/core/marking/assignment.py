"""An assignment: everything that marking needs, in a form that a release can store."""

import dataclasses
import functools
import json
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any

from ..answers import Plain, Request
from ..spec.model import Exercise, Part, exercise_from_json
from ..spec.solutions import Solutions
from .key import Key
from .kinds import request_for
from .typed_id import ID_VARIABLE, variant_of

RELEASE_FORMAT = 2


@dataclass(frozen=True)
class Variant:
    """Given data that replace the spec's, and the answers that were computed from them."""

    numbers: dict[str, Any] = field(default_factory=dict)
    answers: dict[str, Plain] = field(default_factory=dict)


@dataclass
class Assignment:
    name: str
    title: str
    introduction: str
    exercises: list[Exercise]
    solutions: Solutions
    original: Variant = field(default_factory=Variant)
    variants: list[Variant] = field(default_factory=list)
    release: str | None = None  # names the variants; None if there are none
    _keys: dict[tuple[str, int | None], Key] = field(default_factory=dict, init=False, repr=False)

    def key(self, exercise: Exercise, variant: int | None = None) -> Key:
        if (
            variant is not None
            and not self.variants[variant].numbers.keys() & exercise.given.keys()
        ):
            variant = None
        if (exercise.name, variant) not in self._keys:
            data = self.original if variant is None else self.variants[variant]
            numbers = self.original.numbers | data.numbers
            self._keys[exercise.name, variant] = Key(
                exercise, self.solutions, numbers, data.answers
            )
        return self._keys[exercise.name, variant]

    def keys(self, variant: int | None = None) -> list[Key]:
        return [self.key(exercise, variant) for exercise in self.exercises]

    def variant_for(self, student_id: str) -> int | None:
        return variant_of(student_id, self.release, len(self.variants)) if self.release else None

    def parts(self) -> list[tuple[Exercise, Part]]:
        return [(exercise, part) for exercise in self.exercises for part in exercise.parts]

    @functools.cached_property
    def labels(self) -> dict[str, str]:
        """What the handout calls each part, such as 2(b)."""
        return {
            part.name: f"{number}({ascii_lowercase[index] if index < 26 else index + 1})"
            for number, exercise in enumerate(self.exercises, 1)
            for index, part in enumerate(exercise.parts)
        }

    def requests(self) -> list[Request]:
        """What to read from a student's process: the answers, and its copy of the given data."""
        answers = [
            request_for(e.name, p, with_picture=True) for e, p in self.parts() if not p.by_hand
        ]
        first_use = {name: e.name for e in reversed(self.exercises) for name in e.given}
        if self.release:
            first_use[ID_VARIABLE] = self.exercises[0].name
        given = [Request(name, first, is_answer=False) for name, first in first_use.items()]
        shown = {exercise.name: exercise.shown_name for exercise in self.exercises}
        return [dataclasses.replace(r, check_name=shown[r.exercise]) for r in answers + given]

    def answers(self, variant: int | None = None) -> dict[str, Plain]:
        return {p.name: self.key(e, variant).plain(p) for e, p in self.parts() if not p.by_hand}

    def with_numbers_of(self, release: "Assignment") -> "Assignment":
        """Today's specs and solutions, with the data that students were given."""
        given = {
            name: value for e in release.exercises for name, value in release.key(e).given.items()
        }
        variants = [Variant(variant.numbers) for variant in release.variants]
        return dataclasses.replace(
            self, original=Variant(given), variants=variants, release=release.release
        )

    def to_json(self) -> str:
        def stored(data: Variant, variant: int | None) -> dict[str, Any]:
            return {"numbers": data.numbers, "answers": self.answers(variant)}

        return json.dumps(
            {
                "format": RELEASE_FORMAT,
                "assignment": self.name,
                "title": self.title,
                "introduction": self.introduction,
                "exercises": [dataclasses.asdict(exercise) for exercise in self.exercises],
                "solutions": self.solutions.sources,
                "original": stored(self.original, None),
                "release": self.release,
                "variants": [stored(data, index) for index, data in enumerate(self.variants)],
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
            Variant(**data["original"]),
            [Variant(**variant) for variant in data["variants"]],
            data["release"],
        )
