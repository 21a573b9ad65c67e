"""Take a student's file: store it, give a receipt, and say at once what is wrong with it."""

import functools
import re
import unicodedata
from datetime import datetime, timezone

from ..core.limits import MB
from ..core.remote import LINK_ROUTE
from ..core.text import count, one_line
from ..submissions.entries import Entry
from .accounts import Account
from .credentials import LINK
from .inbox import Receipt
from .notices import Notice
from .records import Record
from .refusals import Refusal, too_large
from .site import Site
from .standing import may_see_feedback
from .triage import UNSEEN, look_into
from .workers import Unavailable

_WAIT_SECONDS, _READ_SECONDS = 0.4, 2  # for a free reader, and for its answer; the student waits
_LONGEST_NAME, _KEPT_ENDING = 100, 12  # in bytes; and in characters, enough for ".ipynb.json"
_A_LINK = re.compile(rf"{LINK_ROUTE}([\w-]{{32}})".encode())
_HOLDS_LINK = (
    "This file holds your personal link, with which anyone who sees it could act as you. Take it "
    "out, and make a new link on your first page."
)
_FEWER = (
    "It has {} filled in, where your attempt before had {}. If this is an old save, hand in the "
    "right one."
)


def hand_in(
    site: Site, record: Record, account: Account, name: str, data: bytes
) -> tuple[Receipt, bool]:
    """The receipt, and whether it is new. Raises Refusal if nothing was stored."""
    came = datetime.now(timezone.utc)  # before anything that could wait
    if len(data) > site.options.upload_mb * MB:
        raise Refusal(413, too_large(site.options.upload_mb))
    if not data:
        raise Refusal(400, "The file is empty, so nothing was handed in. Save it, and try again.")
    if may_see_feedback(site, record, account):
        raise Refusal(
            409, "Your feedback is out, so no more can be handed in. Ask your instructor."
        )
    site.rates["hand-ins"].admit(account.number)
    name = _file_name(name)
    with site.database.writing():
        receipt, is_new = site.inbox.receive(record.name, account, name, data, came)
        site.credentials.revoke_codes(account)  # One may be in the notebook.
    if not is_new:
        return receipt, False
    file = Entry((name,), name, len(data), data)
    looking = functools.partial(look_into, record.specs, file, account.ids, site.options.limits)
    try:
        notice, answered = site.readers.call(looking, _WAIT_SECONDS, _READ_SECONDS)
    except Unavailable:
        notice, answered = Notice(warnings=(UNSEEN,)), 0
    earlier = [r.answered for r in site.inbox.of(record.name, account) if r.answered]
    warnings = list(notice.warnings)
    if earlier and 0 < answered < earlier[-1]:
        warnings.append(_FEWER.format(count(answered, "answer"), earlier[-1]))
    links = (secret.decode() for secret in _A_LINK.findall(data)[:10])
    if any(site.credentials.owner(LINK, link) == account for link in links):
        warnings.append(_HOLDS_LINK)
    notice = Notice(notice.no_work, tuple(warnings))
    return site.inbox.note_first_look(receipt, notice, answered), True


def _file_name(sent: str) -> str:
    """Without its folders, and short enough for any disk, with its ending kept."""
    name = one_line(unicodedata.normalize("NFC", re.split(r"[/\\]", sent)[-1]), 1000)
    while len(name.encode(errors="replace")) > _LONGEST_NAME:
        name = name[: -_KEPT_ENDING - 1] + name[-_KEPT_ENDING:]
    return name.lstrip(". ") or "work.ipynb"
