"""The students that a results folder knows, and what one run makes of them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from .matching import Matches
from .student import Student, digest


@dataclass(frozen=True)
class Register:
    """Everyone whom a results folder has ever held."""

    students: Sequence[Student] = ()
    present: Collection[str] = ()  # the keys that have a result
    hand_marked: Collection[str] = ()


@dataclass
class Settlement:
    arrived: list[Student]  # in the order of the files
    kept: list[Student]  # the earlier students who stay, though no file of theirs is named
    dropped: list[Student]  # those whose files are gone from where they were
    # Keys that --match has shown to be one student's, and the key that they become.
    merged: dict[str, str] = field(default_factory=dict)
    matches: Matches = field(default_factory=Matches)

    @property
    def students(self) -> list[Student]:
        return [*self.arrived, *self.kept]


def new_key(stem: str, taken: Collection[str]) -> str:
    key = stem
    while (key := digest(key)) in taken:
        pass
    return key
