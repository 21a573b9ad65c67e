"""Checks that hold no key: whether an answer is there, has its form, and fits the others."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any

from ..answers import is_missing
from ..answers.capture import capture
from ..errors import Malformed, Undecided, closest
from ..marking.key import Key
from ..marking.kinds import KINDS, kinds_of, request_for
from ..spec.model import Exercise, Part, Tolerance
from ..spec.solutions import Solutions


def public_view(exercise: Exercise, solutions: Solutions) -> list[dict[str, Any]]:
    """What the checks may know of each part."""
    parts = [
        dataclasses.replace(part, trials=[part.example] if part.trials else [])
        for part in exercise.automatic_parts
    ]
    key = Key(dataclasses.replace(exercise, parts=parts), solutions)
    return [
        {name: value for name, value in dataclasses.asdict(part).items() if name in _public(part)}
        | {"trials": part.trials, "blank": KINDS[part.kind].blank(key.right(part))}
        for part in parts
    ]


def _public(part: Part) -> set[str]:
    return {"name", "kind", "tolerance"}.union(*(kind.public_options for kind in kinds_of(part)))


def faults(view: list[dict[str, Any]], namespace: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each part's name, and what is wrong with it, if anything."""
    earlier: dict[str, Any] = {}
    strays = [name for name in namespace if name not in {fields["name"] for fields in view}]
    for fields in view:
        options = {name: value for name, value in fields.items() if name != "blank"}
        options["tolerance"] = Tolerance(**fields["tolerance"])
        part = Part(prompt="", **options)
        kind = KINDS[part.kind]
        plain = capture(namespace.get(part.name), request_for("", part))
        if is_missing(plain):
            near = closest(part.name, strays, cutoff=0.9)
            yield (
                part.name,
                "It has no value yet." + (f" Did you misspell it as `{near}`?" if near else ""),
            )
            continue
        try:
            like = None if fields["blank"] is None else kind.read(fields["blank"], part)
            earlier[part.name] = kind.read(plain, part, like)
            yield part.name, kind.self_check(earlier[part.name], part, earlier)
        except (Malformed, Undecided) as error:
            yield part.name, str(error)
