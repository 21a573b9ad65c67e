"""A solution file, made of the notebook's own code, for a question that has a `kind`."""

import ast
from collections.abc import Mapping

from ..core.errors import UsageError
from ..core.marking.key import ANSWER, RIGHT
from ..core.spec.model import Part
from ..submissions.names import binds, bound_by
from .arranging_otter import seeding_code
from .header_statements import Statement, needed_for, statements_of, touched_by
from .model import Question, Source
from .varying import Varying, varying_data

_FOLLOWING = "_from_earlier_answers"
_HIDE_IT = (
    "Define it in the solution's cell, between '# BEGIN SOLUTION NO PROMPT' and '# END SOLUTION'."
)
_RUNNER = """\
import contextlib
import copy
import inspect
import io

_STEPS = {steps!r}


def _run(own):
    names = {{"__name__": "__main__", "display": print}}
    names.update({{name: copy.deepcopy(own[name]) for name in {varying!r}}})
    with contextlib.redirect_stdout(io.StringIO()):
        for cell, code, answers in _STEPS:
            exec(compile(code, f"<cell {{cell}}>", "exec"), names)
            names.update({{name: own[name] for name in answers if name in own}})
    return names


def _call(name, given, special):
    names = _run(given)
    wanted = inspect.signature(names[name]).parameters
    return names[name](**{{n: value for n, value in (names | special).items() if n in wanted}})
"""


def solution_module(
    source: Source, question: Question, part: Part, earlier: Mapping[str, str]
) -> tuple[str, list[str], list[str]]:
    """The solution file's text, the part's routes, and the varying data that it rests on.

    `earlier` has the question of each earlier answer.
    """
    where = f"{source.name}.ipynb, question '{question.title}'"
    if part.routes:
        raise UsageError(f"{where}: a notebook's own code is its route. Remove 'routes'.")
    last = max(
        place
        for place, cell in enumerate(source.cells)
        if cell.question == question.name and cell.role == "solution"
    )
    cells = [cell for cell in source.cells[: last + 1] if cell.is_code and cell.role != "test"]
    helpers = [*part.mistakes, *filter(None, [part.accept, part.modulo, part.abbreviations])]
    statements = needed_for([part.name, *helpers], question.name, statements_of(cells))
    if not any(part.name in binds(statement.node) for statement in statements):
        raise UsageError(
            f"{where}: no cell assigns its answer, '{part.name}'. Correct 'answer' or the solution."
        )
    shown = frozenset[str]().union(*(bound_by(cell.handed_out or "") for cell in cells))
    if name := next((name for name in helpers if name in shown), ""):
        raise UsageError(f"{where}: the handout would show '{name}'. {_HIDE_IT}")
    # A student's answer takes the solution's place once its own question has last changed it.
    ends = {
        name: place
        for place, statement in enumerate(statements)
        for name in sorted(touched_by(statement.node))
        if name in earlier and earlier[name] == statement.question
    }
    bound = set[str]().union(*(binds(statement.node) for statement in statements))
    data = {name: item for name, item in varying_data(source).items() if name in bound}
    if shadowed := sorted(data.keys() & part.arguments):
        raise UsageError(f"{where}: '{shadowed[0]}' varies, and is an argument too. Rename one.")
    steps = _steps(source, statements, ends, data)
    functions = [_answer(part.name, part, [*data])]
    functions += [_answer(_FOLLOWING, part, [*data, *ends])] if ends else []
    functions += [_helper(name, part, statements, [*data], where) for name in helpers]
    runner = _RUNNER.format(steps=steps, varying=[*data])
    return "\n\n".join([runner, *functions]), [_FOLLOWING] if ends else [], [*data]


def _steps(
    source: Source, statements: list[Statement], ends: dict[str, int], data: dict[str, Varying]
) -> list[tuple[int, str, list[str]]]:
    """For `_RUNNER`: each statement's cell and code, and the answers that are put in after it."""
    steps: list[tuple[int, str, list[str]]] = []
    for place, statement in enumerate(statements):
        if source.seed is not None and (not place or statements[place - 1].cell != statement.cell):
            steps.append((statement.cell, seeding_code(source.seed, source.seed_variable), []))
        answers = [name for name, end in ends.items() if end == place]
        conversions = (data[name].conversion for name in binds(statement.node) & data.keys())
        steps.append((statement.cell, next(conversions, ast.unparse(statement.node)), answers))
    return steps


def _as_dict(names: list[str]) -> str:
    return "{" + ", ".join(f"{name!r}: {name}" for name in names) + "}"


def _answer(function: str, part: Part, taken: list[str]) -> str:
    taken = [name for name in taken if name not in part.arguments]
    call = f"({', '.join(part.arguments)})" if part.trials else ""
    return (
        f"def {function}({', '.join([*part.arguments, *taken])}):\n"
        f"    return _run({_as_dict(taken)})[{part.name!r}]{call}\n"
    )


def _helper(name: str, part: Part, statements: list[Statement], data: list[str], where: str) -> str:
    """Code that calls one of the notebook's functions, such as a mistake, with its variables."""
    defined = [s.node for s in statements if isinstance(s.node, ast.FunctionDef)]
    if not (function := next((f for f in reversed(defined) if f.name == name), None)):
        raise UsageError(
            f"{where}: its header names a function '{name}' that is not defined. {_HIDE_IT}"
        )
    special = (RIGHT, ANSWER) if name == part.accept else (RIGHT,)
    given = [*part.arguments, *(a.arg for a in function.args.args if a.arg in special)]
    if name == part.accept and ANSWER not in given:
        raise UsageError(f"{where}: '{name}' needs a parameter named '{ANSWER}'. Add it.")
    call = f"_call({name!r}, {_as_dict(data)}, {_as_dict(given)})"
    return f"def {name}({', '.join([*given, *data])}):\n    return {call}\n"
