"""Gather, from a run and from the notebook's code, the plain evidence that marks are made from."""

import ast
import re
from collections.abc import Sequence

from ..core.answers import LONGEST_TEXT, Plain, is_missing, unnamed
from ..core.errors import Undecided, closest
from ..core.limits import Limits
from ..core.marking.deadline import deadline
from ..core.marking.evidence import CodeFacts, Evidence, Rival
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.python_code import parse_cell
from ..core.spec.model import Part
from ..core.text import code
from ..running.run import CellError, Run
from ..submissions.code import Code, Statement
from ..submissions.code_rules import breach
from ..submissions.method import method_digest
from .failures import failure_behind

_LIKELY_MISSPELLING = 0.8  # `caribou_total` for `caribou_totals`, and not `caribou_lambda`
_FEWEST_NUMBERS = 3  # in a calculation that rests on nothing given; `1 + 0.2` is none


def gather(
    keys: Sequence[Key], run: Run, notebook: Code, is_handout: bool, limits: Limits
) -> dict[str, Evidence]:
    """`is_handout` is whether the notebook began with a placeholder for each answer."""
    parts = [part for key in keys for part in key.parts.values() if not part.tests]
    try:
        with deadline(limits.answer_seconds):
            reader = _Reader(keys, run, notebook, is_handout)
            found = {part.name: (reader.facts(part), reader.stray(part)) for part in parts}
    except Undecided:
        unread = CodeFacts(failure="The notebook's code is too long to be searched in time.")
        found = {part.name: (unread, None) for part in parts}
    return {
        name: Evidence(
            run.answers.get(name),
            run.steps.get(name),
            _rivals(name, [part.name for part in parts[place + 1 :]], run),
            stray,
            code=facts,
        )
        for place, (name, (facts, stray)) in enumerate(found.items())
    }


def _rivals(name: str, later: list[str], run: Run) -> tuple[Rival, ...]:
    def was_used(start: tuple[int, int]) -> bool:
        return any(start < run.steps.get(other, start) < run.steps[name] for other in later)

    others = run.others.get(name, [])
    return tuple(Rival(r.plain, r.step, r.is_fresh, was_used(r.step)) for r in others)


class _Reader:
    def __init__(self, keys: Sequence[Key], run: Run, notebook: Code, is_handout: bool) -> None:
        self.run, self.notebook, self.is_handout = run, notebook, is_handout
        self.answers = {part.name for key in keys for part in key.exercise.parts}
        self.given = {name for key in keys for name in (*key.given, *key.exercise.domains)}
        self.supplied = self.answers | self.given
        self.missing = [n for key in keys for n in key.parts if is_missing(run.answers.get(n))]

    def facts(self, part: Part) -> CodeFacts:
        name, run, notebook = part.name, self.run, self.notebook
        last_cell = run.steps[name][0] if name in run.steps else None
        near = notebook.behind(name, self.supplied, last_cell)
        used = {word for statement in near for word in statement.uses} - {name}
        uses = {word for s in notebook.behind(name, (), last_cell) for word in s.uses} - {name}
        numbers = sum(statement.numbers for statement in near)
        has_inputs = numbers >= _FEWEST_NUMBERS or bool(part.trials)
        is_calculated = has_inputs and any(statement.calculates for statement in near)
        functions = (statement for statement in near if statement.is_function)
        found = breach(notebook, name, part.forbid, self.answers) if part.forbid else None
        stray_work, why_missing = self._work_without_a_value(part)
        return CodeFacts(
            is_computed=is_calculated or not used.isdisjoint(self.supplied),
            uses=frozenset(uses & self.answers),
            helpers=frozenset(f"{n} {s.cell}" for s in functions for n in s.assigns - {name}),
            is_hedged=any(statement.is_hedged for statement in notebook.assigning(name)[-1:]),
            breach=found or "",
            failure=failure_behind(name, run, notebook),
            stray_work=stray_work,
            why_missing=why_missing,
            method=self._method(part) if any(decision.code for decision in part.decisions) else "",
        )

    def _method(self, part: Part) -> str:
        return method_digest(self.notebook, part.name, self.supplied)

    def _work_without_a_value(self, part: Part) -> tuple[str, str]:
        """What the instructor should look at, and what the student is told."""
        name, own = part.name, self.notebook.answering(part.name)
        if name not in self.missing:
            return "", ""
        if unnamed(name) in self.run.answers:
            return "It has no value, but the notebook draws a figure that no answer holds.", ""
        near = closest(name, set(self.run.names) - self.answers - self.given, _LIKELY_MISSPELLING)
        if near and closest(near, self.missing) == name:
            told = f"Your notebook defines {code(near)}: did you mean `{name}`?"
            return f"It has no value, but the notebook defines {code(near)}.", told
        for error in (e for e in self.run.errors if any(s.cell == e.cell for s in own)):
            told = f"Its cell raised {error.summary}."
            if self._failed_for_the_student(name, error):
                return "", told
            return f"There is work for it in code cell {error.cell + 1}. {told}", told
        told = "It returns nothing: end it with `return`." if part.trials and own else ""
        if not self.is_handout:
            return "", told
        if not self.notebook.assigning(name):
            return "Its placeholder is gone, so the answer may be there under another name.", told
        cells = [statement.cell + 1 for statement in self._work_beside(part)]
        return f"There is work for it in code cell {cells[0]}, but no value." if cells else "", told

    def _failed_for_the_student(self, name: str, error: CellError) -> bool:
        """Its own calculation raises, and the saved notebook shows that the student saw it do so.

        Typed values with a slip in their punctuation are not that, nor is a cell that stops on a
        line which the answer does not need.
        """
        needed = self.notebook.behind(name)
        is_typed_out = any(s.numbers >= 2 * _FEWEST_NUMBERS for s in self.notebook.answering(name))
        is_its_own = any(s.cell == error.cell and s.uses and s.holds(error.line) for s in needed)
        was_seen = error.type in self.notebook.cells[error.cell].saved_errors
        return is_its_own and was_seen and not is_typed_out

    def _work_beside(self, part: Part) -> list[Statement]:
        """What the student wrote in its cells, other than the copy of another blank."""
        starter = parse_cell(part.starter)
        handed_out = {ast.dump(node) for node in starter.body} if starter else set()
        cells = {statement.cell for statement in self.notebook.assigning(part.name)}
        return [
            s
            for s in self.notebook.statements
            if s.cell in cells
            and not (s.is_placeholder or "grader" in s.uses)
            and (part.name in s.assigns or s.assigns.isdisjoint(self.answers))
            and not (s.node and ast.dump(s.node) in handed_out)
            and not (isinstance(s.node, ast.Assign) and ast.unparse(s.node.value) in self.answers)
        ]

    def stray(self, part: Part) -> tuple[str, Plain] | None:
        """What follows `name =` in a cell that raised, or `name ==`; or else what is only shown."""
        if part.name not in self.missing:
            return None
        if figure := self.run.answers.get(unnamed(part.name)):
            return "unnamed", figure
        failed = {error.cell for error in self.run.errors}
        line = re.compile(rf"(?m)^{part.name} *(==?)([^#\n]*)")
        texts = {
            rest.strip(" ;\r\"'“”‘’")
            for cell, source in enumerate(self.notebook.sources)
            for sign, rest in line.findall(source)
            if sign == "==" or cell in failed
        } - {"", "..."}
        if len(texts) == 1 and self._stands_alone(text := texts.pop(), part):
            return "caret" if "^" in text else "mistyped", text
        return ("unassigned", self.run.shown[part.name]) if part.name in self.run.shown else None

    def _stands_alone(self, text: str, part: Part) -> bool:
        """It is one whole line, and has none of the student's variables, whose values it hides."""
        is_open = sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))
        if is_open or text.endswith(tuple(",\\+-*/")) or len(text) > LONGEST_TEXT:
            return False
        is_symbolic = KINDS[part.kind].form(part) == "symbolic"
        return is_symbolic or self.notebook.own_names.isdisjoint(re.findall(r"\w+", text))
