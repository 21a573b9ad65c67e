"""The one place where a mark is made."""

import contextlib
import dataclasses
from collections.abc import Iterator

from ...errors import Malformed, Undecided
from ..kinds import is_open
from ..marks import Mark, Work
from ..rules import DOUBTS, OFFERS, Step, is_on, step
from . import caps, doubts, offers
from .case import Case, Offer
from .own_work import Earlier, OwnValue

_LONGEST_SHOWN, _MOST_ROWS_TYPESET = 3000, 13  # what a feedback page has room for


def decide(case: Case) -> Earlier:
    """The mark, with what later parts may build on. May raise Undecided."""
    best, refused = _best_offer(case)
    mark = _mark(best, refused)
    for rule in (rule.id for rule in DOUBTS if is_on(rule.id, case.part)):
        if (fields := getattr(doubts, rule)(case, best, mark)) is not None:
            mark = dataclasses.replace(mark, steps=(*mark.steps, step(rule, case.part, **fields)))
    return _for_later_parts(case, best, mark)


def _best_offer(case: Case) -> tuple[Offer, tuple[Step, ...]]:
    """With the steps of a better one that a cap took away. Of equal offers, the first wins."""
    best = Offer(case, case.steps_of(case.verdict), case.verdict)
    if case.verdict.credit == 1 and not case.verdict.slip:
        return best, ()  # No offer is better, and no cap is about an answer that is simply right.
    best, lowered = caps.capped(best), []
    rules = [rule.id for rule in OFFERS if best.credit < 1 and is_on(rule.id, case.part)]
    for offered in (offer for rule in rules for offer in getattr(offers, rule)(case)):
        offer = caps.capped(offered)
        if offer.credit < offered.credit:
            lowered.append((offered.credit, offer.steps))
        elif offer.credit == best.credit and offer.wins_a_tie and best.case is case:
            best = offer
        if offer.credit > best.credit:
            best = offer
        if best.credit == 1 and best.work is Work.WORKED:
            break
    better = (steps for credit, steps in lowered if credit > best.credit and steps != best.steps)
    return best, next(better, ())


def _mark(offer: Offer, refused: tuple[Step, ...]) -> Mark:
    case, value = offer.case, offer.verdict.value
    kind, part = case.kind, case.part
    is_right = case.verdict.credit == 1
    is_typeset = value is not None and kind.is_shown_to_student
    is_mistake = any(found.rule == "mistake" for found in offer.steps)
    declared = case.mistake[0] if case.mistake else None
    return Mark(
        part,
        offer.steps,
        refused,
        raw=offer.raw or case.plain,
        position=case.evidence.position,
        value=value,
        shown="" if value is None else kind.show(value)[:_LONGEST_SHOWN],
        latex=kind.latex(value, _MOST_ROWS_TYPESET) if is_typeset else "",
        mistake=(case.decision.name if case.decision else declared) if is_mistake else None,
        work=offer.work if offer.taken else case.work,
        is_computed=case.code.is_computed,
        is_rounded=is_right and not is_open(part) and kind.is_rounded(value, case.own.right, part),
    )


def _for_later_parts(case: Case, offer: Offer, mark: Mark) -> Earlier:
    own, part, marked = case.own, case.part, offer.case
    is_right = marked.verdict.credit == 1
    given = None
    if mark.value is not None and (mark.is_rounded or is_open(part) or not is_right):
        given = case.kind.as_argument(mark.value, part)
    if given is None and offer.basis and offer.basis.outcome and offer.verdict.credit == 1:
        given = offer.basis.outcome.native
    if given is None and mark.mistake and marked.mistake:
        given = marked.mistake[1].native

    chosen = own.from_choices.native if own.from_choices else None
    values = []
    if is_right and is_open(part):
        chosen = given
    elif given is not None:
        values.append(OwnValue(part.name, given, mark.work))
    if not is_right and mark.status != "follow_through":
        values += _implied(case)
    values += _withdrawn(case, mark)
    is_impossible = mark.is_at_fault and not mark.has_known_cause and case.is_impossible(mark.value)
    is_opaque = mark.is_carried and mark.value is not None and given is None
    return Earlier(part.name, own.key, mark, case.code, values, chosen, is_impossible, is_opaque)


def _implied(case: Case) -> list[OwnValue]:
    """What the student should have found. A later part may go straight on from that."""
    for basis in case.own.bases:
        if basis.outcome and basis.is_honest:
            work = min(own.work for own in basis.taken)
            return [OwnValue(case.part.name, basis.outcome.native, work)]
    return []


def _withdrawn(case: Case, mark: Mark) -> Iterator[OwnValue]:
    """The values that it had before the one that is marked."""
    evidence = case.evidence
    given = [(r.position, r.plain) for r in evidence.rivals] + [(evidence.position, case.plain)]
    for start, plain in given:
        if start and mark.position and start < mark.position:
            with contextlib.suppress(Malformed, Undecided):
                value = case.kind.read(plain, case.part, case.own.right)
                if (own := case.kind.as_argument(value, case.part)) is not None:
                    yield OwnValue(case.part.name, own, Work.WORKED, (start, mark.position))
