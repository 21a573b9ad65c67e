"""An assignment: everything that marking needs, in a form that a release can store."""

import base64
import dataclasses
import functools
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any

import numpy as np

from ..answers import Plain, Request, unnamed
from ..limits import OF_A_KEY, Limits
from ..spec.model import Exercise, Part, exercise_from_json
from ..spec.solutions import Solutions
from .key import Key
from .kinds import request_for
from .typed_id import ID_VARIABLE, ROSTER_VARIABLE, hashed_student_id, variant_of

RELEASE_FORMAT = 3


def as_text(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: base64.b64encode(content).decode() for name, content in files.items()}


def as_bytes(files: Mapping[str, str]) -> dict[str, bytes]:
    return {name: base64.b64decode(content) for name, content in files.items()}


@dataclass(frozen=True)
class Variant:
    """Given data that replace the spec's, and the answers that were computed from them."""

    numbers: dict[str, Any] = field(default_factory=dict)
    answers: dict[str, Plain] = field(default_factory=dict)


@dataclass
class Assignment:
    """A sheet with its solutions. A `variant` counts from 0 here, and None is the original."""

    name: str
    title: str
    introduction: str
    exercises: list[Exercise]
    solutions: Solutions
    original: Variant = field(default_factory=Variant)
    variants: list[Variant] = field(default_factory=list)
    release: str | None = None  # names the variants; None if there are none
    subtitle: str = ""  # the course's name and the due date
    # For each roster in turn, by its name: the variant of each hashed id that it added.
    rosters: dict[str, dict[str, int]] = field(default_factory=dict)
    first_drawn: int = 0  # the variants that an id in no roster picks from; 0 for all
    source: dict[str, Any] | None = None  # the layout of the notebook that it was written as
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
            prefix = f"{exercise.name}."  # Two exercises may give one name different values.
            numbers |= {
                n.removeprefix(prefix): v for n, v in numbers.items() if n.startswith(prefix)
            }
            self._keys[exercise.name, variant] = Key(
                exercise, self.solutions, numbers, data.answers
            )
        return self._keys[exercise.name, variant]

    def keys(self, variant: int | None = None) -> list[Key]:
        return [self.key(exercise, variant) for exercise in self.exercises]

    def variant_for(self, student_id: str) -> int | None:
        if not self.release:
            return None
        otherwise = variant_of(student_id, self.release, self.first_drawn or len(self.variants))
        return self.seats().get(hashed_student_id(student_id, self.release), otherwise)

    def seats(self) -> dict[str, int]:
        return {hashed: seat for added in self.rosters.values() for hashed, seat in added.items()}

    def as_of(self, roster: str) -> "Assignment":
        """As a handout that was made with this roster picks variants."""
        if roster not in (names := list(self.rosters))[:-1]:
            return self
        known = {name: self.rosters[name] for name in names[: names.index(roster) + 1]}
        return dataclasses.replace(self, rosters=known)

    def parts(self) -> list[tuple[Exercise, Part]]:
        return [(exercise, part) for exercise in self.exercises for part in exercise.parts]

    @functools.cached_property
    def labels(self) -> dict[str, str]:
        """What the handout calls each part, such as 2(b)."""
        if self.source:
            return dict(self.source["labels"])
        return {
            part.name: f"{number}({ascii_lowercase[index] if index < 26 else index + 1})"
            for number, exercise in enumerate(self.exercises, 1)
            for index, part in enumerate(exercise.parts)
        }

    @functools.cached_property
    def supplied_names(self) -> set[str]:
        """The answers, the given data and the symbols."""
        given = {name for e in self.exercises for name in (*e.given, *e.domains)}
        return given | self.labels.keys()

    def requests(self) -> list[Request]:
        """What to read from a student's process: the answers, and its copy of the given data."""
        answers = [
            request_for(e.name, p, with_picture=True)
            for e, p in self.parts()
            if not (p.by_hand or p.tests)
        ]
        first_use = {name: e.name for e in reversed(self.exercises) for name in e.given}
        for exercise in self.exercises:  # A name with two meanings is not watched.
            for name in first_use.keys() & {*exercise.given, *exercise.domains}:
                first = next(e for e in self.exercises if e.name == first_use[name])
                if exercise.given.get(name) != first.given[name]:
                    del first_use[name]
        if self.release:
            first_use[ID_VARIABLE] = self.exercises[0].name
        if self.rosters:
            first_use[ROSTER_VARIABLE] = self.exercises[0].name
        given = [Request(name, first, is_answer=False) for name, first in first_use.items()]
        given += [
            dataclasses.replace(r, name=unnamed(r.name), is_answer=False)
            for r in answers
            if r.is_figure
        ]
        shown = {exercise.name: exercise.shown_name for exercise in self.exercises}
        return [dataclasses.replace(r, check_name=shown[r.exercise]) for r in answers + given]

    def answers(self, variant: int | None = None) -> dict[str, Plain]:
        return {p.name: self.key(e, variant).plain(p) for e, p in self.parts() if not p.by_hand}

    def with_numbers_of(self, release: "Assignment") -> "Assignment":
        """Today's specs and solutions, with the data that students were given."""
        given = {
            qualified: value
            for e in release.exercises
            for name, value in release.key(e).given.items()
            for qualified in ([name] if e.given[name].vary else [name, f"{e.name}.{name}"])
        }
        files = self.solutions.files | release.solutions.files
        variants = [Variant(variant.numbers) for variant in release.variants]
        return dataclasses.replace(
            self,
            solutions=self.solutions.with_files(files),
            original=Variant(given),
            variants=variants,
            release=release.release,
            rosters=release.rosters,
            first_drawn=release.first_drawn,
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
                "subtitle": self.subtitle,
                "solutions": self.solutions.sources,
                "files": as_text(self.solutions.files),
                "limits": {name: getattr(self.solutions.limits, name) for name in OF_A_KEY},
                "original": stored(self.original, None),
                "release": self.release,
                "variants": [stored(data, index) for index, data in enumerate(self.variants)],
                "rosters": self.rosters,
                "first_drawn": self.first_drawn,
                "source": self.source,
            }
        )

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Assignment":
        exercises = [exercise_from_json(exercise) for exercise in data["exercises"]]
        if data["format"] < 3:
            exercises = [_with_whole_squares(e, data["original"]["answers"]) for e in exercises]
        files, limits = as_bytes(data.get("files", {})), Limits(**data.get("limits", {}))
        return cls(
            data["assignment"],
            data["title"],
            data["introduction"],
            exercises,
            Solutions(data["solutions"], files=files, limits=limits),
            Variant(**data["original"]),
            [Variant(**variant) for variant in data["variants"]],
            data["release"],
            data.get("subtitle", ""),
            data.get("rosters", {}),
            data.get("first_drawn", 0),
            data.get("source"),
        )


def _with_whole_squares(exercise: Exercise, answers: Mapping[str, Any]) -> Exercise:
    """Before format 3, some right entries of a square matrix earned nothing. That holds for it."""
    parts = list(exercise.parts)
    for place, part in enumerate(parts):
        rows = answers.get(part.name)
        if part.kind == "matrix" and isinstance(rows, list) and np.shape(rows) == (len(rows),) * 2:
            parts[place] = dataclasses.replace(part, rules={"some_values": False})
    return dataclasses.replace(exercise, parts=parts)
