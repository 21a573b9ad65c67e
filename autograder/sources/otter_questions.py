"""What a question's header and tests say about its mark."""

import ast
import keyword
import math
import re
from dataclasses import fields

from ..core.spec.model import Part, RubricItem
from ..course.reading import read_model
from .header import Header
from .header_statements import parsed
from .model import SourcePart
from .otter_blocks import QuestionBlock
from .otter_lines import versions
from .otter_tests import TestCell, as_points, points_of

_OTTER_KEYS = {"name", "manual", "points", "check_cell", "export", "all_or_nothing", "format"}
_OTTER_KEYS.add("check")  # Sources in use have it for `check_cell`, and Otter ignores it.
# A notebook gives these in other ways: by its cells, or not at all.
_NOT_IN_A_HEADER = {"prompt", "starter", "tests", "all_tests", "decisions"}
_SPEC_KEYS = {key.name for key in fields(Part)} - _OTTER_KEYS - _NOT_IN_A_HEADER - {"rubric"}
_SPEC_KEYS |= {"vary", "answer"}


def header_of(block: QuestionBlock) -> Header:
    header = block.opening.header()
    header.allow_only(_OTTER_KEYS | _SPEC_KEYS | {"rubric"})
    if not (label := header.text("name")):
        raise header.fault("this question has no name. Add a line such as 'name: q1'.")
    if re.search(r"[/\\\n]", label):
        raise header.fault(f"'{label}' cannot name a file of tests. Use letters and digits.")
    return header


def python_name(label: str, taken: set[str]) -> str:
    """A Python name for the label that is not in `taken`, to which it is added."""
    name = re.sub(r"\W", "_", label, flags=re.ASCII)
    name = name if name.isidentifier() and not keyword.iskeyword(name) else f"q{name}"
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def parts_of(
    block: QuestionBlock, header: Header, tests: list[TestCell], name: str, is_older: bool
) -> list[SourcePart]:
    """No part for a question that nothing marks, and two for one that tests and a person do."""
    label, stated = header.text("name"), header.data.get("points")
    keys = {key: value for key, value in header.data.items() if key in _SPEC_KEYS}
    rubric = _rubric(header)
    is_manual = header.flag("manual") or bool(rubric) or keys.get("kind") == "written"
    by_rubric = sum(item.points for item in rubric)
    if keys.get("kind") not in (None, "written", "code"):
        if tests or is_manual:
            other = "tests" if tests else "marking by hand"
            raise header.fault(f"a question has a 'kind' or {other}, not both. Remove one.")
        points = 1.0 if stated is None else as_points(stated, header)
        return [SourcePart(_answer_variable(block, header), label, points, header=keys)]
    if tests:
        shares = points_of(tests, header)
        code_tests = [
            test.as_code_test(f"{label} - {place}", share)
            for place, (test, share) in enumerate(zip(tests, shares, strict=True), 1)
        ]
        total, is_all = round(math.fsum(shares), 9), header.flag("all_or_nothing")
        tested = SourcePart(name, label, total, code_tests, is_all, header=keys)
        by_hand = SourcePart(f"{name}_by_hand", f"{label} (by hand)", by_rubric, rubric=rubric)
        return [tested, by_hand] if is_manual else [tested]
    if keys and not is_manual:
        raise header.fault(
            f"'{next(iter(keys))}' has nothing to apply to. Add tests, or a 'kind' such as "
            "'kind: number'."
        )
    if not (is_manual or stated):
        return []
    usual = by_rubric or (1.0 if is_older else 0.0)  # as each version of Otter counts it
    points = usual if stated is None else as_points(stated, header)
    if rubric and not math.isclose(by_rubric, points):
        raise header.fault(
            f"the rubric adds up to {by_rubric:g} but 'points' is {points:g}. Make them equal."
        )
    return [SourcePart(name, label, points, rubric=rubric, header=keys)]


def _rubric(header: Header) -> list[RubricItem]:
    items = header.data.get("rubric") or []
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise header.fault("write 'rubric' as a list of items such as {points: 1, text: ...}.")
    return [read_model(Header(header.where, item), RubricItem) for item in items]


def _answer_variable(block: QuestionBlock, header: Header) -> str:
    cells = [versions(cell) for cell in block.within("solution") if cell.is_code]
    if not any(cell.has_solution for cell in cells):
        raise header.fault(
            "this question has no solution to hide. In its SOLUTION block, end the answer's line "
            "with '# SOLUTION'."
        )
    if name := header.text("answer"):
        return name
    helpers = {*header.section("mistakes").data, header.text("accept")}
    names = [name for cell in cells for name in _assigned(cell.solved) if name not in helpers]
    if not names:
        raise header.fault(
            "it is not clear which variable holds the answer. Add a line such as 'answer: total'."
        )
    return names[-1]


def _assigned(code: str) -> list[str]:
    names = []
    for statement in parsed(code):
        if isinstance(statement, ast.FunctionDef):
            names.append(statement.name)
        elif isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign):
            target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
            if isinstance(target, ast.Name):
                names.append(target.id)
            elif isinstance(target, ast.Tuple):
                names.clear()  # Any of several may be the answer.
    return names
