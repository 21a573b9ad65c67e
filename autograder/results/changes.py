"""Whose score a regrade changes, and why."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..core.marking.assignment import Assignment
from ..core.spec.model import Part
from ..core.text import listed
from ..identity.register import Register, Settlement
from .record import PartResult, SubmissionResult
from .store import Store


def changes(
    store: Store, register: Register, settled: Settlement, causes: dict[str, str]
) -> list[str]:
    """While `store` is revised: a line for each student whose score, name or owner has changed.

    `register` is as it was before, and `causes` are the `edits` of the specs.
    """
    before = {student.key: student for student in register.students}
    labels = {student.key: student.label for student in settled.students}
    lines = [f"{s.label}: its file is gone." for s in settled.dropped]
    lines += [
        f"{labels[new]}: takes the place of {before[old].label}."
        for old, new in settled.merged.items()
    ]
    for student in settled.students:
        was = before.get(student.key, student)
        if was.label != student.label:
            lines.append(f"{student.label}: was called {was.label}.")
        owners = [listed([p.label for p in s.people]) or "nobody" for s in (was, student)]
        if was.people and owners[0] != owners[1]:
            lines.append("{}: was matched to {}, and now to {}.".format(student.label, *owners))
    return sorted([*lines, *score_changes(store, causes)])


def score_changes(store: Store, causes: dict[str, str]) -> list[str]:
    lines = []
    for old, new in store.differences():
        if old is None:
            lines.append(f"{new.student}: new.")
        elif (old.score, old.max_score) != (new.score, new.max_score):
            reasons = " ".join(_reasons(old, new, causes))
            lines.append(f"{new.student}: {_score(old)} → {_score(new)}. {reasons}".strip())
        was_stale = {part.name for part in old.parts if part.stale} if old else set()
        if stale := [part.name for part in new.parts if part.stale and part.name not in was_stale]:
            lines.append(f"{new.student}: the hand mark for {listed(stale)} needs another look.")
    return lines


def note_merge(
    store: Store, before: Mapping[str, float | None], copies: Sequence[Path]
) -> list[str]:
    """Put into the history whose scores differ from `before`, which holds them by key."""
    with store.transaction(writes=True):
        changed = (r for r in store.results() if before.get(r.key, r.score) != r.score)
        lines = [f"{r.student}: {before[r.key] or 0:g} → {_score(r)}, by hand." for r in changed]
        store.keep_changes(f"merge {' '.join(copy.name for copy in copies)}", lines)
    return lines


def _score(result: SubmissionResult) -> str:
    return result.status if result.score is None else f"{result.score:g}/{result.max_score:g}"


def _rules(part: Part) -> dict[str, object]:
    return {**part.marking_keys(), "rubric": part.rubric, "mistakes": sorted(part.mistakes)}


def edits(earlier: Assignment, now: Assignment) -> dict[str, str]:
    """For each part whose marking may differ between the two, what was changed."""
    before = {part.name: _rules(part) for _, part in earlier.parts()}
    solved_alike = earlier.solutions.sources == now.solutions.sources
    causes = dict.fromkeys(before.keys() - {p.name for _, p in now.parts()}, "it was removed")
    for _, part in now.parts():
        if part.name not in before:
            causes[part.name] = "it is new"
            continue
        rules = _rules(part)
        edited = [
            _named(k, old, rules[k]) for k, old in before[part.name].items() if old != rules[k]
        ]
        if edited:
            causes[part.name] = f"its {listed(edited)} changed"
        elif not solved_alike:
            causes[part.name] = "a solution changed"
    return causes


def _named(key: str, old: object, new: object) -> str:
    if not (key in ("credit", "rules") and isinstance(old, dict) and isinstance(new, dict)):
        return key
    return f"{key} for {listed([name for name in old | new if old.get(name) != new.get(name)])}"


def _reasons(old: SubmissionResult, new: SubmissionResult, causes: dict[str, str]) -> Iterator[str]:
    if old.attempt != new.attempt:
        yield f"Attempt {next(a.number for a in new.attempts if a.counts)} counts now."
    if not old.parts or not new.parts:
        return
    before = {part.name: part for part in old.parts}
    for part in new.parts:
        if (was := before.pop(part.name, None)) is None:
            yield f"{part.name} is a new part."
        elif (was.score, was.max_score, was.bonus) != (part.score, part.max_score, part.bonus):
            is_same = was.digest == part.digest or old.traces.cells == new.traces.cells != ""
            cause = causes.get(part.name, "") if is_same else "the answer changed"
            if is_same and old.engine != new.engine:
                rules = f"the marking rules changed, with version {new.engine}"
                cause = f"{rules}, and {cause}" if cause else rules
            if was.adjusted != part.adjusted:
                cause = "it was adjusted" if part.adjusted else "its adjustment was undone"
            cause = cause or "an earlier part or the data changed"
            yield f"{part.name}: {_mark(was)} → {_mark(part)} ({cause})."
    yield from (f"{name} was removed." for name in before)
    percents = [result.late.percent if result.late else 0 for result in (old, new)]
    if percents[0] != percents[1]:
        yield "The late penalty went from {:g}% to {:g}%.".format(*percents)


def _mark(part: PartResult) -> str:
    return part.status if part.score is None else f"{part.score:g}"
