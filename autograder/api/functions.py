"""`generate`, `grade` and `read_results`."""

import contextlib
import dataclasses
import json
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..core import text
from ..core.errors import FileInUse, InputWarning, UsageError
from ..core.limits import limits_from
from ..grading.options import GradeOptions, Progress, cores
from .arguments import checked
from .outcomes import Release, Results, Similar, student_marks

if TYPE_CHECKING:
    from ..core.marking.assignment import Assignment
    from ..grading.whole_class import GradedClass

AnyPath = str | os.PathLike[str]
VISIBILITIES = ("after_published", "after_due_date", "visible", "hidden")


@checked
def generate(
    names: AnyPath | Sequence[AnyPath],
    out: AnyPath,
    *,
    course: AnyPath | None = None,
    title: str | None = None,
    variants: int | None = None,
    seed: str | int | None = None,
    roster: AnyPath | None = None,
    numbers_from: Release | AnyPath | None = None,
    practice: bool = False,
    visibility: str = "after_published",
    limits: Mapping[str, float] | None = None,
) -> Release:
    """Write the release of a set or an exercise, or of several as one sheet, into `out`.

    `names` may also be the path of a source notebook.
    Each keyword is the option of `autograder generate` that has its name. A wrong value or an
    unusable spec raises UsageError, and writes nothing. What the command warns of is issued as
    Python warnings.
    """
    from ..course.giving_out import with_new_numbers, with_released_numbers
    from ..course.loading import Course
    from ..course.seating import enrolled
    from ..course.sheets import JOINER
    from ..grading.target import load_source, names_source
    from ..release.from_source import write_source_release
    from ..release.generate import write_release
    from ..release.stored import named_release
    from ..rosters.roster import Roster

    if visibility not in VISIBILITIES:
        raise UsageError(f"--visibility must be one of {', '.join(VISIBILITIES)}.")
    named = [names] if isinstance(names, str | os.PathLike) else names
    members = [os.fspath(member) for member in named if member]
    folder = Path(out).expanduser()
    if seed is not None and not variants and roster is None and numbers_from is None:
        raise UsageError("--seed chooses variants. Add --variants N or --roster, or leave it out.")
    if variants is not None and variants < 1:
        raise UsageError("--variants must be 1 or more.")
    if not members:
        raise UsageError("No set or exercise was named. 'autograder list' shows them.")
    if (class_list := _path(roster)) and not class_list.is_file():
        raise UsageError(f"{class_list} is not a file. Give --roster a CSV or xlsx class list.")

    def numbered(assignment: "Assignment") -> "Assignment":
        assignment.title = title or assignment.title
        students = enrolled(Roster(class_list)) if class_list else []
        phrase = "" if seed is None else str(seed)
        if numbers_from is None:
            return with_new_numbers(assignment, variants, phrase, students)
        earlier = numbers_from.folder if isinstance(numbers_from, Release) else numbers_from
        released = named_release(os.path.expanduser(earlier))
        return with_released_numbers(assignment, released, variants, phrase, students)

    bounds = limits_from(limits or {})
    if any(map(names_source, members)):
        if len(members) > 1:
            raise UsageError("A source notebook is a whole sheet. Generate each on its own.")
        if course is not None or practice:
            option = "--practice" if practice else "--course"
            raise UsageError(f"Only specs take {option}. With {members[0]}, leave that out.")
        path = Path(members[0]).expanduser()
        source, assignment = load_source(path, bounds, numbered)
        write_source_release(source, assignment, path, folder, visibility)
    else:
        assignment = numbered(Course(_path(course), bounds).assignment(JOINER.join(members)))
        write_release(assignment, folder, practice, visibility)
    return _release(folder, assignment.name)


def _release(folder: Path, name: str) -> Release:
    student = folder / "student"
    return Release(folder, student, folder / "instructor", student / f"{name}.ipynb")


@checked
def grade(
    target: Release | AnyPath,
    paths: AnyPath | Iterable[AnyPath],
    out: AnyPath,
    *,
    course: AnyPath | None = None,
    as_released: bool = False,
    add: bool = False,
    rerun: bool = False,
    roster: AnyPath | None = None,
    encoding: str | None = None,
    match: Mapping[str, str | int] | None = None,
    due: str | datetime | None = None,
    grace: float | None = None,
    late_penalty: float | None = None,
    late_cap: float | None = None,
    extension: Mapping[str, str | float] | None = None,
    lms_zone: str | None = None,
    commit_times: bool = False,
    count: str | None = None,
    clear: Sequence[str] = (),
    show_answers: bool = False,
    require_isolation: bool = False,
    jobs: int | None = None,
    limits: Mapping[str, float] | None = None,
) -> Results:
    """Grade notebooks, and folders, zips and LMS downloads of them, into the folder `out`.

    `target` is a release, its folder, a source notebook, or the name of a set or an exercise.
    Each keyword is the option of `autograder grade` that has its name. A wrong value raises
    UsageError before any notebook runs. No submission raises anything: look at its `status` and
    `warnings`. The class's own `warnings` are also issued as Python warnings.
    """
    if isinstance(due, datetime):
        due = f"{due:%Y-%m-%d %H:%M:%S} {getattr(due.tzinfo, 'key', None) or f'{due:%z}'}".strip()
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    options = GradeOptions(
        target=os.path.expanduser(target.folder if isinstance(target, Release) else target),
        paths=[Path(path).expanduser() for path in named],
        out=Path(out).expanduser(),
        course=_path(course),
        as_released=as_released,
        add=add,
        rerun=rerun,
        roster=_path(roster),
        encoding=encoding,
        match={str(name): str(id) for name, id in (match or {}).items()},
        due=due,
        grace=grace,
        late_penalty=late_penalty,
        late_cap=late_cap,
        extension={str(name): str(until) for name, until in (extension or {}).items()},
        lms_zone=lms_zone,
        commit_times=commit_times,
        count=count,
        clear=[name.replace("_", "-") for name in ([clear] if isinstance(clear, str) else clear)],
        show_answers=show_answers,
        require_isolation=require_isolation,
        jobs=cores() if jobs is None else jobs,
        limits=limits_from(limits or {}),
    )
    graded = run_grading(options, lambda total: contextlib.nullcontext(lambda: None))
    if graded.summary.unwritten:
        raise FileInUse(f"{' '.join(graded.summary.unwritten[:3])} All else was saved.")
    results = read_results(options.out)
    results = dataclasses.replace(results, warnings=[*graded.warnings, *results.warnings])
    for warning in results.warnings:
        warnings.warn(warning, InputWarning, stacklevel=3)
    return results


def run_grading(options: GradeOptions, progress: Progress) -> "GradedClass":
    """What `grade` and the command share. It is not public."""
    from ..running.runner import Runner

    with contextlib.closing(Runner(options.private_paths, options.portable)) as runner:
        if not (options.out / "results.sqlite").exists():
            runner.start()  # It loads its libraries while this process loads the course.
        from ..grading.whole_class import grade_class

        return grade_class(options, runner, progress)


@checked
def read_results(folder: Results | AnyPath) -> Results:
    """The marks in a results folder, or in a results.json alone. Any other raises UsageError."""
    path = folder.folder if isinstance(folder, Results) else Path(folder).expanduser()
    data = _from_store(path) if (path / "results.sqlite").is_file() else _from_json(path)
    return Results(
        folder=path if path.is_dir() else path.parent,
        assignment=data["assignment"],
        submissions={marks.student: marks for marks in data["submissions"]},
        similar=[Similar(group["students"], group["why"]) for group in data.get("similar", [])],
        no_submission=data["no_submission"],
        no_student=data["no_student"],
        warnings=_class_warnings(data),
    )


def _from_store(folder: Path) -> dict[str, Any]:
    """The data of results.json, from the store, which has each hand mark a moment sooner."""
    from ..results.store import Store

    with contextlib.closing(Store(folder)) as store, store.transaction():
        assignment = store.graded_assignment()
        marks = [student_marks(result.model_dump()) for result in store.results()]
        facts = store.class_facts(assignment)
        return {"assignment": assignment.name, "submissions": marks, **facts}


def _from_json(path: Path) -> dict[str, Any]:
    from ..results.record import RESULTS_FORMAT

    try:
        data = json.loads((path / "results.json" if path.is_dir() else path).read_bytes())
        if data["format"] > RESULTS_FORMAT:
            raise UsageError(f"{path} was written by a newer leslie-autograder. Upgrade this one.")
        return data | {"submissions": list(map(student_marks, data["submissions"]))}
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise UsageError(f"{path} holds no results. Name the 'out' folder of 'grade'.") from error


def _class_warnings(data: Mapping[str, Any]) -> list[str]:
    ungraded = [marks.student for marks in data["submissions"] if marks.status != "graded"]
    lists = {
        "Not graded": ungraded,
        "No student in the roster": data["no_student"],
        "Not taken for submissions": data["ignored_files"],
        "Protections that are not enforced here": data["isolation"]["not_enforced"],
    }
    found = [f"{heading}: {'; '.join(names)}." for heading, names in lists.items() if names]
    if unowned := data.get("unowned_hand_marks"):
        found.append(f"Kept, but with no owner: {text.count(len(unowned), 'hand mark')}.")
    return found


def _path(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path).expanduser()
