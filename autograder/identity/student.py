"""The stored record of whose a submission is."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import BaseModel

from ..rosters.roster import Person
from ..submissions.sender import Sender

_SHORTEST_PROSE = 10  # Many students write "no idea".


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def prose_digests(answers: Mapping[str, str]) -> tuple[str, ...]:
    texts = [(name, " ".join(text.split())) for name, text in sorted(answers.items())]
    return tuple(digest(f"{name} {text}") for name, text in texts if len(text) >= _SHORTEST_PROSE)


@dataclass(frozen=True)
class Traces:
    """Digests by which work is known again under another name. Blank work leaves none."""

    cells: str = ""
    prose: tuple[str, ...] = ()  # one for each written answer that is long enough to tell


class Sighting(BaseModel):
    """A name and a place under which a student's work has come."""

    stem: str
    origin: str
    sender: Sender | None = None


class Student(BaseModel):
    """A student, or a group that submits as one."""

    key: str = ""  # It never changes, and results and hand marks hang on nothing else.
    label: str  # the name in results; unique among those present
    stem: str  # what the file or the download calls them
    file: str = ""
    sender: Sender | None = None
    address: str = ""  # how a feedback file's name must begin for the LMS to return it
    origin: str = ""  # a digest of where the file lay; empty if that is not known
    traces: Traces = Traces()
    people: list[Person] = []  # their row of the roster, or each member's
    is_matched_by_hand: bool = False  # `people` come from --match, which outranks all else
    typed_id: str = ""
    others: list[Sighting] = []  # besides `stem` and `origin`
    picked: str = ""  # the id of the attempt that the instructor counts
    is_removed: bool = False  # by the instructor, so that their file does not bring them back
    warnings: list[str] = []

    @property
    def sightings(self) -> list[Sighting]:
        return [Sighting(stem=self.stem, origin=self.origin, sender=self.sender), *self.others]

    @property
    def account(self) -> str:
        """Their id on the course server, if they have handed anything in there."""
        senders = (seen.sender for seen in self.sightings)
        return next((sender.id for sender in senders if sender and sender.is_signed_in), "")

    @property
    def is_group(self) -> bool:
        return len(self.people) > 1

    @property
    def has_sent_no_work(self) -> bool:
        """Whether all that they have handed in to the course server is blank or unreadable."""
        return bool(self.sender and self.sender.is_signed_in) and self.traces == Traces()

    def see_also(self, stem: str, origin: str, sender: Sender | None) -> None:
        if all((stem, origin) != (known.stem, known.origin) for known in self.sightings):
            self.others.append(Sighting(stem=stem, origin=origin, sender=sender))

    @property
    def ids(self) -> list[str]:
        return [known for p in self.people for known in (*p.ids, p.counter) if known]

    @property
    def name(self) -> str | None:
        return "; ".join(filter(None, (person.name for person in self.people))) or None

    @property
    def names(self) -> list[str]:
        """Every name and id by which an instructor may refer to them."""
        own = [n for p in self.people for n in (p.lms_id, p.name, p.group)]
        sent = [self.sender.id, self.sender.number] if self.sender and not self.people else []
        earlier = [sighting.stem for sighting in self.others if sighting.stem != self.stem]
        return [name for name in (self.label, *self.ids, *own, *sent, *earlier) if name]
