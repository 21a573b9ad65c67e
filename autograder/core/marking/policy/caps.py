"""Each function gives the offer as its rule lowers it, or unchanged if the rule does not apply.

None is asked about an answer that is simply right.
"""

from ..comparing.tolerance import typed_digits
from ..kinds.array_kind import ArrayKind
from ..kinds.base import Effort
from ..marks import Work
from ..rules import CAPS, is_on
from .case import Offer

_NEARLY_WHOLE = 0.75  # of a question; a table that is one row short leaves as much


def capped(offer: Offer) -> Offer:
    for rule in CAPS:
        if offer.credit and is_on(rule.id, offer.case.part):
            offer = globals()[rule.id](offer)
    return offer


def chance(offer: Offer) -> Offer:
    """It has a slip, but is typed in with two digits, and no step that leads to it is shown."""
    case, value, sources = offer.case, offer.verdict.value, offer.case.own.sources
    is_alone = sources and not any(s.mark.work > Work.MADE_UP for s in sources) and not offer.taken
    if not (is_alone and offer.verdict.slip and isinstance(case.kind, ArrayKind)):
        return offer
    is_typed = value is not None and not case.code.is_computed
    is_short = is_typed and value.size <= 2 and typed_digits(value) <= 2
    return offer.then("chance") if is_short else offer


def no_work(offer: Offer) -> Offer:
    return offer.then("no_work", sources=offer.sources) if offer.work is Work.NONE else offer


def trivial(offer: Offer) -> Offer:
    """The error made the question so easy that its answer shows nothing."""
    case, outcome = offer.case, offer.basis and offer.basis.outcome
    is_trivial = outcome and case.kind.is_trivial(outcome.value, case.own.right)
    return offer.then("trivial", sources=offer.sources) if is_trivial else offer


def impossible(offer: Offer) -> Offer:
    """It follows through, but is impossible, or is a choice that rests on such a value."""
    case, value, outcome = offer.case, offer.verdict.value, offer.basis and offer.basis.outcome
    if not offer.taken:
        return offer
    if outcome and offer.verdict.slip not in (None, "one_row_off"):
        value = outcome.value  # A slip such as per cent explains why the answer itself looks so.
    sources = [case.own.earlier[own.name] for own in offer.taken if case.kind.can_be_guessed]
    if case.is_impossible(value) or any(source.is_impossible for source in sources):
        return offer.then("impossible")
    return offer


def made_up(offer: Offer) -> Offer:
    if offer.work is Work.MADE_UP and takes_no_work(offer):
        return offer.then("made_up", sources=offer.sources)
    return offer


def shortened(offer: Offer) -> Offer:
    """An unfinished answer does not make the next question shorter."""
    case, outcome = offer.case, offer.basis and offer.basis.outcome
    is_array = isinstance(case.kind, ArrayKind)
    left = outcome.value.size / case.own.right.size if outcome and is_array else 1
    return offer.then("shortened", left) if left < _NEARLY_WHOLE else offer


def other_variant(offer: Offer) -> Offer:
    """Its exercise has another variant's answers, so only what is right keeps its credit."""
    case = offer.case
    if not case.evidence.other_variant or case.verdict.credit == 1:
        return offer
    return offer.then("other_variant", whose=case.evidence.other_variant)


def takes_no_work(offer: Offer) -> bool:
    """Whether what follows through is a choice, a round number, or a copy of an earlier answer."""
    case, kind, part = offer.case, offer.case.kind, offer.case.part
    if not offer.taken or (value := offer.verdict.value) is None:
        return False
    needed = Effort.PLAUSIBLE if offer.basis else Effort.ROUND  # A replay has seen it computed.
    if kind.can_be_guessed or kind.effort(value, case.own.right, part) < needed:
        return True
    given = [case.own.earlier[own.name].mark.raw for own in offer.taken]
    given += [item for plain in given if isinstance(plain, list) for item in plain]
    return any(kind.passes(plain, value, part) for plain in given if plain is not None)
