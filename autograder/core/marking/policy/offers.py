"""Each function yields what its rule offers for an answer that is not simply right."""

import contextlib
import dataclasses
import functools
from collections.abc import Iterator

from ...answers import Plain, is_missing, why_lost
from ...errors import Undecided
from ...text import code
from ..comparing.generalising import is_general, patterns
from ..kinds.base import Effort, Verdict
from ..marks import Work
from ..reading.layouts import rearranged
from ..reading.numbers import as_given
from ..rules import IMPRECISE, follow_share, is_on, step
from .caps import capped
from .case import Case, Offer
from .own_work import OwnValue

_NEAR = 0.8  # of the larger of two sizes


def follow_through(case: Case) -> Iterator[Offer]:
    """The solution gives this answer from the student's own earlier ones."""
    for offer in _by_value(case):
        if not any(own.withdrawn for own in offer.taken):
            yield _following(offer, "follow_through")


def replay(case: Case) -> Iterator[Offer]:
    """The student's code gives the right answer once their earlier answers are put right."""
    plain, earlier = case.evidence.replayed, case.own.earlier
    # A choice has been tried by value already, and a replay would allow a second guess.
    if case.kind.can_be_guessed and case.own.bases:
        return
    if is_missing(plain) or why_lost(plain) or plain == case.plain:
        return
    carried = [e for e in earlier.values() if e.mark.is_carried]
    used = [e for e in carried if e.name in case.code.uses] or carried
    taken = tuple(OwnValue(e.name, None, e.mark.work) for e in used)
    with contextlib.suppress(Undecided):
        replayed = case.with_answer(plain)
        # One earlier error may be put right while another is carried by value.
        found = [Offer(replayed, replayed.steps_of(replayed.verdict), replayed.verdict)]
        found += map(capped, follow_through(replayed))
        if credit := max(offer.credit for offer in found):
            # Nothing else of the replay is told, since its values came from the key.
            shown = step("right" if credit == 1 else "partial", case.part, credit)
            offer = Offer(case, (shown,), case.verdict, taken)
            yield _following(offer, "replay", how="right" if credit == 1 else "partly right")


def repeated_error(case: Case) -> Iterator[Offer]:
    """The student's own helper spoilt an earlier answer too, so the error is charged there."""
    earlier, helpers = case.own.earlier.values(), case.code.helpers
    cause = case.mistake[0] if case.mistake else case.verdict.slip
    if not (helpers and case.work) or case.kind.can_be_guessed or cause in IMPRECISE:
        return
    if is_missing(case.plain) or case.decision or case.is_impossible(case.verdict.value):
        return
    if not (cause or case.effort is Effort.WORKED):  # Then a right answer clears its helpers.
        right = (other.code.helpers for other in earlier if other.mark.status == "correct")
        helpers = helpers.difference(*right)
    for other in earlier:
        mark, shared = other.mark, helpers & other.code.helpers
        is_charged = mark.is_carried and mark.status in ("incorrect", "partial", "malformed")
        if shared and is_charged and len({cause, mark.mistake or mark.slip} - {None}) < 2:
            why = (
                f"The student's {code(min(shared).split()[0])} also gave the wrong `{other.name}`."
            )
            yield _following(_on_trust(case, [other.name]), "repeated_error", why=why)


def unconfirmed(case: Case) -> Iterator[Offer]:
    """It extends the student's wrong special case, or is near what their failed plan leads to."""
    value, part = case.verdict.value, case.part
    if case.work < Work.WORKED or case.is_impossible(value):
        return
    wrong = [e for e in case.own.earlier.values() if e.mark.is_carried and e.mark.is_at_fault]
    specials = {e.name: (e.mark.value, e.key.right(e.mark.part)) for e in wrong}
    if (fits := patterns(value, case.own.right, specials, part)) and all(fits.values()):
        why = "" if is_general(value, case.own.right) else "It may fit only their special case."
        yield _following(_on_trust(case, [*fits]), "unconfirmed", why=why)
    failed = [e.name for e in wrong if e.mark.part.accept and e.name in case.code.uses]
    bases = case.own.bases if failed and value is not None and not case.mistake else ()
    for outcome in filter(None, (basis.outcome for basis in bases)):
        sizes = [case.kind.fingerprint(one, part)[0] for one in (value, outcome.value)]
        if min(sizes) > _NEAR * max(sizes):
            why = f"It is computed from `{failed[0]}`, which failed, but not as the solution does."
            yield _following(_on_trust(case, failed), "unconfirmed", why=why)


def not_redone(case: Case) -> Iterator[Offer]:
    """It follows from an answer that was corrected afterwards, and was not worked out again."""
    for offer in _by_value(case):
        spans = [own.withdrawn for own in offer.taken if own.withdrawn]
        position = case.evidence.position
        if spans and position and all(start < position < end for start, end in spans):
            yield _following(offer, "not_redone")


def guess(case: Case) -> Iterator[Offer]:
    """It is outside the grammar, and is marked as what it seems to mean."""
    is_unread = any(found.rule == "unread" for found in case.verdict.steps)
    is_misread = case.verdict.value is None and not is_missing(case.plain)
    for plain in case.kind.guesses(case.plain, case.own.right, case.part) if is_misread else ():
        for offer in _if_it_were(case, plain):
            if offer.credit or (is_unread and offer.verdict.value is not None):
                value, raw = code(as_given(plain), 80), code(as_given(case.plain), 80)
                offer = dataclasses.replace(offer, wins_a_tie=True, raw=case.plain)
                yield offer.then("guess", raw=raw, value=value)


def misplaced(case: Case) -> Iterator[Offer]:
    """A tuple is right once its items are put in order, or the spare ones left out."""
    for how, plain in rearranged(case.plain, len(case.part.items)):
        with contextlib.suppress(Undecided):
            if (verdict := case.own.judge(plain)).credit == 1:
                yield Offer(case, verdict.steps, verdict).then("misplaced", how=how)


def other_value(case: Case) -> Iterator[Offer]:
    """The one other value that its variable had earns more. Of several tries, none is taken."""
    rivals = case.evidence.rivals
    if len({repr(rival.plain) for rival in rivals if rival.is_fresh}) > 1:
        return
    # What plainly answers nothing, such as a formula still to be worked out, is no rival.
    answers_nothing = [found.rule for found in case.verdict.steps] == ["malformed"]
    for rival in rivals:
        value, counting = (code(as_given(plain), 80) for plain in (rival.plain, case.plain))
        if not case.kind.is_shown_to_student:
            value = counting = "one definition"
        for offer in _if_it_were(case, rival.plain, rival.position):
            offer = dataclasses.replace(offer, wins_a_tie=rival.was_used)
            offer = offer.then("other_value", value=value, both=f"{value} and {counting}")
            if answers_nothing or offer.credit == case.verdict.credit:
                last = dataclasses.replace(offer.steps[-1], doubt="")
                offer = dataclasses.replace(offer, steps=(*offer.steps[:-1], last))
            yield offer


def run_order(case: Case) -> Iterator[Offer]:
    """It earns more with the cells in the order in which the student ran them."""
    return (o.then("run_order") for o in _if_it_were(case, case.evidence.in_run_order))


def _stray(case: Case, rule: str) -> Iterator[Offer]:
    """A part has at most one value that missed its variable, so offering several gains nothing."""
    found, plain = case.evidence.stray or ("", None)
    if found == rule and is_missing(case.plain):
        guessed = guess(case.with_answer(plain)) if is_on("guess", case.part) else ()
        for offer in (*_if_it_were(case, plain), *guessed):
            yield dataclasses.replace(offer, wins_a_tie=offer.credit > 0).then(rule)


unnamed = functools.partial(_stray, rule="unnamed")
unassigned = functools.partial(_stray, rule="unassigned")
mistyped = functools.partial(_stray, rule="mistyped")
caret = functools.partial(_stray, rule="caret")


def _if_it_were(case: Case, plain: Plain, position: tuple[int, int] | None = None) -> list[Offer]:
    """What another value would earn, by the key or by following through."""
    other = case.with_answer(plain, position)
    if is_missing(plain) or why_lost(plain):
        return []
    try:
        merits = Offer(other, other.steps_of(other.verdict), other.verdict)
        return [merits, *(follow_through(other) if merits.credit < 1 else ())]
    except Undecided:
        return []


def _by_value(case: Case) -> Iterator[Offer]:
    for basis in [] if is_missing(case.plain) else case.own.bases:
        if (verdict := case.judge_by(basis)).credit:
            yield Offer(case, case.steps_of(verdict), verdict, basis.taken, basis)


def _on_trust(case: Case, names: list[str]) -> Offer:
    """As if it followed from these answers."""
    taken = tuple(OwnValue(name, None, case.own.earlier[name].mark.work) for name in names)
    right = step("right", case.part)
    return Offer(case, (right,), Verdict((right,), case.verdict.value), taken)


def _following(offer: Offer, rule: str, **fields: str) -> Offer:
    """The share of it that following earns. That it is right by its own lights needs no step."""
    part = offer.case.part
    amount = part.follow_share if rule == "follow_through" else follow_share(part)
    offer = offer.then(rule, amount, sources=offer.sources, **fields)
    return dataclasses.replace(offer, steps=tuple(s for s in offer.steps if s.rule != "right"))
