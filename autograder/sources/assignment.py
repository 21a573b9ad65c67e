"""A source notebook as an assignment, which is then marked as any other is."""

import dataclasses
from typing import Any

from ..core.errors import raise_all
from ..core.marking.assignment import Assignment
from ..core.spec.model import Exercise, Given
from ..core.spec.solutions import Solutions
from ..course.marking_settings import with_settings
from ..course.reading import read_model
from ..course.rules import given_errors, part_errors
from .header import Header
from .header_solution import solution_module
from .layout import layout_of
from .model import Question, Source, SourcePart
from .varying import Varying, varying_data


def as_assignment(source: Source) -> Assignment:
    """The assignment, whose tests have still to be tried. Raises UsageError for a bad header."""
    exercises: list[Exercise] = []
    modules: dict[str, str] = {}
    answers: dict[str, str] = {}  # the question of each that has a kind, so far
    data = varying_data(source)
    for question in source.questions:
        exercise = _exercise(source, question)
        used = [name for name, item in data.items() if item.question == question.name]
        if (part := exercise.parts[0]).kind not in ("code", "written"):
            modules[question.name], routes, taken = solution_module(source, question, part, answers)
            used += taken
            part = dataclasses.replace(part, routes=routes)
            exercise = dataclasses.replace(exercise, parts=[part])
            answers[part.name] = question.name
        given = {name: _given(source, name, data[name]) for name in used}
        exercises.append(dataclasses.replace(exercise, given=given))
    # The private files travel in the layout, since every student's run gets these.
    solutions = Solutions(modules, f"{source.name}.ipynb", source.files)
    labels = {part.name: part.label for question in source.questions for part in question.parts}
    layout = {"labels": labels} | layout_of(source)
    assignment = Assignment(source.name, source.title, "", exercises, solutions, source=layout)
    for key in assignment.keys():  # so that no fault waits for the day of grading
        if key.exercise.name in modules:
            for part in key.parts.values():
                key.right(part)
                key.mistakes(part)
    return assignment


def _given(source: Source, name: str, item: Varying) -> Given:
    header = Header(f"{source.name}.ipynb, the 'vary' of '{name}'", item.given)
    given = read_model(header, Given)
    raise_all(given_errors(name, given, header))
    return given


def _exercise(source: Source, question: Question) -> Exercise:
    """A question as an exercise, checked as a spec is, so that its keys mean the same."""
    data: dict[str, Any] = {
        "name": question.name,
        "title": question.title,
        "prompt": "",
        "symbols": question.parts[0].header.get("symbols", {}) if question.parts else {},
        "parts": [_part(source, question, part) for part in question.parts],
    }
    header = Header(f"{source.name}.ipynb, question '{question.title}'", data)
    exercise = read_model(header, Exercise)
    # Only what an author wrote is checked: a spec has no part that is marked by hand for nothing.
    if places := [place for place, part in enumerate(question.parts) if part.header]:
        written = Header(header.where, {"parts": [data["parts"][place] for place in places]})
        checked = [exercise.parts[place] for place in places]
        raise_all(part_errors(dataclasses.replace(exercise, parts=checked), written))
    words = source.settings.synonyms
    parts = [
        dataclasses.replace(
            with_settings(part, [source.settings]),
            symbols=exercise.domains,
            synonyms={c: words.get(c, []) + part.synonyms.get(c, []) for c in part.choices},
        )
        for part in exercise.parts
    ]
    return dataclasses.replace(exercise, parts=parts)


def _part(source: Source, question: Question, part: SourcePart) -> dict[str, Any]:
    keys = {
        key: value for key, value in part.header.items() if key not in ("answer", "symbols", "vary")
    }
    common = {"name": part.name, "prompt": question.prompt, "points": part.points}
    if part.tests:
        tests = [dataclasses.asdict(test) for test in part.tests]
        return common | {"kind": "code", "tests": tests, "all_tests": part.all_tests} | keys
    if keys.get("kind", "written") != "written":
        # A spec's example is for the student's check, which a notebook's question does not have.
        trials = keys.get("trials")
        example = {"example": trials[0]} if trials and isinstance(trials, list) else {}
        return common | example | keys
    model_answer = "\n\n".join(
        f"```python\n{cell.text.strip()}\n```" if cell.is_code else cell.text.strip()
        for cell in source.cells
        if cell.role == "solution" and cell.part == part.name and cell.text.strip()
    )
    rubric = [dataclasses.asdict(item) for item in part.rubric]
    if not rubric and part.points:
        rubric = [{"points": part.points, "text": "Answers the question."}]
    model_answer = model_answer or "*None is given.*"
    return common | {"kind": "written", "model_answer": model_answer, "rubric": rubric} | keys
