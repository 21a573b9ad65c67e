"""Each piece of work that was received, and the order of one student's."""

from collections.abc import Sequence
from datetime import timezone

from pydantic import BaseModel

from ..submissions.sender import Sender
from ..times import read_time
from .record import Lateness


class SentFile(BaseModel):
    """One file of an attempt. One that was too large or was refused has no `pieces`."""

    parts: tuple[str, ...]
    label: str
    size: int
    refusal: str = ""
    pieces: list[str] = []  # the digests under which the store keeps its bytes


class Attempt(BaseModel):
    id: str  # unique among one student's
    content: str = ""  # a digest of its files; empty if it was stored without them
    arrival: int = 0  # It rises with each attempt that the record takes in.
    received: str = ""  # when that was, in UTC
    time: str = ""  # when it was submitted, as its source wrote that
    has_own_time: bool = False  # from its download or its commit, and not from a roster
    serial: int | None = None  # where an LMS gives no time: its upload's number, or its zip's date
    stem: str = ""
    origin: str = ""
    sender: Sender | None = None
    problem: str = ""  # why it is unreadable, if that was known before it was opened
    notes: list[str] = []
    files: list[SentFile] = []
    documents: list[str] = []  # the names of the photos and PDFs among them, or in their zips
    late: Lateness | None = None
    warnings: list[str] = []  # about its time, or the specs that it was marked against


def in_order(attempts: Sequence[Attempt]) -> list[Attempt]:
    """The oldest first. Those with a time are in its order, and the rest stay where they came."""
    ordered = sorted(attempts, key=lambda attempt: attempt.arrival)
    for rank in (lambda attempt: attempt.serial, _instant):
        ranks = {place: rank(attempt) for place, attempt in enumerate(ordered)}
        places = [place for place, found in ranks.items() if found is not None]
        moved = [ordered[place] for place in sorted(places, key=lambda place: ranks[place] or 0)]
        for place, attempt in zip(places, moved, strict=True):
            ordered[place] = attempt
    return ordered


def _instant(attempt: Attempt) -> float | None:
    """Its time, for sorting. One with no zone is taken as UTC, which keeps an LMS's order."""
    time = read_time(attempt.late.submitted if attempt.late and attempt.time else attempt.time)
    return time.replace(tzinfo=time.tzinfo or timezone.utc).timestamp() if time else None
