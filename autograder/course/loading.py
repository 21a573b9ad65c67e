"""Read a course's specs and solutions into an assignment, refusing what is unusable."""

import contextlib
import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..core.errors import UsageError, raise_all, suggest
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.marking.assignment import Assignment
from ..core.marking.key import ANSWER, Key, parameters
from ..core.marking.kinds import KINDS
from ..core.spec.model import (
    CourseSettings,
    Exercise,
    Given,
    Part,
    ProblemSet,
    SharedData,
    check_name,
)
from ..core.spec.solutions import Solutions
from .code_tests import with_needs
from .data_files import DataFolder
from .decisions import with_decisions
from .folder import CourseFolder
from .large_data import with_large_data
from .marking_settings import Level, unknown_names, with_settings
from .quoted_numbers import Quoted, check_quoted, quoted_in
from .reading import read_model
from .rules import given_errors, name_errors, part_errors
from .sheets import JOINER, introduction_for, with_points
from .sources import read_solutions, table_reader
from .trials import with_trials
from .yaml_file import Place, YamlFile


class _Errors(list[UsageError]):
    """Gathers problems, so that one does not hide the next."""

    @contextlib.contextmanager
    def noting(self, file: YamlFile | None = None, *place: str | int) -> Iterator[None]:
        try:
            yield
        except UsageError as error:
            self.append(error)
        except ValueError as error:
            if file is None:
                raise
            self.append(file.error(place, str(error)))


def _setting_errors(level: Level, file: YamlFile) -> list[UsageError]:
    return [file.error((key, name), message) for key, name, message in unknown_names(level)]


class Course:
    """Specs are read when first asked for, so a broken exercise stops only its own sheets."""

    def __init__(self, root: Path | None = None, limits: Limits = DEFAULT_LIMITS) -> None:
        self.folder = CourseFolder(root)
        self._data = DataFolder(self.folder.assignments / "data")
        self.limits = limits
        self._files: dict[Path, YamlFile] = {}
        path = self.folder.settings
        self._settings = read_model(self._file(path), CourseSettings) if path else CourseSettings()
        if path:
            raise_all(_setting_errors(self._settings, self._file(path)))

    def assignment(self, name: str, released: Assignment | None = None) -> Assignment:
        """A set, an exercise, or several of these joined by `+`, with the key computed.

        If it was `released`, it has the data that students were given then.
        """
        sheet = self._sheet(name)
        exercises = [self._adjusted(e, name) for e in self.exercises(sheet.exercises)]
        if sheet.points:
            try:
                exercises = with_points(exercises, sheet.points)
            except ValueError as error:
                raise UsageError(f"The 'points' of the set '{name}': {error}") from None
        solutions = self._solutions(exercises)
        solutions = solutions.with_files(with_large_data(solutions.files, exercises))
        introduction = sheet.introduction
        if introduction is None:
            introduction = introduction_for(sheet.exercises, self._readable_sets())
        about = [sheet.course or self._settings.course, sheet.due and f"Due: {sheet.due}"]
        title = sheet.title or "; ".join(exercise.title for exercise in exercises)
        assignment = Assignment(
            name,
            title,
            introduction,
            exercises,
            solutions,
            subtitle=" · ".join(filter(None, about)),
        )
        for exercise in exercises:
            check_quoted(assignment.key(exercise), list(self._quoted(exercise)))
        raise_all(error for e in exercises for error in self._solution_errors(assignment.key(e)))
        assignment = assignment.with_numbers_of(released) if released else assignment
        if not self.folder.decisions.is_dir():
            return assignment
        decided = [with_decisions(self.folder, key, self.limits) for key in assignment.keys()]
        return dataclasses.replace(assignment, exercises=decided)

    def _solutions(self, exercises: Sequence[Exercise]) -> Solutions:
        solved = [exercise for exercise in exercises if exercise.automatic_parts]
        files = {n: self._data.find(n).read_bytes() for e in exercises for n in e.files}
        return read_solutions(self.folder.solutions, solved, self.limits).with_files(files)

    def _quoted(self, exercise: Exercise) -> Iterator[Quoted]:
        shared = [self.folder.data[name] for name in exercise.data]
        for path in [self.folder.exercises[exercise.name], *shared]:
            yield from quoted_in(self._file(path))

    def _adjusted(self, exercise: Exercise, sheet: str) -> Exercise:
        """With the marking settings of the course, and of the sheet's sets that hold it."""
        names = [sheet] if sheet in self.folder.sets else sheet.split(JOINER)
        sets = [self.problem_set(name) for name in names if name in self.folder.sets]
        above: list[Level] = [self._settings, *(s for s in sets if exercise.name in s.exercises)]
        return dataclasses.replace(
            exercise, parts=[with_settings(p, above) for p in exercise.parts]
        )

    def _sheet(self, name: str) -> ProblemSet:
        names = [name] if name in self.folder.sets else name.split(JOINER)
        for member in names:
            self.folder.check_known(member)
        sets = {member: self.problem_set(member) for member in names if member in self.folder.sets}
        if name in sets:
            return sets[name]
        members = [e for n in names for e in (sets[n].exercises if n in sets else [n])]
        points = {part: value for sheet in sets.values() for part, value in sheet.points.items()}
        return ProblemSet(title="", exercises=list(dict.fromkeys(members)), points=points)

    def _readable_sets(self) -> Iterator[ProblemSet]:
        for name in self.folder.sets:
            with contextlib.suppress(UsageError):  # It is not the one that was asked for.
                yield self.problem_set(name)

    def problem_set(self, name: str) -> ProblemSet:
        file, errors = self._file(self.folder.sets[name]), _Errors()
        sheet = read_model(file, ProblemSet)
        errors += _setting_errors(sheet, file)
        for index, member in enumerate(sheet.exercises):
            place: Place = ("exercises", index)
            if member not in self.folder.exercises:
                remedy = suggest(member, self.folder.exercises)
                errors.append(file.error(place, f"no exercise is named '{member}'. {remedy}"))
            if member in sheet.exercises[:index]:
                errors.append(file.error(place, f"'{member}' is listed twice. Keep one."))
        with errors.noting(file, "introduction"):
            text = sheet.introduction and self._data.with_images(sheet.introduction)
        raise_all(errors)
        return dataclasses.replace(sheet, introduction=text)

    def exercises(self, names: Sequence[str]) -> list[Exercise]:
        """Exercises that can share one notebook."""
        specs, errors = [], _Errors()
        for name in names:
            with errors.noting():
                file = self._file(self.folder.exercises[name])
                specs.append((self._exercise(name, file), file))
        raise_all([*errors, *name_errors(specs)])
        return [exercise for exercise, _ in specs]

    def _file(self, path: Path) -> YamlFile:
        if path not in self._files:
            self._files[path] = YamlFile(path, self.limits)
        return self._files[path]

    def _exercise(self, name: str, file: YamlFile) -> Exercise:
        try:
            check_name(name)
        except ValueError as error:
            raise UsageError(f"{file.path}: {error} in the file's name.") from None
        exercise = read_model(file, Exercise)
        errors = _Errors(part_errors(exercise, file))
        if exercise.name not in ("", name):
            errors.append(
                file.error(("name",), f"the name must be the file's, '{name}'. Remove the line.")
            )
        for index, data_file in enumerate(exercise.files):
            with errors.noting(file, "files", index):
                self._data.find(data_file)
        with errors.noting(file, "prompt"):
            prompt = self._data.with_images(exercise.prompt)
        parts = []
        for index, part in enumerate(exercise.parts):
            with errors.noting(file, "parts", index):
                parts.append(self._completed(part, name, exercise))
        given = self._shared_data(exercise, file, errors) | self._given(
            exercise.given, file, errors, dataclasses.replace(exercise, name=name)
        )
        raise_all(errors)
        return dataclasses.replace(exercise, name=name, prompt=prompt, given=given, parts=parts)

    def _completed(self, part: Part, module: str, exercise: Exercise) -> Part:
        """With what it takes from the course's settings and from other files."""
        if part.example and (part.trials or part.trials_from):
            solved = [dataclasses.replace(exercise, name=module)]
            part = with_trials(part, self._solutions(solved), module)
        before = [dataclasses.replace(c, text=self._data.with_images(c.text)) for c in part.before]
        words = self._settings.synonyms
        takes_labels = part.kind in KINDS and "labels" in KINDS[part.kind].options
        return dataclasses.replace(
            part,
            prompt=self._data.with_images(part.prompt),
            model_answer=self._data.with_images(part.model_answer),
            symbols=exercise.domains,
            before=before,
            tests=with_needs(part, exercise.parts[: exercise.parts.index(part)])
            if part.tests
            else [],
            labels=part.labels or (self._settings.labels if takes_labels else []),
            synonyms={c: words.get(c, []) + part.synonyms.get(c, []) for c in part.choices},
        )

    def _given(
        self,
        given: Mapping[str, Given],
        file: YamlFile,
        errors: _Errors,
        owner: Exercise | None = None,
    ) -> dict[str, Given]:
        """`owner` is the exercise whose solution may read a table its own way."""
        found = {}
        for name, item in given.items():
            with errors.noting(file, "given", name):
                if item.file and item.value is not None:
                    raise ValueError(f"'{name}' has both a 'value' and a 'file'. Remove one.")
                if not item.file:
                    value = item.value
                elif owner and not item.column and (read := table_reader(self.folder, owner, name)):
                    value = self._data.read_with(item.file, read)
                else:
                    value = self._data.numbers(item.file, item.column)
                found[name] = dataclasses.replace(item, value=value)
                errors += given_errors(name, found[name], file)
        return found

    def _shared_data(self, exercise: Exercise, file: YamlFile, errors: _Errors) -> dict[str, Given]:
        given: dict[str, Given] = {}
        for index, name in enumerate(exercise.data):
            with errors.noting(file, "data", index):
                if name not in self.folder.data:
                    remedy = suggest(name, self.folder.data)
                    raise ValueError(f"assignments/data has no '{name}'. {remedy}")
                source = self._file(self.folder.data[name])
                shared = self._given(read_model(source, SharedData).given, source, errors)
                for repeated in shared.keys() & (given.keys() | exercise.given.keys()):
                    raise ValueError(f"'{repeated}' is given twice. Keep one.")
                given |= shared
        return given

    def _solution_errors(self, key: Key) -> _Errors:
        file, errors = self._file(self.folder.exercises[key.exercise.name]), _Errors()
        for index, part in enumerate(key.exercise.parts):
            if part.by_hand or (part.tests and not part.is_tested_function):
                continue
            with errors.noting(file, "parts", index, "follows"):
                taken = {
                    n
                    for f in filter(None, [part.name, part.accept])
                    for n in parameters(key.function(f))
                }
                for source in set(part.follows) - taken:
                    raise ValueError(
                        f"the solution of '{part.name}' does not take '{source}', so it cannot "
                        "follow from it. Add that parameter, or remove it here."
                    )
                for route in part.routes:
                    key.function(route)
                key.right(part)
                key.mistakes(part)
            with errors.noting(file, "parts", index, "accept"):
                if part.accept and ANSWER not in parameters(key.function(part.accept)):
                    raise ValueError(f"'{part.accept}' needs a parameter named '{ANSWER}'. Add it.")
        return errors
