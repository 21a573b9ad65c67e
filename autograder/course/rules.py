"""Rules that span several keys of a spec, or several specs."""

import random
from collections.abc import Iterator

from ..core.errors import UsageError, suggest
from ..core.marking.key import RIGHT
from ..core.marking.kinds import KINDS, kinds_of
from ..core.python_code import parse_cell
from ..core.spec.model import Exercise, Given, Part
from ..core.values import flatten
from .definitions import assigned_in
from .marking_settings import unknown_names
from .quoted_numbers import quoted_in
from .ranges import draw
from .yaml_file import YamlFile

_ALWAYS = {"name", "kind", "prompt", "points", "bonus", "before"}
_WRITTEN = frozenset({"rubric", "model_answer"})
# Names that the handout itself defines.
_RESERVED = {RIGHT, *"grader np sp plt Fraction student_id load_numbers variant_of".split()}
_RESERVED |= {"hashed_student_id"}


def part_errors(exercise: Exercise, file: YamlFile) -> Iterator[UsageError]:
    """Keys that a part's kind does not take, and names that refer to nothing earlier."""
    for index, part in enumerate(exercise.parts):
        yield from _option_errors(part, file, index)
        earlier = {p.name: p for p in exercise.parts[:index] if not p.by_hand}
        matrices = [name for name, p in earlier.items() if p.kind == "matrix"]
        matrices += exercise.given
        vectors = [name for name, p in earlier.items() if p.kind == "eigenvector"]
        references = [("follows", name, list(earlier)) for name in part.follows]
        references += [("eigenvalue_of", part.eigenvalue_of, matrices)]
        references += [("left_eigenvector_of", part.left_eigenvector_of, matrices)]
        references += [("eigenvector_of", part.eigenvector_of, matrices + vectors)]
        references += [("synonyms", word, part.choices) for word in part.synonyms]
        for key, _, message in unknown_names(part):
            yield file.error(("parts", index, key), message)
        for option, name, known in references:
            if name and name not in known:
                message = f"'{option}' cannot name '{name}'. {suggest(name, known)}"
                yield file.error(("parts", index, option), message)


def _option_errors(part: Part, file: YamlFile, index: int) -> Iterator[UsageError]:
    place = ("parts", index)
    inner = [name for name, kind in KINDS.items() if kind.can_be_returned]
    named = [("kind", part.kind, [*KINDS, "written"]), ("returns", part.returns, inner)]
    for option, name, known in named + [("items", name, inner) for name in part.items]:
        if name not in known:
            yield file.error((*place, option), f"unknown kind '{name}'. {suggest(name, known)}")
            return
    kinds = [] if part.by_hand else kinds_of(part)
    own = _WRITTEN if part.by_hand else frozenset()
    options, required = (
        own.union(*(k.options for k in kinds)),
        own.union(*(k.required for k in kinds)),
    )
    written = file.data["parts"][index].keys()
    for option in sorted(written - options - _ALWAYS - ({"partial"} if part.accept else set())):
        yield file.error((*place, option), f"a {part.kind} part has no '{option}'. Remove it.")
    required -= {"trials"} if part.trials_from else set()
    for option in sorted(option for option in required if not getattr(part, option)):
        yield file.error(place, f"a {part.kind} part needs '{option}'. Add it.")
    if kinds and (fault := kinds[0].option_fault(part)):
        yield file.error((*place, fault[0]), fault[1])
    if part.exact and "tolerance" in written:
        yield file.error((*place, "tolerance"), "an exact answer has no tolerance. Remove one.")
    if part.any_shape and not part.accept:
        yield file.error((*place, "any_shape"), "only 'accept' can judge any shape. Add it.")


def given_errors(name: str, given: Given, file: YamlFile) -> Iterator[UsageError]:
    if any(leaf is None or isinstance(leaf, dict) for leaf in flatten(given.value)):
        yield file.error(
            ("given", name, "value"),
            f"'{name}' needs a 'value' that is a number, text or a list of them, or a 'file'.",
        )
    elif given.vary and (quoted := [q for q in quoted_in(file) if q.place[1] == name]):
        yield quoted[0].error("so it cannot vary")
    elif given.vary:
        try:
            draw(given, random.Random(0))
        except ValueError as error:
            yield file.error(("given", name, "vary"), f"{error}. Correct the range of '{name}'.")


def name_errors(specs: list[tuple[Exercise, YamlFile]]) -> Iterator[UsageError]:
    """On one sheet an answer's name means one thing, and so does that of data that vary.

    Other data and symbols may be defined anew, since each exercise's cell sets its own.
    """
    claims: dict[str, tuple[str, object]] = dict.fromkeys(_RESERVED, ("the handout itself", None))
    checks: dict[str, str] = {}
    for exercise, file in specs:
        owner = file.path.name
        if (first := checks.setdefault(exercise.shown_name, owner)) != owner:
            yield file.error(("check_name",), f"{first} is shown under this name too. Change one.")
        data = [("given", *item) for item in exercise.given.items()]
        for key, name, meaning in [*data, *(("symbols", n, "symbol") for n in exercise.domains)]:
            first, claimed = claims.setdefault(name, (owner, meaning))
            is_fixed = all(
                item == "symbol" or isinstance(item, Given) and not item.vary
                for item in (claimed, meaning)
            )
            if claimed != meaning and (first == owner or not is_fixed):
                yield file.error(
                    (key, name),
                    f"{first} uses '{name}' for something else, on the same sheet. Rename one, "
                    "or share it through assignments/data.",
                )
        for index, part in enumerate(exercise.parts):
            if part.name in claims:
                yield file.error(
                    ("parts", index, "name"),
                    f"{claims[part.name][0]} already uses the name '{part.name}', on the same "
                    "sheet. Rename one.",
                )
            claims[part.name] = (owner, part)
    answers = {part.name for exercise, _ in specs for part in exercise.automatic_parts}
    for exercise, file in specs:
        for index, part in enumerate(exercise.parts):
            for name in sorted(assigned_before(part) & answers):
                yield file.error(
                    ("parts", index, "before"),
                    f"a cell assigns to '{name}', which is the student's answer. Rename it there.",
                )


def assigned_before(part: Part) -> set[str]:
    """The names that the cells above its prompt define."""
    trees = filter(None, (parse_cell(cell.code) for cell in part.before))
    return assigned_in([statement for tree in trees for statement in tree.body])
