"""Dates as LMSs and people write them. What could mean two dates is not guessed."""

import re
from datetime import datetime

from dateutil import parser

_BLACKBOARD = re.compile(r"(\d{4}-\d\d-\d\d)-(\d\d)-(\d\d)-(\d\d)")
_BRIGHTSPACE = re.compile(r"(?<=\d{4}) (\d{1,2})[_.]?(\d\d)(?= ?[AP]M$|$)", re.IGNORECASE)
_UNAMBIGUOUS = re.compile(r"\d{4}-\d\d-\d\d[ T]\d|(?=.*\b\d{4}\b).*\b[A-Za-z]{3}.*\d:\d\d")


def read_time(text: str) -> datetime | None:
    """ISO's order or an English month, with a time of day. The zone is set only if given."""
    text = re.sub(r"^(\d{4})/(\d\d)/", r"\1-\2-", text)
    text = _BRIGHTSPACE.sub(r" \1:\2", _BLACKBOARD.sub(r"\1 \2:\3:\4", " ".join(text.split())))
    if len(text) > 80 or not _UNAMBIGUOUS.match(text) or "/" in text:
        return None
    if re.search(r"\b(?!AM|PM|UTC|Z)[A-Z]{3,5}$", text):
        return None  # An abbreviation such as CST names several zones.
    try:
        return parser.parse(text)
    except (ValueError, OverflowError):
        return None
