"""Each function gives the words of its rule's doubt about the offer that won, or None."""

import contextlib

from ...answers import is_missing, why_lost
from ...errors import Undecided
from ...text import count
from ..kinds.base import Effort
from ..marks import Mark, Work
from ..rules import IMPRECISE, follow_share
from .caps import takes_no_work
from .case import Case, Offer
from .own_work import Earlier

Fields = dict[str, str] | None


def little_work(case: Case, offer: Offer, mark: Mark) -> Fields:
    """A choice, a copy or a round number follows only by replay, or from a typed wrong value."""
    is_weak = mark.has("replay") or offer.work < Work.WORKED
    return {"sources": offer.sources} if mark.credit and is_weak and takes_no_work(offer) else None


def may_follow(case: Case, offer: Offer, mark: Mark) -> Fields:
    """It may follow from an earlier error, but that could not be tried."""
    if not (mark.is_at_fault and follow_share(case.part)) or is_missing(case.plain):
        return None
    wrong = [e for e in case.own.earlier.values() if e.mark.is_carried]
    if wrong and (reason := why_lost(case.evidence.replayed)):
        return {"why": f"the replay {reason}"}
    if mark.has_known_cause or not case.effort > Effort.ROUND or case.is_impossible(mark.value):
        return None
    if case.own.bugs and not case.own.bases:
        return {"why": f"the solution raised {case.own.bugs[0]} on it"}
    was_replayed = not is_missing(case.evidence.replayed) and case.evidence.replayed != case.plain
    for source in case.own.sources:
        if source.mark.has("unread", "undecided"):
            return {"why": f"`{source.name}` could not be read"}
        if source.is_opaque and not was_replayed:
            return {"why": f"it is typed in, and the solution cannot go on from `{source.name}`"}
    return None


def same_error(case: Case, offer: Offer, mark: Mark) -> Fields:
    """It may repeat an earlier error in code of its own, which no replay can mend."""

    def is_repeated(other: Earlier) -> bool:
        if mark.has_known_cause:
            return bool(_causes(mark) & _causes(other.mark) or other.code.helpers & code.helpers)
        has_right_rows = case.part.partial == "rows" and mark.has("partial")
        is_beside = other.name not in code.uses and bool(other.code.uses & code.uses)
        return has_right_rows and is_beside and other.mark.is_carried

    if not (mark.is_at_fault and follow_share(case.part)) or mark.slip in IMPRECISE:
        return None
    code, wrong = case.code, (e for e in case.own.earlier.values() if e.mark.is_at_fault)
    return next(({"first": other.name} for other in wrong if is_repeated(other)), None)


def _causes(mark: Mark) -> set[str | None]:
    """Two parts may name one mistake differently, but say the same of it."""
    slip = mark.slip if mark.is_computed else None
    return {mark.mistake, mark.part.mistakes.get(mark.mistake or ""), slip} - {None}


def several_values(case: Case, offer: Offer, mark: Mark) -> Fields:
    rivals = case.evidence.rivals
    if (tried := len({repr(rival.plain) for rival in rivals if rival.is_fresh})) > 1:
        with contextlib.suppress(Undecided):
            if all(case.own.judge(rival.plain).credit == case.verdict.credit for rival in rivals):
                return None
        return {"values": count(tried + 1, "value")}
    return None


def hedged(case: Case, offer: Offer, mark: Mark) -> Fields:
    return {} if mark.credit and case.code.is_hedged else None


def forbidden(case: Case, offer: Offer, mark: Mark) -> Fields:
    return {"breach": case.code.breach} if mark.credit and case.code.breach else None


def fails_here(case: Case, offer: Offer, mark: Mark) -> Fields:
    """A cell that it needs fails in grading, but may have worked for the student."""
    return {"failure": case.code.failure} if mark.is_at_fault and case.code.failure else None


def no_value(case: Case, offer: Offer, mark: Mark) -> Fields:
    """There is work for it that did not reach its variable."""
    work = case.code.stray_work
    return {"work": work} if work and mark.has("missing") and not case.code.failure else None
