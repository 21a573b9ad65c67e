"""Try a source's tests on its own solution, to learn where each can run, and on wrong answers."""

import dataclasses
from collections.abc import Iterator, Mapping

from ..core.errors import UsageError, raise_all
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..core.spec.model import CodeTest, Part
from ..core.text import listed, one_line
from ..running.exam import Outcome
from ..running.job import Work
from ..running.run import Run
from ..running.runner import Runner
from ..sources.arranging import as_blank, as_solution
from ..submissions.names import bound_by
from ..submissions.needs import Needs
from .common_numbers import with_numbers
from .examination import Examination
from .placing import Placed, place

_MOST_ROUNDS = 6  # A test that moves beside the student's code may take others with it.
_NEEDS_MORE = "it needs more than copies of values"
_PERTURB = """
def _off(value):
    import functools, numpy
    if callable(value) and not isinstance(value, type):
        return functools.wraps(value)(lambda *a, **k: _off(value(*a, **k)))
    if isinstance(value, (list, tuple)) and type(value) in (list, tuple):
        return type(value)(map(_off, value))
    is_real = isinstance(value, (float, numpy.ndarray)) and numpy.asarray(value).dtype.kind == "f"
    return value * 1.1 if is_real else value
"""


def settle_tests(
    assignment: Assignment, runner: Runner, limits: Limits
) -> tuple[Assignment, list[str]]:
    """With each test's needs filled in, and warnings. Raises UsageError if the solution fails."""
    assert assignment.source
    solution, beside = place(assignment, as_solution(assignment.source)), dict[str, str]()
    for _ in range(_MOST_ROUNDS):
        settled = _with_needs(assignment, beside)
        outcomes = _examined(settled, solution, runner, limits)
        moving = [
            name
            for name, _, test in _tests(settled)
            if not test.beside
            and (not outcomes[name].get("passed") or outcomes[name].get("uncopied"))
        ]
        if not moving:
            break
        beside |= dict.fromkeys(moving, _NEEDS_MORE)
    if failed := [entry for entry in _tests(settled) if not outcomes[entry[0]].get("passed")]:
        raise_all(
            _failures(settled, failed, outcomes, runner.run(_work(settled, solution), [], limits))
        )
    return settled, [
        *_where_they_run(settled),
        *_too_lenient(settled, solution, outcomes, runner, limits),
    ]


def prove_variants(
    assignment: Assignment, runner: Runner, limits: Limits, most: int | None = None
) -> None:
    """Raises UsageError if the solution fails a test with some student's numbers."""
    assert assignment.source
    if not (assignment.release and _tests(assignment)):
        return
    solution = place(assignment, as_solution(assignment.source))
    for number, variant in enumerate(assignment.variants[:most], 1):
        work = with_numbers(_work(assignment, solution), variant.numbers)
        assert work
        outcomes = _examined(
            assignment, dataclasses.replace(solution, sources=list(work.cells)), runner, limits
        )
        for name, part, _ in _tests(assignment):
            if not outcomes[name].get("passed"):
                raise UsageError(
                    f"{assignment.name}: with the numbers of variant {number}, the solution fails "
                    f"a test of {assignment.labels[part.name]}. Compute what the test expects from "
                    "the data, or give the question a 'kind' in place of tests."
                )


def _tests(assignment: Assignment) -> list[tuple[str, Part, CodeTest]]:
    parts = (part for _, part in assignment.parts())
    return [(f"{p.name} {n}", p, test) for p in parts for n, test in enumerate(p.tests)]


def _with_needs(assignment: Assignment, beside: dict[str, str]) -> Assignment:
    """`beside` gains each test whose variables one that runs there uses."""
    assert assignment.source
    cells, parts = assignment.source["cells"], {p.name: p for _, p in assignment.parts()}
    last = {cell["part"]: place for place, cell in enumerate(cells) if cell["role"] == "test"}
    needs, found = Needs(), dict[str, CodeTest]()
    for place_, cell in enumerate(cells):
        if cell["is_code"] and cell["role"] != "test":
            needs.add_cell(cell["text"], cell["role"] == "solution")
        elif last.get(cell["part"]) == place_ and cell["part"] in parts:
            for number, test in enumerate(parts[cell["part"]].tests):
                name = f"{cell['part']} {number}"
                found[name] = needs.of_test(dataclasses.replace(test, beside=beside.get(name, "")))
    names = list(found)
    used = {
        names[earlier]
        for test, sources in zip(found.values(), needs.rests_on, strict=True)
        if test.beside
        for earlier in sources
    }
    if used - beside.keys():
        beside |= dict.fromkeys(used - beside.keys(), "a test that runs there uses its variables")
        return _with_needs(assignment, beside)

    def completed(part: Part) -> Part:
        tests = [found[f"{part.name} {number}"] for number in range(len(part.tests))]
        return dataclasses.replace(part, tests=tests)

    exercises = [
        dataclasses.replace(e, parts=list(map(completed, e.parts))) for e in assignment.exercises
    ]
    return dataclasses.replace(assignment, exercises=exercises)


def _work(assignment: Assignment, placed: Placed) -> Work:
    return Work(placed.sources, assignment.solutions.files)


def _examined(
    assignment: Assignment, placed: Placed, runner: Runner, limits: Limits
) -> dict[str, Outcome]:
    examination = Examination(assignment, placed, _work(assignment, placed), Run())
    exam = examination.exam()
    return runner.examine(examination.work, exam, limits) if exam else {}


def _failures(
    assignment: Assignment,
    failed: list[tuple[str, Part, CodeTest]],
    outcomes: Mapping[str, Outcome],
    run: Run,
) -> Iterator[UsageError]:
    for error in run.errors[:1]:
        yield UsageError(
            f"{assignment.name}: code cell {error.cell + 1} of the solution raised {error.summary}."
        )
    for name, part, test in failed:
        outcome, lines = outcomes[name], test.code.split("\n")
        why = outcome.get("lost") or f"{outcome.get('error', '')} {outcome.get('detail', '')}"
        yield UsageError(
            f"{assignment.name}: the solution fails a test of {assignment.labels[part.name]}, at "
            f"'{one_line(lines[min(outcome.get('line') or 1, len(lines)) - 1], 80)}': "
            f"{one_line(why, 200)}. Correct the test or the solution, or install what they need."
        )


def _where_they_run(assignment: Assignment) -> Iterator[str]:
    reasons: dict[str, dict[str, None]] = {}
    for _, part, test in (entry for entry in _tests(assignment) if entry[2].beside):
        reasons.setdefault(test.beside, {})[assignment.labels[part.name]] = None
    for reason, labels in reasons.items():
        yield (
            f"A test of {listed(list(labels))} runs beside the student's code, within its reach, "
            f"since {reason}."
        )


def _too_lenient(
    assignment: Assignment,
    solution: Placed,
    right: Mapping[str, Outcome],
    runner: Runner,
    limits: Limits,
) -> Iterator[str]:
    assert assignment.source
    blank = _examined(assignment, place(assignment, as_blank(assignment.source)), runner, limits)
    earning = {
        p.name for name, p, t in _tests(assignment) if t.points and blank[name].get("passed")
    }
    if labels := [label for name, label in assignment.labels.items() if name in earning]:
        yield f"The untouched handout earns points in {listed(labels)}."
    outcomes = _examined(assignment, _perturbed(assignment, solution), runner, limits)
    tests = _tests(assignment)
    changed = {
        p.name for name, p, _ in tests if outcomes[name].get("seen") != right[name].get("seen")
    }
    changed -= {p.name for name, p, _ in tests if not outcomes[name].get("passed")} | earning
    if labels := [label for name, label in assignment.labels.items() if name in changed]:
        yield f"Every test of {listed(labels)} passes with the answer's numbers off by a tenth."


def _perturbed(assignment: Assignment, solution: Placed) -> Placed:
    """After each question's cells, what they assign and its tests read is changed."""
    sources = list(solution.sources)
    for exercise in assignment.exercises:
        if cells := solution.own_cells[exercise.parts[0].name]:
            read = {name for part in exercise.parts for test in part.tests for name in test.reads}
            names = sorted(read & {name for cell in cells for name in bound_by(sources[cell])})
            sources[max(cells)] += _PERTURB + "\n".join(f"{name} = _off({name})" for name in names)
    return dataclasses.replace(solution, sources=sources)
