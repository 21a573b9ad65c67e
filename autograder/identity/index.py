"""Look up a roster's rows by each piece of evidence, and see whether the pieces agree."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..core.text import code, listed
from ..rosters.dialects import folded
from ..rosters.roster import Person, plain_id
from ..submissions import gradescope_export, ilias
from ..submissions.clones import openings
from ..submissions.sender import Member, Sender

People = list[Person]


@dataclass(frozen=True)
class Candidates:
    people: People  # one person, a group's members, or nobody
    doubt: str = ""  # empty for nobody, if nothing fitted at all
    is_weak: bool = False  # Any other submission's claim to these rows outranks it.

    @property
    def is_empty(self) -> bool:
        """Whether nothing fitted at all, so that other evidence may be tried."""
        return not (self.people or self.doubt)


def _words(name: str) -> list[str]:
    """A name's words, first name first, without punctuation: 'Doe, Jane' is 'jane', 'doe'."""
    last, comma, first = name.partition(",")
    words = folded(f"{first} {last}" if comma else name).split()
    kept = ("".join(c for c in word if unicodedata.category(c)[0] in "LMN") for word in words)
    return list(filter(None, kept))


def _compact(name: str) -> str:
    return "".join(_words(name))


def _rotations(person: Person) -> list[str]:
    """The name run together from each of its words, since the last name may come first."""
    words = _words(person.name)
    return ["".join(words[cut:] + words[:cut]) for cut in range(len(words))]


def _agreed(*evidence: People) -> Candidates:
    """The one row that every piece of evidence fits, or a doubt. An empty piece is ignored."""
    pieces = [people for people in evidence if people]
    common = [p for p in pieces[0] if all(p in people for people in pieces)] if pieces else []
    if len(common) == 1 or not pieces:
        return Candidates(common)
    rows = common or list(dict.fromkeys(person for people in pieces for person in people))
    labels = listed([code(person.label) for person in rows[:5]])
    opening = "It fits" if common else "Its ids and name disagree: they point to"
    return Candidates([], f"{opening} {labels}. Say which with `--match`.")


def _together(members: Sequence[Member], rows: Sequence[Candidates]) -> Candidates:
    """The rows of a submission's members. One who has none costs the others nothing."""
    people = list(dict.fromkeys(person for row in rows for person in row.people))
    doubts = [
        row.doubt or f"No row fits {code(member.name)}."
        for member, row in zip(members, rows, strict=True)
        if row.doubt or (people and not row.people)
    ]
    return Candidates(people, " ".join(doubts), all(row.is_weak for row in rows))


class RosterIndex:
    """Finds a roster's rows by id or name. It gives all that fit, and never chooses among them."""

    def __init__(self, roster: Sequence[Person]) -> None:
        def by(keys: Callable[[Person], Iterable[str]]) -> Callable[[str], People]:
            people: dict[str, People] = defaultdict(list)
            for person in roster:
                for key in filter(None, set(keys(person))):
                    people[key].append(person)
            return lambda key: people.get(key, [])

        self._lms = roster[0].lms if roster else ""
        self._has_lms_ids = any(person.lms_id for person in roster)
        self._lms_ids = by(lambda person: [folded(person.lms_id)])
        self._ids = by(lambda person: map(folded, person.ids))
        self._mailboxes = by(lambda person: [folded(key.partition("@")[0]) for key in person.ids])
        self._counters = by(lambda person: [person.counter])
        self._numbers = by(lambda person: [key.lstrip("0") for key in person.ids if key.isdigit()])
        self._names = by(lambda person: [_compact(person.name)])
        self._turned_names = by(_rotations)
        self._groups = by(lambda person: [_compact(person.group)])
        self._placed_groups = by(lambda person: map(_compact, person.placed_groups.split("\n")))
        self._submissions = by(lambda person: [person.submission])

    def with_id(self, given: str) -> People:
        key = folded(plain_id(given))
        return self._ids(key) or self._mailboxes(key)

    def named(self, name: str) -> People:
        return self._names(_compact(name)) or self._turned_names(_compact(name))

    def group(self, name: str) -> People:
        return self._groups(_compact(name))

    def team(self, name: str) -> People:
        """A group, or those with this name in a column that may be Moodle's team or its marker."""
        return self.group(name) or ([] if self.named(name) else self._placed_groups(_compact(name)))

    def by_named_owner(self, given: str) -> People:
        """Whom `--match` means: one person, or a group. Nobody, if that is not clear."""
        by_id = self.with_id(given) or self._lms_ids(folded(given)) or self._counters(given)
        people = by_id or self.named(given)
        return (people if len(people) == 1 else []) if people else self.team(given)

    def by_file(self, stem: str, sender: Sender | None) -> Candidates:
        """The rows that a file's name, or its sender in a download, points to."""
        if sender is None:
            return self._by_stem(stem)
        if sender.is_signed_in:
            return self._by_id_or_name(sender.id, sender.name)
        if sender.lms == "git":
            return self._by_clone(sender)
        if sender.lms == "gradescope":
            return self._by_gradescope(sender)
        if sender.lms == "ilias":
            return self._by_ilias(sender)
        if sender.is_quiz and (people := self._by_quiz(sender)):
            return _agreed(people)
        if sender.lms == "blackboard":
            return self._by_blackboard(sender)
        return self._by_lms_id(sender)

    def _by_blackboard(self, sender: Sender) -> Candidates:
        """With no receipt to say otherwise, the end of the title may cling to the username."""
        words = [sender.id] if sender.name else sender.id.split("_")
        tails = (folded("_".join(words[cut:])) for cut in range(len(words)))
        return self._by_id_or_name(next(filter(self._lms_ids, tails), sender.id), sender.name)

    def _by_lms_id(self, sender: Sender) -> Candidates:
        """For Canvas, Moodle and Brightspace: by the LMS's own id if the roster has those."""
        # A group's folder carries the group's number, or that of any one member.
        group = self.team if sender.lms == "moodle" else self.group
        if members := group(sender.name) or self.group(sender.number):
            return Candidates(members)
        by_name = self._turned_names if sender.lms == "canvas" else self.named
        named = by_name(_compact(sender.name))
        has_its_ids = self._has_lms_ids and self._lms in (sender.lms, "plain")
        if not (has_its_ids and (people := self._lms_ids(folded(sender.id)))):
            if has_its_ids and self._lms == sender.lms:
                return Candidates([])  # The LMS's own list lacks them.
            return self._by_id_or_name(sender.number, sender.name, named)
        if sender.lms == "moodle" and not _may_be(sender.name, people[0]):
            doubt = f"Its number is that of {code(people[0].label)}, but its name is not."
            return Candidates([], f"{doubt} Say whose it is with `--match`.")
        return _agreed(people, named)

    def by_typed_id(self, sender: Sender | None) -> Candidates:
        """Whom the id in a clone's notebook names, for when the folder's name fits nobody."""
        if not (sender and sender.typed_id):
            return Candidates([])
        if not (found := _agreed(self.with_id(sender.typed_id))).people:
            return found
        doubt = (
            f"Its folder's name fits nobody, so it was matched to {code(found.people[0].label)} "
            "by the id typed in its notebook. Check that, and confirm it with `--match`."
        )
        return Candidates(found.people, doubt, is_weak=True)

    def _by_stem(self, stem: str) -> Candidates:
        """A folder of Gradescope's or ILIAS's may come without the rest of its download."""
        if (match := gradescope_export.FOLDER.fullmatch(stem)) and self._submissions(match[1]):
            return Candidates(self._submissions(match[1]))
        found = self._by_id_or_name(stem, stem, is_file_name=True)
        if found.is_empty and (match := ilias.FOLDER.fullmatch(stem)):
            return self._by_name_and_login(match["name"], is_ilias=False)
        return found

    def _by_quiz(self, sender: Sender) -> People:
        """A name may end in a digit, so each cut of the number is tried against name and id."""
        whole = _compact(sender.name) + sender.id
        tails = (sender.id[cut:] for cut in range(len(sender.id)))
        return [
            person
            for tail in tails
            for person in self._lms_ids(tail)
            if self._lms in ("canvas", "plain")
            and whole in (re.sub(r"[^a-z0-9]", "", name) + tail for name in _rotations(person))
        ]

    def _by_clone(self, sender: Sender) -> Candidates:
        """By its whole name, or by what follows the assignment's name in it."""
        whole = self._by_id_or_name(sender.id, sender.id, is_file_name=True)
        if not whole.is_empty:
            return whole
        tails = [sender.id[len(prefix) :] for prefix in sender.prefixes or openings(sender.id)]
        tried = {
            tail: self._by_id_or_name(tail, tail, is_file_name=not tail.isdigit()) for tail in tails
        }
        fits = {tail: found for tail, found in tried.items() if not found.is_empty}
        if not fits:
            return Candidates([])
        (tail, found), *others = fits.items()
        if any(other != found for _, other in others):
            readings = listed([code(tail) for tail in fits])
            return Candidates([], f"Its name may be read as {readings}. Say which with `--match`.")
        if sender.prefixes or found.doubt:
            return found
        doubt = f"It was matched by the end of its name, {code(tail)}. Check that."
        return Candidates(found.people, doubt, is_weak=True)

    def _by_gradescope(self, sender: Sender) -> Candidates:
        """By the submitters, whose rows must be those that have its number, if any have."""
        numbered = self._submissions(sender.id)
        found = _together(sender.members, [self._by_member(m) for m in sender.members])
        if not numbered:
            return found
        others = [person for person in found.people if person not in numbered]
        return _agreed(numbered, others) if others else Candidates(numbered)

    def _by_member(self, member: Member) -> Candidates:
        with_ids = [self.with_id(known) for known in member.ids]
        found = _agreed(*with_ids, self.named(member.name))
        if found.people and found.people[0].ids and member.ids and not any(with_ids):
            doubt = f"It was matched to {code(found.people[0].label)} by name: their ids differ."
            return Candidates(found.people, doubt, is_weak=True)
        return found

    def _by_ilias(self, sender: Sender) -> Candidates:
        """The number is ILIAS's own, so it is compared only with a roster's `lms id`."""
        if sender.members:
            rows = [self._by_name_and_login(m.name, is_ilias=True) for m in sender.members]
            found = _together(sender.members, rows)
            if found.people and not found.doubt and not all(p.group for p in found.people):
                doubt = "ILIAS may name only the members who uploaded. Check that none is missing."
                return Candidates(found.people, doubt)
            return found
        found = self._by_name_and_login(sender.name, is_ilias=True)
        numbered = self._lms_ids(sender.id) if self._lms == "plain" else []
        return _agreed(numbered, found.people) if numbered else found

    def _by_name_and_login(self, text: str, is_ilias: bool) -> Candidates:
        """`Last_First_login`, where each of the three may have underscores of its own."""
        words = text.split("_")
        cuts = [
            (self.with_id("_".join(words[cut:])), self.named(" ".join(words[:cut])))
            for cut in range(2, len(words))
        ]
        if both := [p for logins, named in cuts for p in logins if p in named]:
            return _agreed(list(dict.fromkeys(both)))
        logins, named = (list(dict.fromkeys(p for cut in cuts for p in cut[i])) for i in (0, 1))
        found = _agreed(logins, named)
        if not found.people:
            return found
        person = found.people[0]
        is_sure = len(cuts) == 1 if logins else not person.ids
        if is_ilias and is_sure:
            return found
        if logins and len(cuts) > 1 and not _may_be(" ".join(words[:-1]), person):
            doubt = f"Its name ends in the id of {code(person.label)}, but is not theirs."
            return Candidates([], f"{doubt} Say whose it is with `--match`.")
        doubt = f"It was matched to {code(person.label)} by {'login' if logins else 'name'} alone."
        return Candidates([person], doubt, is_weak=True)

    def _by_id_or_name(
        self, given: str, name: str, named: People | None = None, is_file_name: bool = False
    ) -> Candidates:
        with_id = self.with_id(given) or (self._counters(given) if is_file_name else [])
        if not with_id and given.isdigit() and (near := self._numbers(given.lstrip("0"))):
            found = _agreed(near, self.named(name))
            doubt = f"It was matched to {code(near[0].label)}, whose id has other leading zeros."
            return Candidates(found.people, found.doubt or doubt)
        found = _agreed(with_id, self.named(name) if named is None else named)
        return Candidates(self.group(name)) if is_file_name and found.is_empty else found

    def knows_ids_of(self, people: Iterable[Person]) -> bool:
        return any(self.with_id(known) for person in people for known in person.ids)

    def same_as(self, person: Person, shares_ids: bool) -> Candidates:
        """This list's row for a person of another list.

        If the lists share ids, a name is not enough for a row with other ones: it is a namesake's.
        """
        evidence = [self.with_id(known) for known in person.ids]
        if not any(evidence):
            evidence = [self._numbers(known.lstrip("0")) for known in person.ids if known.isdigit()]
        if person.lms == self._lms:
            evidence.append(self._lms_ids(folded(person.lms_id)))
        named = self.named(person.name)
        if not any(evidence) and shares_ids and person.ids:
            named = [other for other in named if not other.ids]
        if not any(evidence) and (len(named) > 1 or not person.name):
            evidence = [self._counters(person.counter)]
        return _agreed(*evidence, named)


def _may_be(name: str, person: Person) -> bool:
    """Whether a folder's name can be this person's, after unpacking has damaged its accents.

    Under blind marking it is the one word for "Participant".
    """
    ours, theirs = (
        re.sub(r"[^a-z ]", "", " ".join(_words(n))).split() for n in (name, person.name)
    )
    return len(name.split()) == 1 or not (ours and theirs) or not set(ours).isdisjoint(theirs)


def is_sent_by(sender: Sender, person: Person) -> bool:
    if person.lms == sender.lms and person.lms_id and not person.group:
        return person.lms_id == sender.id
    return _compact(sender.name) in (*_rotations(person), _compact(person.group))


def is_same_person(one: Person, other: Person) -> bool:
    """Whether rows of two rosters of one class are one person: by LMS id, else id, else name."""
    if one.lms_id and other.lms_id and one.lms == other.lms:
        return one.lms_id == other.lms_id
    if one.ids and other.ids:
        return not set(map(folded, one.ids)).isdisjoint(map(folded, other.ids))
    return (_compact(one.name), one.counter) == (_compact(other.name), other.counter)


def is_surely_same_person(one: Person, other: Person) -> bool:
    """As `is_same_person`, but a first id must be shared, since later ones may both be `N/A`."""
    if not (one.ids and other.ids) or (one.lms_id and one.lms == other.lms):
        return is_same_person(one, other)
    ours, theirs = (list(map(folded, person.ids)) for person in (one, other))
    return is_same_person(one, other) and (ours[0] in theirs or theirs[0] in ours)
