"""Why a mark is what it is, and the table of rules, in words."""

import inspect
import json
import re
from collections.abc import Iterator

from ..core.marking.assignment import Assignment
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.policy import caps, doubts, offers
from ..core.marking.rules import CAPS, COMPARISONS, DOUBTS, OFFERS, OUTCOMES, Rule
from ..core.spec.model import Part
from ..results.record import PartResult, SubmissionResult
from .markup import points

_STAGES = {
    "outcome": OUTCOMES,
    "comparison": COMPARISONS,
    "offer": OFFERS,
    "cap": CAPS,
    "doubt": DOUBTS,
}


def reasons(part: PartResult) -> list[str]:
    """One line for each step of the automatic mark, as Markdown."""
    lines = []
    for step in part.steps:
        is_repeated = step.words.removeprefix("It") in step.doubt
        said = step.doubt if is_repeated else f"{step.words} {step.doubt}".strip()
        is_named = step.rule == "mistake" and part.mistake
        name = f"`mistake` `{part.mistake}`" if is_named else f"`{step.rule}`"
        if step.credit is None:
            effect = "for review" if step.doubt else "waits"
        else:
            worth = part.max_score
            effect = (
                f"{points(step.credit * worth)} of {points(worth)}"
                if worth
                else f"{step.credit:.0%}"
            )
            effect += ", set aside" if step.refused else ", for review" if step.doubt else ""
        lines.append(f"{name} ({effect}): {said or 'It is not the right value.'}")
    if (part.automatic or part).unexplained:
        lines.append("No rule knows why it is wrong, so it is worth a person's look.")
    if lines or (part.automatic or part).score is None:
        return lines or ["There is no automatic mark."]
    return ["It was marked before reasons were kept. Grade again to see them."]


def explanation(
    assignment: Assignment, result: SubmissionResult, part: PartResult
) -> Iterator[tuple[str, str]]:
    """Each heading with its text, for the instructor: the right answer is among them."""
    exercise, spec = next((e, p) for e, p in assignment.parts() if p.name == part.name)
    score = "no mark yet" if part.score is None else points(part.score)
    state = part.status.replace("_", " ") + (", provisional" if part.review else "")
    yield "Mark", f"{score} of {points(part.max_score)} ({state})"
    if spec.by_hand:
        yield "Answer", part.answer or "none"
    else:
        key = assignment.key(exercise, result.variant and result.variant - 1)
        yield from _tests(spec, part) if spec.tests else _values(key, spec, part, result.variant)
        yield "Steps", "\n".join(f"{n}. {line}" for n, line in enumerate(reasons(part), 1))
        for decision in (d for d in spec.decisions if d.synonym_of):
            if json.loads(decision.answer) == " ".join(part.raw.strip("'\"").casefold().split()):
                yield "Decision", f"`{decision.name}` makes it a synonym."
        if settings := _settings(spec):
            yield "Set for it", settings
    if part.adjusted:
        yield "Adjusted", part.adjusted
    for attempt in result.attempts:
        if attempt.counts and len(result.attempts) > 1:
            yield "Attempt", f"{attempt.number} of {len(result.attempts)}, {attempt.file}"
    if part.automatic:
        was = "none" if part.automatic.score is None else points(part.automatic.score)
        whom = f" to all of the group {part.group}" if part.by_group else ""
        given = f"{part.marker or 'A marker'} gave {score}{whom}."
        yield "By hand", f"{given} The automatic mark was {was}."
    if part.stale:
        yield "Look again", part.stale
    yield "Told", part.feedback or "nothing"
    if result.late and result.penalty:
        yield "Late", f"{result.late.percent:g}% is taken off the total, and not off this part."
    yield "Rules of", f"leslie-autograder {result.engine or 'before 1.3.0'}"


def _values(
    key: Key, spec: Part, part: PartResult, variant: int | None
) -> Iterator[tuple[str, str]]:
    kind, right = KINDS[spec.kind], key.right(spec)
    yield "Asked for", kind.expects(spec, right)
    yield "Given", part.raw or "nothing"
    if part.answer and part.answer != part.raw:
        yield "Read as", part.answer
    heading = "Solution's" if spec.accept else "Right"
    yield heading, kind.show(right) + (f" (variant {variant})" if variant else "")


def _tests(spec: Part, part: PartResult) -> Iterator[tuple[str, str]]:
    for number, test in enumerate(spec.tests, 1):
        shows = f"\n# shows: {test.output}" if test.output else ""
        raises = f"\n# raises {test.raises}" if test.raises else ""
        yield f"Test {number}", test.code + shows + raises
    yield "Results", part.answer or "none"


def _settings(part: Part) -> str:
    """Where its course, set or spec departs from the table of rules."""
    found = []
    if part.slips is False:
        found.append("`slips: false`, so a slip earns only what `credit` gives it")
    found += [f"`{rule}` is switched off" for rule, is_on in part.rules.items() if not is_on]
    found += [f"`{rule}` earns {100 * share:g}%" for rule, share in part.credit.items()]
    if part.follow_share != 1:
        found.append(f"`follow_share` is {part.follow_share:g}")
    return "; ".join(found)


def rule_rows() -> list[dict[str, object]]:
    """Every rule in the order in which it applies, as `rules --json` prints it."""
    return [
        {
            "id": rule.id,
            "stage": stage,
            "share": rule.share,
            "slip": rule.is_slip,
            "review": bool(rule.doubt),
            "meaning": _meaning(rule),
        }
        for stage, rules in _STAGES.items()
        for rule in rules
    ]


def _meaning(rule: Rule) -> str:
    """Its function's docstring, or else its own words with their blanks in capitals."""
    functions = [getattr(module, rule.id, None) for module in (offers, caps, doubts)]
    described = [f.__doc__ for f in functions if inspect.isfunction(f) and f.__doc__]
    words = re.sub(r"`?\{(\w+)\}`?", lambda blank: blank[1].upper(), rule.words or rule.doubt)
    return rule.meaning or (described[0] if described else words.removeprefix("DETAIL "))


def rules_table() -> str:
    """As Markdown, for docs/marking.md."""
    lines = ["| Rule | Stage | Share | Review | Meaning |", "|---|---|---|---|---|"]
    for row in rule_rows():
        stage = f"{row['stage']}, slip" if row["slip"] else row["stage"]
        share = "" if row["share"] is None else f"{row['share']:g}"
        review = "yes" if row["review"] else ""
        lines.append(f"| `{row['id']}` | {stage} | {share} | {review} | {row['meaning']} |")
    return "\n".join(lines)
