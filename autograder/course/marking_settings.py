"""How the course, a set and a part each adjust the marking rules. The nearest of them wins."""

import dataclasses
from collections.abc import Iterator, Sequence

from ..core.errors import suggest
from ..core.marking.rules import OUTCOMES, RULES
from ..core.spec.model import CourseSettings, Part, ProblemSet

_SWITCHABLE = [id for id, rule in RULES.items() if rule not in OUTCOMES]
# The last was a slip. It still gives its share to a declared mistake of that name.
_SHARED = [*(id for id in _SWITCHABLE if RULES[id].share is not None), "padded"]

Level = CourseSettings | ProblemSet | Part


def unknown_names(level: Level) -> Iterator[tuple[str, str, str]]:
    """Each key, the name in it that means nothing, and the message."""
    shared = [*_SHARED, *(level.mistakes if isinstance(level, Part) else ())]
    for key, names, known in (
        ("credit", level.credit, shared),
        ("rules", level.rules, _SWITCHABLE),
    ):
        for name in (name for name in names if name not in known):
            remedy = suggest(name, known).partition("Choose from")[0] or "See 'autograder rules'."
            if name in RULES:
                remedy = (
                    "It only states what was found."
                    if RULES[name] in OUTCOMES
                    else "It has no share."
                )
            yield key, name, f"'{key}' cannot name '{name}'. {remedy}"


def with_settings(part: Part, above: Sequence[Level]) -> Part:
    """`slips: false` also sets aside the shares that the levels above it give to slips."""
    credit, rules, slips = dict[str, float](), dict[str, bool](), None
    for level in (*above, part):
        if level.slips is False:
            credit = {n: s for n, s in credit.items() if not (n in RULES and RULES[n].is_slip)}
        credit, rules = credit | level.credit, rules | level.rules
        slips = slips if level.slips is None else level.slips
    return dataclasses.replace(part, credit=credit, rules=rules, slips=slips)
