"""Bring the hand marks and judgements of another copy of the results into this one."""

import functools
from dataclasses import dataclass, field

from ..core.errors import UsageError
from ..identity.index import is_same_person
from ..identity.register import new_key
from ..identity.student import Student, Traces
from .added_items import added_item, added_items, set_added_item
from .groups import Judgement
from .hand import HandMark
from .record import CellComment
from .store import Store


@dataclass
class Merged:
    taken: int = 0  # hand marks, comments on cells and judgements of groups
    cleared: int = 0
    conflicts: dict[str, str] = field(default_factory=dict)  # the marks, by student and part


def check_mergeable(store: Store, other: Store) -> None:
    ours, theirs = store.graded_assignment(), other.graded_assignment()
    if (ours.name, ours.release) != (theirs.name, theirs.release):
        raise UsageError(
            f"{other.folder} holds the results of another assignment or release than "
            f"{store.folder}. Name copies of one results folder."
        )


def merge_into(store: Store, other: Store) -> Merged:
    """Take in `other`'s decisions. One made after seeing ours wins; else ours stands, flagged."""
    merged = Merged()
    with store.sole_writer(), store.transaction(writes=True):
        known = {student.key: student for student in store.register().students}
        theirs = {student.key: student for student in other.register().students}

        @functools.cache
        def owner(key: str) -> Student:
            return _owner(theirs[key], known, store)

        for key, part, ids in other.all_cleared():
            merged.cleared += _take_clearing(store, owner(key).key, part, ids)
        for key, mark in other.all_hand_marks():
            _take_mark(store, owner(key), mark, merged)
        for key, attempt, comment in other.all_cell_comments():
            merged.taken += _take_comment(store, owner(key).key, attempt, comment)
        for part, items in added_items(other).items():
            for item in items:
                if not (old := added_item(store, part, item.line)) or old.version < item.version:
                    set_added_item(store, part, item)
        own = store.judgements()
        for group, judgement in other.judgements().items():
            _take_judgement(store, own.get(group), judgement, merged)
    return merged


def _take_clearing(store: Store, key: str, part: str, ids: list[str]) -> bool:
    """Note that the marks with these ids were cleared. True if that clears a mark here."""
    if not (ours := store.hand_mark(key, part)):
        store.set_cleared(key, part, sorted({*ids, *store.lineage(key, part)}))
    elif {mark.id for mark in (ours, *ours.rivals)} <= set(ids):
        store.set_hand_mark(key, part, None)
        return True
    return False


def _take_mark(store: Store, owner: Student, theirs: HandMark, merged: Merged) -> None:
    ours = store.hand_mark(owner.key, theirs.part)
    cleared = [] if ours else store.lineage(owner.key, theirs.part)
    if (combined := _combined(ours, theirs, cleared)) is None:
        return
    if combined != ours:
        store.set_hand_mark(owner.key, theirs.part, combined)
        merged.taken += 1
    if combined.rivals:
        marks = "; ".join(rival.summary for rival in (combined, *combined.rivals))
        merged.conflicts[f"{owner.label}, {theirs.part}"] = marks


def _take_judgement(
    store: Store, ours: Judgement | None, theirs: Judgement, merged: Merged
) -> None:
    if ours and (ours.id == theirs.id or theirs.id in ours.replaces):
        return
    if ours and ours.id not in theirs.replaces:
        if None not in (ours.share, theirs.share) and ours.share != theirs.share:
            merged.conflicts[f"the group {ours.group} (press g)"] = (
                f"{ours.summary}; {theirs.summary}"
            )
            rivals = {r.id: r for r in (*ours.rivals, theirs.model_copy(update={"rivals": []}))}
            store.set_judgement(ours.model_copy(update={"rivals": list(rivals.values())}))
            return
        judged = [j for j in (ours, theirs) if j.share is not None] or [ours]
        both = {
            "comment": "\n\n".join(dict.fromkeys(j.comment for j in judged if j.comment)),
            "left_out": sorted({*ours.left_out, *theirs.left_out}),
            "replaces": [*ours.replaces, ours.id, *theirs.replaces, theirs.id],
        }
        theirs = judged[0].model_copy(update=both)
    store.set_judgement(theirs)
    merged.taken += 1


def _take_comment(store: Store, key: str, attempt: str, theirs: CellComment) -> bool:
    """The later of one marker's comments on a cell. True if that changes the text here."""
    stored = store.cell_comments(key, attempt)
    ours = next((c for c in stored if (c.cell, c.marker) == (theirs.cell, theirs.marker)), None)
    if ours and (ours.version > theirs.version or ours == theirs):
        return False
    if ours and ours.version == theirs.version:  # Both copies wrote under one name.
        both = "\n\n".join(sorted(filter(None, [ours.text, theirs.text])))
        theirs = theirs.model_copy(update={"text": both, "version": ours.version + 1})
    store.set_cell_comment(key, attempt, theirs)
    return theirs.text != (ours.text if ours else "")


def _owner(student: Student, known: dict[str, Student], store: Store) -> Student:
    """Our student for one of theirs, added if need be. A key alone may be a namesake's."""
    if (ours := known.get(student.key)) and _is_same(ours, student):
        return ours
    alike = [s for s in known.values() if s.stem == student.stem and _is_same(s, student)]
    if len(alike) == 1:
        return alike[0]
    added = student.model_copy(update={"key": new_key(student.stem, known)})
    known[added.key] = added
    store.keep_students([added])
    return added


def _is_same(one: Student, other: Student) -> bool:
    if one.sender and other.sender:
        return one.sender.account == other.sender.account
    if one.people and other.people and is_same_person(one.people[0], other.people[0]):
        return True
    shares_prose = not set(one.traces.prose).isdisjoint(other.traces.prose)
    if shares_prose or one.traces == other.traces != Traces():
        return True
    return one.origin == other.origin or not (one.origin and other.origin)


def _ticks(mark: HandMark) -> object:
    """A mark's ticks, for comparing. Added items are a set, since each copy has its own order."""
    return mark.ticks, {(item.text, item.points) for item in mark.added_ticks}


def _combined(ours: HandMark | None, theirs: HandMark, cleared: list[str]) -> HandMark | None:
    marks = [mark for top in filter(None, [ours, theirs]) for mark in (top, *top.rivals)]
    replaced = {id for mark in marks for id in mark.replaces}.union(cleared)
    current = {m.id: m.model_copy(update={"rivals": []}) for m in marks if m.id not in replaced}
    if not current:
        return None
    first, *others = current.values()
    rivals = []
    # A mark that was replaced has handed on those of the student's other work already.
    beside = {m.digest: m for top in (*others, first) for m in top.for_other_work}
    beside.pop(first.digest, None)
    for mark in others:
        if (mark.score, mark.digest) != (first.score, first.digest) or (
            mark.ticked and first.ticked and _ticks(mark) != _ticks(first)
        ):
            rivals.append(mark)
            continue
        agreed = {
            "comment": "\n\n".join(dict.fromkeys(filter(None, [first.comment, mark.comment]))),
            "marker": ", ".join(dict.fromkeys(filter(None, [first.marker, mark.marker]))),
            "ticks": first.ticks or mark.ticks,
            "added_ticks": first.added_ticks or mark.added_ticks,
            "replaces": [*first.lineage, *mark.lineage],
        }
        first = first.model_copy(update=agreed)
    return first.model_copy(update={"rivals": rivals, "for_other_work": list(beside.values())})
