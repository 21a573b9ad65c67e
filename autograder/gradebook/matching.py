"""Match submissions to a roster's rows: exactly, or not at all."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import UsageError, suggest
from ..submissions.lms import Sender
from ..text import code, listed
from .dialects import folded
from .roster import Person, Roster


@dataclass(frozen=True, slots=True)
class Claim:
    """What is known of whose a submission is."""

    student: str
    sender: Sender | None
    ids: Sequence[str] = ()  # from the roster that it was graded with


@dataclass
class Matches:
    people: dict[str, Person] = field(default_factory=dict)
    warnings: dict[str, str] = field(default_factory=dict)
    absent: list[Person] = field(default_factory=list)


def match(claims: Iterable[Claim], roster: Roster, told: Mapping[str, str]) -> Matches:
    """`told` gives the id of each submission that the instructor has matched by hand."""
    claims = list(claims)
    index, matches = _Index(roster), Matches()
    students = [claim.student for claim in claims]
    for student, given in told.items():
        if student not in students:
            raise UsageError(
                f"--match names '{student}', which is no submission. "
                f"{suggest(student, students[:2000])[:200]}"
            )
        if len(index.told(given)) != 1:
            raise UsageError(
                f"--match names '{given}', which is not one student's id in {roster.path}. "
                f"Correct it."
            )
    claimed: dict[Person, list[str]] = defaultdict(list)
    for claim in claims:
        people, doubt = (
            (index.told(told[claim.student]), "") if claim.student in told else index.find(claim)
        )
        if len(people) == 1:
            claimed[people[0]].append(claim.student)
        elif people:
            doubt = (
                f"It fits {listed([code(person.label) for person in people[:5]])}. Say which "
                f"with `--match`."
            )
        else:
            doubt = "It fits nobody in the roster."
        if doubt:
            matches.warnings[claim.student] = doubt
    for person, rivals in claimed.items():
        if len(rivals) == 1:
            matches.people[rivals[0]] = person
        else:
            doubt = (
                f"{listed([code(name) for name in rivals[:5]])} each fit {code(person.label)}, "
                f"so none is matched."
            )
            matches.warnings |= dict.fromkeys(rivals, doubt)
    matched = set(matches.people.values())
    matches.absent = [person for person in roster.people if person not in matched]
    return matches


def _name_key(name: str) -> str:
    """'Doe, Jane' and 'Jane Doe' are one name."""
    last, comma, first = name.partition(",")
    return folded(f"{first} {last}" if comma else name)


def _canvas_keys(person: Person) -> list[str]:
    """Canvas writes the last name first, with nothing between the words."""
    words = _name_key(person.name).split()
    return [re.sub(r"\W", "", "".join(words[cut:] + words[:cut])) for cut in range(len(words))]


def _id_keys(person: Person) -> list[str]:
    return [folded(key) for known in person.ids for key in (known, known.partition("@")[0])]


class _Index:
    def __init__(self, roster: Roster) -> None:
        def by(keys: Callable[[Person], Iterable[str]]) -> dict[str, list[Person]]:
            people: dict[str, list[Person]] = defaultdict(list)
            for person in roster.people:
                for key in filter(None, set(keys(person))):
                    people[key].append(person)
            return people

        self._lms = roster.dialect.lms
        self._lms_ids = by(lambda person: [folded(person.lms_id)])
        self._ids = by(_id_keys)
        self._numbers = by(lambda person: [key.lstrip("0") for key in person.ids if key.isdigit()])
        self._names = by(lambda person: [_name_key(person.name)])
        self._canvas_names = by(_canvas_keys)

    def told(self, given: str) -> list[Person]:
        return self._ids.get(folded(given)) or self._lms_ids.get(folded(given), [])

    def find(self, claim: Claim) -> tuple[list[Person], str]:
        sender = claim.sender
        # An LMS's own number means nothing in another list, where it may be someone else's.
        if sender and self._lms_ids and self._lms in (sender.lms, "plain"):
            people = self._lms_ids.get(folded(sender.id), [])
            if people or (self._lms == sender.lms != "brightspace" and not claim.ids):
                return people, ""
        ids = list(claim.ids) or (
            [claim.student] if not sender or sender.lms == "blackboard" else []
        )
        for known in ids:
            if people := self._ids.get(folded(known), []):
                return people, ""
        for known in ids:
            if known.isdigit() and (people := self._numbers.get(known.lstrip("0"), [])):
                return (
                    people,
                    f"It was matched to {code(people[0].label)}, whose id has other leading zeros.",
                )
        if sender and sender.lms == "canvas":
            return self._canvas_names.get(folded(sender.name), []), ""
        return self._names.get(_name_key(sender.name if sender else claim.student), []), ""
