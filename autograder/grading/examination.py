"""Plan the exam of one notebook, and turn its outcomes into evidence."""

import dataclasses
import operator
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ..core.answers import Plain
from ..core.marking.assignment import Assignment, as_bytes
from ..core.marking.evidence import CodeFacts, Evidence
from ..core.marking.kinds.tested import as_plain
from ..core.marking.marks import Mark
from ..core.marking.rules import follow_share, is_on
from ..core.spec.model import Part
from ..running.exam import Exam, Outcome, Sitting
from ..running.job import Work
from ..running.run import Run
from ..submissions.code import Code
from ..submissions.code_rules import breach
from ..submissions.names import bound_by
from .failures import may_have_worked
from .placing import Placed

_AT_THE_END = " at the end"


class Examination:
    def __init__(self, assignment: Assignment, placed: Placed, work: Work, run: Run) -> None:
        self._assignment, self._placed, self._run = assignment, placed, run
        self._parts = [(e.name, part) for e, part in assignment.parts() if part.tests]
        layout = assignment.source or {}
        # Otter runs every test again after the last cell, so a correction further down counts.
        self._tries_at_the_end = layout.get("tool") == "otter"
        self._solutions: dict[str, list[str]] = {}
        for cell in layout.get("cells", []):
            if cell["is_code"] and cell["role"] == "solution":
                self._solutions.setdefault(cell["question"], []).append(cell["text"])
        given, private = assignment.solutions.files, as_bytes(layout.get("private_files", {}))
        self._files, hidden = (
            {f"{work.folder}/{name}".removeprefix("./"): data for name, data in files.items()}
            for files in ({**given, **private}, private)
        )
        is_beside = any(test.beside for _, part in self._parts for test in part.tests)
        self.work = dataclasses.replace(work, files={**work.files, **hidden}) if is_beside else work

    def exam(self, solved: Collection[str] = ()) -> Exam | None:
        """After each of the `solved` questions, the instructor's code for it is run."""
        stands = self._placed.stands
        sittings = [
            Sitting(f"{part.name} {number}", stands[part.name], question, vars(test))
            for question, part in self._parts
            for number, test in enumerate(part.tests)
        ]
        last_cell = len(self._placed.sources) - 1
        for question, part in self._parts if self._tries_at_the_end and not solved else ():
            first = tuple(f"{part.name} {number}" for number in range(len(part.tests)))
            if stands[part.name] < last_cell and part.name not in self._placed.untouched:
                sittings += [
                    Sitting(name + _AT_THE_END, last_cell, question, vars(test), (), first)
                    for name, test in zip(first, part.tests, strict=True)
                ]
        for exercise in (e for e in self._assignment.exercises if e.name in solved):
            names = [part.name for part in exercise.parts]
            own = [cell for name in names for cell in self._placed.own_cells.get(name, [])]
            last = max([0, *own, *(stands[name] for name in names if name in stands)])
            cells = tuple(self._solutions[exercise.name])
            sittings.append(Sitting(f"{exercise.name} solved", last, exercise.name, cells=cells))
        sittings.sort(key=lambda sitting: sitting.cell)
        return Exam(sittings, self._files, sorted(self._run.lost)) if sittings else None

    def evidence(self, outcomes: Mapping[str, Outcome]) -> dict[str, Evidence]:
        found, notebook = {}, Code(self._placed.notebook)
        for _, part in self._parts:
            plain = _plain(part, outcomes)
            is_blank = part.name in self._placed.untouched
            # A source's stub keeps what it earns in its own tool, and `validate` warns of that.
            earns = self._assignment.source and any(result["share"] for result in plain["tests"])
            if is_blank and not earns:
                found[part.name] = Evidence(code=CodeFacts(why_missing="It is not attempted."))
                continue
            names = sorted({name for test in part.tests for name in test.reads})
            breaches = (breach(notebook, n, part.forbid, set(names)) for n in names if part.forbid)
            facts = CodeFacts(
                is_computed=not is_blank,
                breach=next(filter(None, breaches), ""),
                failure=self._failure(part, notebook),
            )
            found[part.name] = Evidence(plain, (self._placed.stands[part.name], 0), code=facts)
        return found

    def _failure(self, part: Part, notebook: Code) -> str:
        """How one of its own cells, or of those that belong to no question, failed only here."""
        own = self._placed.own_cells
        others = {cell for cells in own.values() for cell in cells} - set(own[part.name])
        needed = set(range(self._placed.stands[part.name] + 1)) - others
        for cell in sorted(needed & self._run.lost.keys()):
            return f"Code cell {cell + 1} {self._run.lost[cell]}."
        for error in self._run.errors:
            if error.cell in needed and may_have_worked(error, notebook):
                return f"Code cell {error.cell + 1} raised {error.summary}."
        return ""

    def to_be_solved(self, marks: Sequence[Mark]) -> list[str]:
        """The questions that were tried and failed, if a later one may have suffered from that."""
        if not self._solutions:
            return []
        owners = [exercise.name for exercise, _ in self._assignment.parts()]
        failed = [(q, m) for q, m in zip(owners, marks, strict=True) if m.is_at_fault]
        tried = [
            (q, m) for q, m in failed if m.is_carried and m.part.name not in self._placed.untouched
        ]
        hopeful = [
            q for q, m in tried if m.part.tests and follow_share(m.part) and is_on("replay", m.part)
        ]
        earlier = owners[: owners.index(hopeful[-1])] if hopeful else []
        return list(dict.fromkeys(q for q, _ in tried if q in earlier and q in self._solutions))

    def replayed(self, outcomes: Mapping[str, Outcome], solved: Sequence[str]) -> dict[str, Plain]:
        """Of the parts after a solved question; but of none whose own names that one assigns."""
        found: dict[str, Plain] = {}
        put_in: set[str] | None = None
        for exercise in self._assignment.exercises:
            own = {n for cell in self._solutions.get(exercise.name, []) for n in bound_by(cell)}
            for part in (part for part in exercise.parts if part.tests and put_in is not None):
                tested = own.intersection(name for test in part.tests for name in test.reads)
                if tested - (put_in or set()):
                    found[part.name] = _plain(part, outcomes)
            if exercise.name in solved:
                put_in = (put_in or set()) | own
        return found


def _plain(part: Part, outcomes: Mapping[str, Outcome]) -> Any:
    """Of the tests where they stand; or at the end, if they earn more there."""
    names = [f"{part.name} {number}" for number in range(len(part.tests))]
    tries: list[Any] = [
        as_plain(part, [outcomes.get(name + when, {}) for name in names])
        for when in ("", _AT_THE_END)
    ]
    weights = [test.points or 1e-9 for test in part.tests]
    return max(
        tries,
        key=lambda plain: sum(map(operator.mul, weights, (r["share"] for r in plain["tests"]))),
    )
