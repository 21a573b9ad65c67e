"""Rules that span several keys of a spec, or several specs."""

import random

from ..core.errors import suggest
from ..core.marking.key import RIGHT
from ..core.marking.kinds import KINDS
from ..core.marking.slips import SLIPS
from ..core.spec.model import Exercise, Part
from ..core.values import flatten
from .ranges import draw
from .yaml_file import YamlFile

_ALWAYS = {"name", "kind", "prompt", "points"}
_WRITTEN = frozenset({"rubric", "model_answer"})
# Names that the handout itself defines.
_RESERVED = {
    RIGHT,
    "grader",
    "np",
    "sp",
    "plt",
    "Fraction",
    "student_id",
    "load_numbers",
    "variant_of",
}


def check_exercise(exercise: Exercise, file: YamlFile) -> None:
    for index, part in enumerate(exercise.parts):
        _check_options(part, file, index)
        earlier = {p.name: p for p in exercise.parts[:index] if not p.by_hand}
        matrices = [name for name, p in earlier.items() if p.kind == "matrix"]
        references = [("follows", name, list(earlier)) for name in part.follows]
        vectors = [name for name, p in earlier.items() if p.kind == "eigenvector"]
        references += [("eigenvalue_of", part.eigenvalue_of, matrices)]
        references += [("eigenvector_of", part.eigenvector_of, matrices + vectors)]
        references += [("synonyms", word, part.choices) for word in part.synonyms]
        references += [("credit", name, [*SLIPS, *part.mistakes]) for name in part.credit]
        for option, name, known in references:
            if name and name not in known:
                raise file.error(
                    ("parts", index, option),
                    f"'{option}' cannot name '{name}'. {suggest(name, known)}",
                )


def _check_options(part: Part, file: YamlFile, index: int) -> None:
    place = ("parts", index)
    if part.by_hand:
        options = required = _WRITTEN
    elif part.kind in KINDS:
        options, required = KINDS[part.kind].options, KINDS[part.kind].required
    else:
        remedy = suggest(part.kind, [*KINDS, "written"])
        raise file.error((*place, "kind"), f"unknown kind '{part.kind}'. {remedy}")
    if "returns" in options:
        returnable = [name for name, kind in KINDS.items() if kind.can_be_returned]
        if part.returns not in returnable:
            remedy = suggest(part.returns, returnable)
            raise file.error((*place, "returns"), f"unknown kind '{part.returns}'. {remedy}")
        options |= KINDS[part.returns].options
        required |= KINDS[part.returns].required
    written = file.data["parts"][index].keys()
    for option in sorted(written - options - _ALWAYS):
        raise file.error((*place, option), f"a {part.kind} part has no '{option}'. Remove it.")
    for option in sorted(required):
        if not getattr(part, option):
            raise file.error(place, f"a {part.kind} part needs '{option}'. Add it.")
    if not part.by_hand and (fault := KINDS[part.kind].option_fault(part)):
        raise file.error((*place, fault[0]), fault[1])
    if part.exact and "tolerance" in written:
        raise file.error((*place, "tolerance"), "an exact answer has no tolerance. Remove one.")


def check_names(specs: list[tuple[Exercise, YamlFile]]) -> None:
    """One name means one thing, so any of these exercises can share a notebook."""
    claims: dict[str, tuple[str, object]] = dict.fromkeys(_RESERVED, ("the handout itself", None))
    checks: dict[str, str] = {}
    for exercise, file in specs:
        owner = file.path.name
        if (first := checks.setdefault(exercise.shown_name, owner)) != owner:
            raise file.error(("check_name",), f"{first} is shown under this name too. Change one.")
        for name, given in exercise.given.items():
            if any(leaf is None or isinstance(leaf, dict) for leaf in flatten(given.value)):
                raise file.error(
                    ("given", name, "value"),
                    f"'{name}' must be a number, text or a list of them. Correct it.",
                )
            try:
                if given.vary:
                    draw(given, random.Random(0))
            except ValueError as error:
                raise file.error(
                    ("given", name, "vary"), f"{error}. Correct the range of '{name}'."
                ) from None
            first, claimed = claims.setdefault(name, (owner, given))
            if claimed != given:
                raise file.error(
                    ("given", name),
                    f"{first} uses '{name}' for something else. Rename it, or share it through "
                    "assignments/data.",
                )
        for name in exercise.domains:
            first, claimed = claims.setdefault(name, (owner, "symbol"))
            if claimed != "symbol":
                raise file.error(
                    ("symbols",), f"{first} uses '{name}' for something else. Rename one."
                )
        for index, part in enumerate(exercise.parts):
            if part.name in claims:
                raise file.error(
                    ("parts", index, "name"),
                    f"{claims[part.name][0]} already uses the name '{part.name}'. Rename one.",
                )
            claims[part.name] = (owner, part)
