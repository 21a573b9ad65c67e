"""Today's specs and solutions, with the numbers of a release that students already have."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment, Variant
from ..core.spec.model import Exercise, Given
from ..core.text import count, one_line
from .large_data import with_large_data
from .notices import some, warn
from .variants import flaws_of

_ANEW = "To give out other numbers, generate into a new folder without --numbers-from."


def corrected(today: Assignment, released: Assignment) -> Assignment:
    """Every id keeps its numbers, and every answer is computed anew.

    Each difference in the given data is a warning, and so is a variant that would no longer be
    drawn. Raises UsageError if the release's numbers cannot give a key.
    """
    if today.name != released.name:
        raise UsageError(
            f"--numbers-from names a release of '{released.name}', not of '{today.name}'. "
            f"Generate '{released.name}', or name another release."
        )
    exercises = [_with_released_data(e, today, released) for e in today.exercises]
    varying = {name for e in exercises for name, given in e.given.items() if given.vary}
    if released.release and not varying:
        raise UsageError(f"Nothing is left of the data that vary in the release. {_ANEW}")
    files = {n: released.solutions.files.get(n, data) for n, data in today.solutions.files.items()}
    assignment = dataclasses.replace(
        today,
        exercises=exercises,
        solutions=today.solutions.with_files(with_large_data(files, exercises)),
        variants=[
            Variant({name: value for name, value in variant.numbers.items() if name in varying})
            for variant in released.variants
        ],
        release=released.release,
        rosters=released.rosters,
        first_drawn=released.first_drawn,
    )
    if changes := list(data_changes(today, released)):
        warn(
            f"The given data are not those of the release: {'; '.join(changes)}. Every number "
            f"that students have is kept, so check that the prompts still fit. {_ANEW}"
        )
    _check_keys(assignment)
    flawed = defaultdict(list)
    for index, flaw in flaws_of(assignment):
        flawed[flaw].append(index + 1)
    for flaw, numbers in flawed.items():
        warn(
            f"In {_which(numbers, assignment)}, {flaw}. The numbers are kept, since students "
            "have them. Look at them with 'autograder key RELEASE --variant N'."
        )
    return assignment


def data_changes(today: Assignment, released: Assignment) -> Iterator[str]:
    """How the given variables and the data files differ, in words."""
    said: list[str] = []
    kept: set[int] = set()
    for exercise in today.exercises:
        for name, given in exercise.given.items():
            if (old := _released_given(name, exercise, today, released)) is None:
                said.append(f"'{name}' was added, and earlier handouts lack it")
                continue
            kept.add(id(old))
            if old.value != given.value:
                now, was = (one_line(str(item.value), 60) for item in (given, old))
                said.append(f"'{name}' is {now} in the spec and {was} in the release")
            if released.release and old.vary != given.vary:
                said.append(f"the 'vary' of '{name}' was changed")
    names = {name for exercise in today.exercises for name in exercise.given}
    current = {exercise.name for exercise in today.exercises}
    for exercise in released.exercises:
        for name, old in exercise.given.items():
            if id(old) not in kept and (name not in names or exercise.name in current):
                said += [] if old.vary and name in names else [f"'{name}' was removed"]
    before, files = released.solutions.files, today.solutions.files
    for name in sorted(before.keys() | files.keys()):
        if before.get(name) != files.get(name):
            verb = "added" if name not in before else "changed" if name in files else "removed"
            said.append(f"the file '{name}' was {verb}")
    yield from dict.fromkeys(said)


def _released_given(
    name: str, exercise: Exercise, today: Assignment, released: Assignment
) -> Given | None:
    """The exercise's own; else one that varies, or that of an exercise which has been renamed."""
    current = {other.name for other in today.exercises}
    for other in sorted(released.exercises, key=lambda other: other.name != exercise.name):
        given = other.given.get(name)
        if given and (other.name == exercise.name or given.vary or other.name not in current):
            return given
    return None


def _with_released_data(exercise: Exercise, today: Assignment, released: Assignment) -> Exercise:
    before = next((e.given for e in released.exercises if e.name == exercise.name), {})
    gone = [name for name, old in before.items() if old.vary and name not in exercise.given]
    kept = {}
    for name, given in exercise.given.items():
        if old := _released_given(name, exercise, today, released):
            # A new range serves further variants, if it is one for the same value.
            fits = given.vary and old.vary and given.value == old.value
            vary = given.vary if fits or not released.release else old.vary
            kept[name] = dataclasses.replace(given, value=old.value, vary=vary)
        elif released.release and gone:
            raise UsageError(
                f"In '{exercise.name}', '{gone[0]}' was removed and '{name}' was added. Students "
                f"have their numbers as '{gone[0]}', so give it that name again. {_ANEW}"
            )
        elif released.release and given.vary:
            raise UsageError(
                f"'{name}' was added to '{exercise.name}' and varies, but the release has no "
                f"numbers for it. Remove its 'vary', so that all have one value. {_ANEW}"
            )
        else:
            kept[name] = given
    return dataclasses.replace(exercise, given=kept)


def _check_keys(assignment: Assignment) -> None:
    """All that marking will compute, so that no fault waits for the day of grading."""
    failures: dict[int | None, UsageError] = {}
    for index in [None, *range(len(assignment.variants))]:
        try:
            for key in assignment.keys(index):
                for part in key.parts.values():
                    key.right(part)
                    key.mistakes(part)
        except UsageError as error:
            failures[index] = error
    if failures:
        numbers = [index + 1 for index in failures if index is not None]
        which = _which(numbers, assignment) if numbers else "the release's numbers"
        raise UsageError(
            f"The solution fails for {which}, which students have, so nothing was written. "
            f"{next(iter(failures.values()))}"
        )


def _which(numbers: list[int], assignment: Assignment) -> str:
    total = count(len(assignment.variants), "variant")
    return f"{len(numbers)} of {total} (no. {some(numbers)})"
