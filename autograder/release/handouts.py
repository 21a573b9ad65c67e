"""The handout, and the solution notebook: the same sheet with its answers worked."""

import base64
import json

from .. import markers
from ..core.answers.gallery import DEMONSTRATION
from ..core.marking.assignment import Assignment
from ..core.marking.comparing.tolerance import precision
from ..core.marking.key import Key
from ..core.marking.kinds import KINDS
from ..core.marking.typed_id import ID_VARIABLE
from ..core.spec.model import Exercise, Part
from ..core.text import count
from ..core.values import flatten
from .boilerplate import template
from .checker_copy import checker_copy, libraries_of_checks
from .given_cells import given_cell, numbers_cell
from .notebook_text import FOLDED, Cell, as_text, new_cell
from .signatures import parameter_list, public_defaults
from .worked import Worked

_HOW_TO = """\
## How to work

- Run the setup cell first. It is folded away, just below, and imports NumPy as `np`, SymPy as
  `sp` and Matplotlib's pyplot as `plt`.
- Put each answer in the variable that the question names, in place of `...`. Add any cells
  that you need. Lists, NumPy arrays and SymPy objects are all accepted.
- Keep full precision while you calculate. If you slip early on, later parts that are worked
  correctly from your own answer still earn credit.
- A number is marked by its value, not by counting its digits. The digits asked for are always
  enough, and fewer cost nothing if the value is close enough (for four digits, usually 0.1%).
{plots}{boxes}- Run the check cell after each exercise. If you correct an answer further down, the
  correction counts; work out again whatever rests on it. {checks}
"""
_PLOTS = (
    "- A plot gets its marks for its data and its scale. Labels are for your reader, and count "
    "only if your instructor marks the plot again by hand.\n"
)
_BOXES = (
    "- Write a text answer in its box: double-click the box, and type in place of the line in "
    "italics.\n"
)
_FORM_ONLY = (
    "A check shows how each answer is read, finds those that are missing or have the wrong form, "
    "and tries eigenvalues and eigenvectors on your own matrix. "
    "**It does not know the right values,** unless your course has a server and you connect to it."
)
_PRACTICE = "**This is a practice sheet: it contains the key,** so the checks give marks and hints."
_YOUR_ID = (
    "**You have your own numbers.** Type your student id between the quotes below, and run the "
    "next three cells. If you correct the id later, run the whole notebook again."
)
_FINISH = """\
## Before you submit

Choose **Restart and run all**, because grading runs your cells from top to bottom. Read what
the last check says, save the notebook, and submit the `.ipynb` file."""

_LIBRARIES = """
    if False:  # JupyterLite loads only the libraries that a cell names.
        import {}"""
_TYPESET = """
    typesetting = importlib.import_module("{0}.checks.typesetting")
    typesetting.typeset_arrays(get_ipython())
    mended = importlib.import_module("{0}.marking.latex").with_clear_powers
    formatter = get_ipython().display_formatter.formatters["text/latex"]
    for kind in (sp.Basic, sp.MatrixBase):
        formatter.for_type(kind, lambda value: mended(value._repr_latex_()))"""


def asked_for(key: Key, part: Part) -> str:
    """The form and the precision of an answer, as a handout states them."""
    kind = KINDS[part.kind]
    if part.any_shape and not part.trials:
        items = f" ({', '.join(part.items)})" if part.items else ""
        digits = f", {precision(part)}" if kind.form(part) == "numeric" else ""
        return f"any {part.kind}{items} that does what is asked{digits}"
    expects = kind.expects(part, key.right(part))
    given = [leaf for leaf in flatten(list(key.given.values())) if isinstance(leaf, int | float)]
    if not part.exact and kind.is_copied(key.right(part), given):
        return expects.removesuffix(f", {precision(part)}")
    return expects


class _Sheet:
    def __init__(self, assignment: Assignment, worked: Worked | None, practice: bool) -> None:
        self.assignment, self.worked, self.practice = assignment, worked, practice
        self.cells: list[Cell] = []

    def text(self, *paragraphs: str) -> None:
        source = "\n\n".join(paragraph.strip() for paragraph in paragraphs if paragraph)
        self.cells.append(new_cell(source, False, f"cell-{len(self.cells)}"))

    def code(self, *blocks: str) -> None:
        if source := "\n\n".join(filter(None, blocks)):
            self.cells.append(new_cell(source, True, f"cell-{len(self.cells)}"))

    def build(self) -> str:
        assignment = self.assignment
        parts = [part for _, part in assignment.parts() if not part.bonus]
        bonus = sum(part.points for _, part in assignment.parts() if part.bonus)
        total = count(sum(part.points for part in parts), "point")
        by_hand = sum(part.points for part in parts if part.by_hand)
        size = f"{count(len(assignment.exercises), 'exercise')}, {total}"
        size += f", of which {by_hand:g} are for written answers" if by_hand else ""
        size += f", and a bonus of {bonus:g}" if bonus else ""
        has_boxes = any(part.by_hand for _, part in assignment.parts())
        heading = f"# {assignment.title}" + (": worked solution" if self.worked else "")
        self.text(heading, assignment.subtitle, f"*{size}.*", assignment.introduction)
        checks = _PRACTICE if self.practice else _FORM_ONLY
        plots = _PLOTS * any(request.is_figure for request in assignment.requests())
        self.text(_HOW_TO.format(plots=plots, boxes=_BOXES if has_boxes else "", checks=checks))
        self.setup()
        for number, exercise in enumerate(assignment.exercises, 1):
            self.exercise(number, exercise)
        self.text(_FINISH)
        self.code("grader.check_all()")
        metadata = {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
            markers.METADATA_KEY: {
                "format": markers.HANDOUT_FORMAT,
                "assignment": assignment.name,
                "release": assignment.release,
                "connects": not self.practice,  # Its checks can ask a course server.
            },
        }
        return as_text(
            {"cells": self.cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
        )

    def setup(self) -> None:
        assignment = self.assignment
        if assignment.release:
            self.text(_YOUR_ID)
            self.code(
                f"{ID_VARIABLE} = "
                f"{json.dumps(f'{assignment.name}-solution' if self.worked else '')}"
            )
        checker = checker_copy(assignment, with_key=self.practice)
        libraries = ", ".join(libraries_of_checks(assignment)) if self.practice else ""
        self.hidden(
            template(
                "setup_cell.py.txt",
                stamp=markers.stamp(assignment.name, assignment.release),
                imports="\n".join(markers.HANDOUT_IMPORTS),
                libraries=_LIBRARIES.format(libraries) if libraries else "",
                library=checker.package,
                more=_TYPESET.format(checker.package) if self.worked else "",
                variable=markers.CHECKER_VARIABLE,
                packed=base64.b64encode(checker.zip).decode(),
            ).strip()
        )
        if assignment.release:
            self.hidden(numbers_cell(assignment))

    def hidden(self, source: str) -> None:
        """Collapsed, in Jupyter's way and in Colab's."""
        self.code(source)
        self.cells[-1]["metadata"].update(FOLDED)

    def exercise(self, number: int, exercise: Exercise) -> None:
        source = f"*Source: {exercise.source.strip()}*" if exercise.source else ""
        self.text(f"## {number}. {exercise.title}", exercise.prompt, source)
        files = self.assignment.solutions.files
        self.code(given_cell(exercise, bool(self.assignment.release), files))
        for part in exercise.parts:
            label = self.assignment.labels[part.name]
            worth = count(part.points, "bonus point" if part.bonus else "point")
            question = [f"### {label} · {worth}", part.prompt]
            if part.before:  # under the heading, or they would be part of a written answer above
                self.text(question.pop(0))
                self.shown_before(part)
            if part.by_hand:
                self.written(question, part)
            elif part.tests and not part.is_tested_function:
                self.text(*question)
            elif self.worked:
                self.solved(self.worked, question, exercise, part.name, part)
            else:
                self.text(*question)
                self.placeholder(exercise, part)
        if exercise.automatic_parts:
            self.code(f"grader.check({json.dumps(exercise.shown_name)})")
        for name in exercise.illustrations if self.worked else []:
            assert self.worked
            self.solved(self.worked, [], exercise, name, None)

    def shown_before(self, part: Part) -> None:
        for cell in part.before:
            if cell.text:
                self.text(cell.text)
            else:
                lines = cell.code.strip("\n").split("\n")
                lines.insert(int(lines[0].startswith("%%")), DEMONSTRATION)  # A magic comes first.
                self.code("\n".join(lines))
        if self.worked:
            self.worked.pass_cells_of(part)

    def written(self, question: list[str], part: Part) -> None:
        # The marks have cells of their own, so that replacing the answer cell keeps them.
        self.text(*question, markers.answer_start(part.name))
        answer = part.model_answer.strip() if self.worked else markers.ANSWER_PLACEHOLDER
        self.text(markers.ANSWER_BOX.format(answer))
        rubric = [f"- {count(item.points, 'point')}: {item.text.strip()}" for item in part.rubric]
        self.text(markers.ANSWER_END, *(["Rubric:", "\n".join(rubric)] if self.worked else []))

    def placeholder(self, exercise: Exercise, part: Part) -> None:
        key = self.assignment.key(exercise)
        expects = asked_for(key, part)
        blank = f"{part.name} = ..."
        if part.trials or part.tests:
            defaults = public_defaults(key.function(part.name))
            blank = f"def {part.name}({parameter_list(part.arguments, defaults)}):\n    ..."
        blank = part.starter.strip("\n") or blank
        self.code(f"# {expects[0].upper()}{expects[1:]}.\n{blank}")

    def solved(
        self, worked: Worked, question: list[str], exercise: Exercise, name: str, part: Part | None
    ) -> None:
        explanation, helpers, code = worked.cells(exercise.name, name, part)
        label = "Solution" if part else "In a picture"
        if question or explanation:
            self.text(*question, explanation and f"**{label}.** {explanation}")
        self.code(helpers)
        self.code(code)


def handout(assignment: Assignment, practice: bool = False) -> str:
    return _Sheet(assignment, None, practice).build()


def solution_notebook(assignment: Assignment) -> str:
    return _Sheet(assignment, Worked(assignment), False).build()
