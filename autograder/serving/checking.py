"""Answer a notebook's check, within the student's allowance."""

import functools
import threading
import time
from typing import Any

from pydantic import BaseModel

from ..core.answers.validity import is_plain
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ID_VARIABLE, typed_id
from ..core.text import code
from ..grading.variant_choice import own_id
from .accounts import Account
from .judging import NOT_JUDGED, judge
from .ledger import Ledger, Told, Verdict, answer_digest, untold
from .records import Record
from .refusals import Refusal
from .rules import is_judged_on_handing_in, rules_of
from .site import Site
from .workers import Unavailable

_WAIT_SECONDS, _JUDGE_SECONDS = 5, 10  # for a free judge, and for its answer
_COST_OF_A_SECOND = 5  # in checks of the minute's allowance, so that nobody keeps a judge
_MOST_WAITING = 12  # Well under the server's threads, so that some are always free for receipts.
_lock = threading.Lock()


class Asked(BaseModel):
    """What a notebook sends. The first three say which numbers its handout shows."""

    release: str | None = None
    id: str = ""
    roster: str = ""
    answers: dict[str, Any]
    asked: list[str]


def check(site: Site, record: Record, account: Account, sent: Asked) -> dict[str, Told]:
    """What is told of each part that is asked about. Raises Refusal, which costs no check."""
    site.rates["checks"].admit(account.number)
    with record.current():
        assignment, specs, key = record.assignment, record.specs, record.key_version
    _check_handout(assignment, account, sent)
    rules = rules_of(site.database, record.name)
    ledger = Ledger(site.database, record.name, account, key, rules)
    parts = {part.name: part for _, part in assignment.parts()}
    answers = {
        name: plain
        for name, plain in sent.answers.items()
        if name in parts and not is_judged_on_handing_in(parts[name])
        if is_plain(plain, site.options.limits)
    }
    variant = assignment.as_of(sent.roster).variant_for(typed_id(sent.id))
    told, digests = {}, {}
    for name, part in parts.items():
        if name not in sent.asked:
            continue
        if why := rules.why_untold(part):
            told[name] = untold(why)
        elif is_judged_on_handing_in(part):
            told[name] = untold("It is judged when you hand in.", ledger.left(name))
        else:
            digests[name] = answer_digest([variant, answers.get(name)])
    new = [name for name, digest in digests.items() if ledger.needs_judging(name, digest)]
    call = functools.partial(judge, specs, variant, answers, new, site.options.limits)
    found = _judged(site, account, call) if new else {}
    for name in new:
        if isinstance(verdict := found.get(name, NOT_JUDGED), Verdict):
            ledger.charge(name, digests[name], verdict)
        else:
            told[name] = untold(verdict, ledger.left(name))
    return {name: ledger.told(name, digest) for name, digest in digests.items()} | told


def _check_handout(assignment: Assignment, account: Account, sent: Asked) -> None:
    """Raises Refusal unless the notebook has this student's numbers, and its checks are here."""
    if assignment.source:
        raise Refusal(409, "This assignment's checks are in its notebook, and not on the server.")
    if sent.release != assignment.release or sent.roster not in ("", *assignment.rosters):
        raise Refusal(409, "This handout has other numbers than yours. Download it again.")
    if assignment.release and typed_id(sent.id) not in map(typed_id, account.ids):
        own = own_id(assignment, account.ids)
        raise Refusal(409, f"Set `{ID_VARIABLE}` to your own, {code(own)}, and run all again.")


def _judged(
    site: Site, account: Account, call: "functools.partial[dict[str, Verdict | str]]"
) -> dict[str, Verdict | str]:
    """Run `call` in a worker; empty if that fails. A student has one check judged at a time."""
    with _lock:
        if account.number in site.checking or len(site.checking) >= _MOST_WAITING:
            raise Refusal(503, "The server is busy, which costs no check. Run this again.", 2)
        site.checking.add(account.number)
    began = time.monotonic()
    try:
        return site.judges.call(call, _WAIT_SECONDS, _JUDGE_SECONDS)
    except Unavailable:
        return {}
    finally:
        site.checking.discard(account.number)
        site.rates["checks"].spend(account.number, _COST_OF_A_SECOND * (time.monotonic() - began))
