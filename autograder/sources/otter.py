"""Read a source notebook in Otter's markup, today's or the older."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core.errors import UsageError
from ..course.notices import warn
from ..submissions.names import statements
from .header import Header
from .model import Question, Source, SourceCell, SourcePart
from .otter_blocks import QuestionBlock, grouped
from .otter_cells import Cell, cells_of, unfenced
from .otter_checks import as_file, public_tests
from .otter_config import Config
from .otter_handout import Handout, check_call
from .otter_lines import versions, with_seed, without_ignored
from .otter_older import is_older, modernised
from .otter_questions import header_of, parts_of, python_name
from .otter_tests import TestCell, read_test

ANSWER_PLACEHOLDER = "_Type your answer here, replacing this text._"
# In any type of cell and any spacing, so that a slip in the markup gets its own error.
_SIGN = re.compile(r"^[ \t]*#[ \t]*(BEGIN[ \t]+QUESTION|ASSIGNMENT[ \t]+CONFIG)\s*$", re.I | re.M)


def is_otter(notebook: dict[str, Any]) -> bool:
    cells = cells_of("", notebook)
    return is_older(cells) or any(
        _SIGN.search(cell.text) or cell.boundary == ("begin", "question") for cell in cells
    )


def read_otter(path: Path, notebook: dict[str, Any]) -> Source:
    written = cells_of(str(path), notebook)
    cells = [piece for cell in written for piece in unfenced(cell) if not piece.is_ignored]
    if older := is_older(cells):
        cells = list(modernised(cells))
    config = Config.read(path, [cell for cell in cells if cell.is_config], older)
    reader = _Reader(config)
    reader.handout.begin()
    for item in grouped([cell for cell in cells if not cell.is_config]):
        if isinstance(item, Cell):
            reader.add_cell(item)
        else:
            reader.add_question(item)
    reader.handout.end(len(written))
    if not reader.questions:
        raise UsageError(f"{path} has no question to mark. Give one tests, or 'manual: true'.")
    files = config.files("files")
    if config.has_test_files:
        files |= {f"tests/{label}.py": as_file(tests) for label, tests in reader.checks.items()}
    metadata = notebook.get("metadata")
    return Source(
        name=path.stem,
        tool="otter",
        title=config.header.text("title") or _first_heading(reader.handout.cells) or path.stem,
        cells=reader.handout.cells,
        questions=reader.questions,
        handout=reader.handout.notebook(
            metadata if isinstance(metadata, dict) else {}, reader.checks
        ),
        files=files,
        private_files=config.files("autograder_files"),
        seed=config.seed,
        seed_variable=config.seed_variable,
    )


class _Reader:
    def __init__(self, config: Config) -> None:
        self.handout = Handout(config)
        self.questions: list[Question] = []
        self.checks: dict[str, Any] = {}  # the public tests, by the question's label
        self._config = config
        self._labels: set[str] = set()
        self._names: set[str] = set()

    def add_cell(self, cell: Cell, block: str = "", question: str = "", part: str = "") -> None:
        """Add a cell to the handout. Unlike Otter, this hides a marked solution in any cell."""
        is_answer = block in ("prompt", "solution")
        handed_out: str | None
        if cell.is_code:
            text, handed_out, has_solution = self._code(cell)
            is_answer = is_answer or has_solution
        else:
            text = handed_out = without_ignored(cell)
            if block == "solution" and "otter_include" not in cell.tags:
                handed_out = None
            elif is_answer:
                text = ""  # It is where the student writes, and no part of the model answer.
        found = SourceCell(cell.number, cell.is_code, "given", text, handed_out, question)
        found = replace(found, role="solution", part=part) if is_answer else found
        self.handout.add(found, cell, is_fixed=block == "question" and not is_answer)

    def _code(self, cell: Cell) -> tuple[str, str, bool]:
        config, code = self._config, versions(cell)
        if code.has_seed and config.seed is None:
            raise cell.fault(
                "'# SEED' needs a seed for grading. Add 'generate: {seed: 42}', with this line's "
                "number in place of 42, to the assignment's config."
            )
        handed_out = code.handed_out
        if config.seed_variable and config.student_seed is not None:
            handed_out = with_seed(handed_out, config.seed_variable, config.student_seed)
        return code.solved, handed_out, code.has_solution

    def add_question(self, block: QuestionBlock) -> None:
        header = header_of(block)
        if (label := header.text("name")) in self._labels:
            raise header.fault(f"an earlier question is named '{label}' too. Rename one.")
        self._labels.add(label)
        name = python_name(label, self._names)
        tests = [read_test(cell, self._config.is_doctest) for cell in block.tests]
        parts = parts_of(block, header, tests, name, self._config.is_older)
        for part in parts:
            if part.name != name and part.name in self._names:
                raise header.fault(
                    f"an earlier question has the name or the answer '{part.name}'. Rename one."
                )
            self._names.add(part.name)
        if is_exported := header.flag("manual") or header.flag("export"):
            self.handout.delimit(opens=True)
        self._add_body(block, name if parts else "", parts)
        written = [versions(cell) for cell in block.within("solution") if cell.is_code]
        if not any(c.has_solution for c in written) and any(_does_work(c.solved) for c in written):
            warn(
                f"{block.opening.where}: the solution of '{label}' is handed out as it is. To hide "
                "a line, end it with '# SOLUTION'."
            )
        if tests:
            self._add_tests(block, header, tests, name, parts[0])
        if is_exported:
            self.handout.delimit(opens=False)
        if parts:
            prose = [without_ignored(c) for c in block.within("question") if c.type == "markdown"]
            self.questions.append(Question(name, label, "\n\n".join(prose), parts))

    def _add_body(self, block: QuestionBlock, name: str, parts: list[SourcePart]) -> None:
        by_hand = next((part.name for part in parts if is_by_hand(part)), "")
        written = [cell for cell in block.within("solution") if not cell.is_code]
        needs_place = bool(by_hand and not block.within("prompt")) and (
            bool(written) or not block.within("solution")
        )
        prose = [cell for cell in block.within("question") if cell.type == "markdown"]
        shows_points = self._config.header.flag("show_question_points") and parts and prose
        for inside, cell in block.cells:
            if shows_points and cell is prose[-1]:
                points = sum(part.points for part in parts)
                cell = replace(cell, text=f"{cell.text}\n\n_Points:_ {points:g}")
            if inside == "solution" and needs_place:
                needs_place = False
                is_model = not cell.is_code and "otter_include" not in cell.tags
                self._add_place(cell, without_ignored(cell) if is_model else "", name, by_hand)
                if is_model:
                    continue
            self.add_cell(cell, inside, name, by_hand)
        if needs_place:
            self._add_place(block.opening, "", name, by_hand)

    def _add_place(self, cell: Cell, model_answer: str, question: str, part: str) -> None:
        """Add a cell for a written answer, which the source has none for."""
        place = SourceCell(cell.number, False, "solution", model_answer, ANSWER_PLACEHOLDER)
        self.handout.add(replace(place, question=question, part=part))

    def _add_tests(
        self,
        block: QuestionBlock,
        header: Header,
        tests: list[TestCell],
        name: str,
        part: SourcePart,
    ) -> None:
        """Add a question's tests and its check cell at its end, where Otter runs them."""
        for test, code_test in zip(tests, part.tests, strict=True):
            cell = SourceCell(test.cell.number, True, "test", code_test.code, None, name, part.name)
            self.handout.add(cell)
        self.checks[part.label] = public_tests(part, tests, self._config.is_doctest)
        is_useful = (
            any(test.public for test in part.tests)
            or block.within("prompt")
            or (self._config.is_older and block.within("solution"))
        )
        if is_useful and header.flag("check_cell", True):
            call = check_call(part.label)
            check = SourceCell(tests[-1].cell.number, True, "test", "", call, name, part.name)
            self.handout.add(check, is_fixed=True)
        else:
            self.handout.check_after_last_cell(part.label)


def _does_work(code: str) -> bool:
    """Whether the code is more than a place for the student to write in."""
    return bool(statements(code)) and "..." not in code


def is_by_hand(part: SourcePart) -> bool:
    return not part.tests and part.header.get("kind", "written") == "written"


def _first_heading(cells: list[SourceCell]) -> str:
    prose = "\n".join(cell.text for cell in cells if not cell.is_code and cell.role == "given")
    match = re.search(r"^#{1,2} +(.+?)[ #]*$", prose, re.MULTILINE)
    return match[1] if match else ""
