"""Read a course's specs and solutions into an assignment, refusing what is unusable."""

import dataclasses
from pathlib import Path

from ..core.errors import UsageError, suggest
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.assignment import Assignment
from ..core.marking.key import parameters
from ..core.marking.slips import SLIPS
from ..core.spec.model import CourseSettings, Exercise, Given, ProblemSet, SharedData, check_name
from .folder import CourseFolder
from .reading import read_model
from .rules import check_exercise, check_names
from .sources import read_solutions
from .yaml_file import YamlFile


class Course:
    def __init__(self, root: Path | None = None, limits: Limits = DEFAULT_LIMITS) -> None:
        self.folder = CourseFolder(root)
        self._limits = limits
        self._files: dict[Path, YamlFile] = {}
        path = self.folder.settings
        self._settings = read_model(self._file(path), CourseSettings) if path else CourseSettings()
        for slip in self._settings.credit.keys() - SLIPS.keys():
            assert path
            remedy = suggest(slip, SLIPS)
            raise self._file(path).error(("credit", slip), f"no slip is named '{slip}'. {remedy}")

    def assignment(self, name: str) -> Assignment:
        """The set or the single exercise of this name, with its key computed."""
        self.folder.check_known(name)
        if name in self.folder.sets:
            sheet = self.problem_set(name)
            exercises = self.exercises(sheet.exercises)
            title, introduction = sheet.title, sheet.introduction
        else:
            exercises = self.exercises([name])
            # Alone, an exercise still needs what its set teaches.
            sheets = map(self.problem_set, self.folder.sets)
            introduction = next((s.introduction for s in sheets if name in s.exercises), "")
            title = exercises[0].title
        solved = [exercise.name for exercise in exercises if exercise.automatic_parts]
        solutions = read_solutions(self.folder.solutions, solved)
        assignment = Assignment(name, title, introduction, exercises, solutions)
        for exercise in exercises:
            self._check_solution(assignment, exercise)
        return assignment

    def problem_set(self, name: str) -> ProblemSet:
        file = self._file(self.folder.sets[name])
        sheet = read_model(file, ProblemSet)
        for index, member in enumerate(sheet.exercises):
            if member not in self.folder.exercises:
                remedy = suggest(member, self.folder.exercises)
                raise file.error(("exercises", index), f"no exercise is named '{member}'. {remedy}")
            if member in sheet.exercises[:index]:
                raise file.error(("exercises", index), f"'{member}' is listed twice. Keep one.")
        return sheet

    def exercises(self, names: list[str]) -> list[Exercise]:
        """Exercises that can share one notebook."""
        files = [self._file(self.folder.exercises[name]) for name in names]
        exercises = [self._exercise(name, file) for name, file in zip(names, files, strict=True)]
        check_names(list(zip(exercises, files, strict=True)))
        return exercises

    def _file(self, path: Path) -> YamlFile:
        if path not in self._files:
            self._files[path] = YamlFile(path, self._limits)
        return self._files[path]

    def _exercise(self, name: str, file: YamlFile) -> Exercise:
        try:
            check_name(name)
        except ValueError as error:
            raise UsageError(f"{file.path}: {error} in the file's name.") from None
        exercise = read_model(file, Exercise)
        if exercise.name not in ("", name):
            raise file.error(("name",), f"the name must be the file's, '{name}'. Remove the line.")
        check_exercise(exercise, file)
        parts = [
            dataclasses.replace(
                part,
                symbols=exercise.domains,
                credit=self._settings.credit | part.credit,
                synonyms={
                    choice: self._settings.synonyms.get(choice, []) + part.synonyms.get(choice, [])
                    for choice in part.choices
                },
            )
            for part in exercise.parts
        ]
        given = self._shared_data(exercise, file) | exercise.given
        return dataclasses.replace(exercise, name=name, given=given, parts=parts)

    def _shared_data(self, exercise: Exercise, file: YamlFile) -> dict[str, Given]:
        given: dict[str, Given] = {}
        for index, name in enumerate(exercise.data):
            if name not in self.folder.data:
                remedy = suggest(name, self.folder.data)
                raise file.error(("data", index), f"assignments/data has no '{name}'. {remedy}")
            shared = read_model(self._file(self.folder.data[name]), SharedData).given
            for repeated in shared.keys() & (given.keys() | exercise.given.keys()):
                raise file.error(("data", index), f"'{repeated}' is given twice. Keep one.")
            given |= shared
        return given

    def _check_solution(self, assignment: Assignment, exercise: Exercise) -> None:
        key, file = assignment.key(exercise), self._file(self.folder.exercises[exercise.name])
        for index, part in enumerate(exercise.parts):
            if part.by_hand:
                continue
            for source in set(part.follows) - set(parameters(key.function(part.name))):
                raise file.error(
                    ("parts", index, "follows"),
                    f"the solution of '{part.name}' does not take '{source}', so it cannot "
                    "follow from it. Add that parameter, or remove it here.",
                )
            for route in part.routes:
                key.function(route)
            key.right(part)
            key.mistakes(part)
