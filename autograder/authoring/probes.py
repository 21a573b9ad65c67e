"""Try a sheet's marking on answers whose fate is known."""

import functools
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..core.answers import Plain
from ..core.errors import Undecided
from ..core.marking.comparing.tolerance import precision, rounded_as_asked
from ..core.marking.evidence import Evidence
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS, is_open
from ..core.marking.marks import Mark
from ..core.marking.policy.case import Case
from ..core.marking.policy.own_work import OwnWork
from ..core.marking.rules import credit_of, is_on
from ..core.marking.sheet import mark_sheet
from ..core.spec.model import Part
from ..core.text import listed
from ..course.ranges import far_outside
from ..grading.checked import given_arrays

_OPEN = re.compile(
    r"\b(any (?!of\b|more\b)\w+|an? (\w+ )?basis|(an|one) eigenvector|an example|of your (own )?"
    r"cho(ice|osing)|a (\w+ )?solution|random|diagonali[sz]e|null ?space|kernel|SVD)\b",
    re.IGNORECASE,
)


def probe(key: Key, is_variant: bool = False) -> Iterator[str]:
    with np.errstate(all="ignore"):
        for part in (part for part in key.parts.values() if not part.tests):
            tried = _open_problems if part.accept else _precision
            for problem in (*_mistakes(key, part, is_variant), *tried(key, part)):
                yield f"{part.name}: {problem}"


def probe_routes(keys: Sequence[Key], answer_names: set[str]) -> Iterator[str]:
    """Every route must take answers of the course, and lead from right ones to the right one."""
    rights: dict[str, object] = {}
    for key in keys:
        for name, part in key.parts.items():
            for route in part.routes:
                sources = key.sources(part, route)
                for unknown in sorted(set(sources) - answer_names):
                    yield f"{name}: the route '{route}' takes '{unknown}', which is no answer."
                if rights.keys() >= set(sources):
                    found = key.carried(part, route, {source: rights[source] for source in sources})
                    kind, right = KINDS[part.kind], key.right(part)
                    if not any(kind.passes(one.plain, right, part) for one in found):
                        yield f"{name}: the route '{route}' does not give the right answer."
            rights[name] = key.solved(part).native


def probe_consistency(keys: Sequence[Key]) -> Iterator[str]:
    """The key must pass the check that students run, of each answer against the earlier ones."""
    rights: dict[str, object] = {}
    for key in keys:
        for name, part in ((name, part) for name, part in key.parts.items() if not part.tests):
            with np.errstate(all="ignore"):
                fault = KINDS[part.kind].self_check(
                    key.right(part), part, given_arrays(key, part) | rights
                )
            # A fault that shows with no other answer is reported by `probe`.
            if fault and not KINDS[part.kind].self_check(key.right(part), part, {}):
                yield f"{name}: the key fails a student's check. {fault} Correct the solution."
            rights[name] = key.right(part)


def _mistakes(key: Key, part: Part, is_variant: bool) -> Iterator[str]:
    # Drawing a variant has compared its mistakes with the key and with each other. For numbers,
    # nothing else can give one full marks, unless the part says so.
    has_own_marking = part.accept or part.decisions or 1 in part.credit.values()
    if is_variant and KINDS[part.kind].form(part) == "numeric" and not has_own_marking:
        return
    for name in part.mistakes.keys() - {name for name, _ in key.mistakes(part)}:
        yield f"the mistake '{name}' gives no value. Remove it, or change the data."
    for name, outcome in key.mistakes(part):
        case = Case(OwnWork(key, part, {}), Evidence(outcome.plain))
        try:
            credit, found = credit_of(case.steps_of(case.verdict)), case.mistake and case.mistake[0]
        except Undecided as reason:
            yield f"the mistake '{name}' cannot be marked. {reason}"
            continue
        if credit == 1:
            yield (
                f"the mistake '{name}' earns full marks. Tighten the tolerance or change the data."
            )
        # In a variant, a mistake may happen to be a rounding too, and is then taken for one.
        elif found != name and (found or not is_variant) and is_on("mistake", part):
            other = f"'{found}'. Merge the two" if found else "a rounding. Remove it"
            yield f"the mistake '{name}' draws the hint of {other}."


def _mark(key: Key, part: Part, plain: Plain) -> Mark:
    marks = mark_sheet([key], {part.name: Evidence(plain)}, key.solutions.limits)
    return marks[key.exercise.parts.index(part)]


def _credit(key: Key, part: Part, plain: Plain) -> float | None:
    return _mark(key, part, plain).credit


def _idle_answers(key: Key, part: Part) -> dict[str, Plain]:
    kind, plain, right = KINDS[part.kind], key.plain(part), key.right(part)
    wrong = (("a perturbed answer", other) for other in kind.wrong_answers(plain, right, part))
    return dict([*itertools.islice(wrong, 1), *kind.idle_answers(right, part)])


def _open_problems(key: Key, part: Part) -> Iterator[str]:
    mark = _mark(key, part, key.plain(part))
    if mark.credit != 1:
        yield f"'{part.accept}' does not accept the solution's own answer. {mark.review or ''}"
    elif (idle := _idle_answers(key, part)) and all(
        _credit(key, part, p) == 1 for p in idle.values()
    ):
        yield f"'{part.accept}' accepts all that was tried: {listed(list(idle))}. Make it stricter."


def cautions(key: Key) -> Iterator[str]:
    """What may be meant, and often is not."""
    for name, given in key.exercise.given.items():
        for entry in far_outside(given)[:1]:
            yield f"{name}: {entry} is far outside its own 'vary'. Check both for a typing error."
    for part in key.parts.values():
        if part.tests:
            reasons = {test.beside for test in part.tests} - {""}
            yield from (
                f"{part.name}: its tests run within the student's reach: {r}." for r in reasons
            )
            continue
        if (
            not is_open(part)
            and KINDS[part.kind].has_one_form
            and (asked := _OPEN.search(part.prompt))
        ):
            yield (
                f"{part.name}: it asks for '{asked[0]}', but only the solution's own {part.kind} "
                "is right. If others are, use 'accept', or the kind 'basis', 'eigenvector' or "
                "'eigendecomposition'."
            )
        for name, plain in _idle_answers(key, part).items() if is_open(part) else ():
            if (credit := _credit(key, part, plain)) in (1, None):
                outcome = "earns full marks" if credit else f"makes '{part.accept}' raise an error"
                yield f"{part.name}: {name} {outcome}. Check that this is meant."
        may_be_rounded = not (part.exact or part.trials)  # Nobody rounds what code returns.
        if part.accept and may_be_rounded and _credit(key, part, key.plain(part)) == 1:
            rounding = functools.partial(rounded_as_asked, part=part)
            if (
                _credit(key, part, KINDS[part.kind].with_numbers(key.plain(part), part, rounding))
                != 1
            ):
                yield (
                    f"{part.name}: '{part.accept}' refuses the solution when it is rounded to "
                    f"{precision(part)}, as the handout allows. Loosen it, or set a 'tolerance'."
                )


def _precision(key: Key, part: Part) -> Iterator[str]:
    kind, plain, right = KINDS[part.kind], key.plain(part), key.right(part)
    rounded = kind.with_numbers(plain, part, lambda number: rounded_as_asked(number, part))
    if not part.exact and kind.judge(rounded, right, part).credit < 1:
        yield f"the answer fails when rounded to {precision(part)}. Widen the tolerance."
    yield from kind.key_faults(right, part)
    if any(kind.passes(wrong, right, part) for wrong in kind.wrong_answers(plain, right, part)):
        yield "an answer that is wrong by half its size passes. Tighten the tolerance."
