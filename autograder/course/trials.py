"""A function's trials: those that the solution file makes, and the functions among them."""

import cmath
import dataclasses
import inspect
import json
import zlib
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.marking.key import parameters
from ..core.spec.model import Part
from ..core.spec.solutions import Solutions
from ..core.values import as_stored
from .definitions import Definitions


def with_trials(part: Part, solutions: Solutions, module: str) -> Part:
    """As a release stores them. Raises ValueError, with the cause and the remedy."""

    def with_functions(value: Any) -> Any:
        if not isinstance(value, dict):
            return list(map(with_functions, value)) if isinstance(value, list) else value
        if list(value) != ["function"]:
            raise ValueError("write a function among the trials as {function: NAME}.")
        lines = Definitions(solutions.sources).define(module, str(value["function"]))
        if not (source := "\n".join(lines)):
            raise ValueError(f"{solutions.path(module)} has no '{value['function']}'. Define it.")
        return value | {"source": source}

    trials = part.trials
    if part.trials_from:
        made, again = (_generated(part, solutions, module) for _ in range(2))
        if json.dumps(made) != json.dumps(again):
            raise ValueError(
                f"'{part.trials_from}' gives other trials each time. Draw them from its 'rng'."
            )
        trials = trials + [trial for trial in made if trial != part.example]
        if not trials:
            raise ValueError(f"'{part.trials_from}' gives no trial but the example. Yield some.")
    _check_left_out(part, min(map(len, [*trials, part.example])), solutions, module)
    return dataclasses.replace(
        part, trials=with_functions(trials), example=with_functions(part.example)
    )


def _check_left_out(part: Part, fewest: int, solutions: Solutions, module: str) -> None:
    for name in part.arguments[fewest:]:
        if name in parameters(solutions.function(module, part.name)):
            raise ValueError(
                f"a trial or the example leaves out '{name}', which has no default in the "
                f"solution. Give one value for each of {part.arguments}."
            )


def _generated(part: Part, solutions: Solutions, module: str) -> list[list[Any]]:
    name, function = part.trials_from, solutions.function(module, part.trials_from)
    if parameters(function) not in ((), ("rng",)):
        raise ValueError(f"'{name}' makes trials, so its only parameter must be 'rng'.")
    rng = np.random.default_rng(zlib.crc32(part.name.encode()))
    trials = []
    try:
        with solutions.beside_files():
            # Each is stored at once, since the next may be the same array, changed.
            for trial in function(**dict.fromkeys(parameters(function), rng)) or ():
                if not isinstance(trial, tuple | list):
                    raise _Unusable("each trial must be a tuple or a list of the arguments")
                trials.append(_stored(trial, solutions))
    except _Unusable as error:
        raise ValueError(f"in what '{name}' gives, {error}.") from None
    except Exception as error:
        raise solutions.failure(module, error) from error
    return trials


class _Unusable(Exception):
    pass


def _stored(value: Any, solutions: Solutions) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_stored(item, solutions) for item in value]
    if isinstance(value, complex) and cmath.isfinite(value):
        return f"{value.real}{value.imag:+}j"
    if value is None or isinstance(value, int | float | str | Fraction):
        return as_stored(value)
    is_ours = inspect.isfunction(value) and value.__module__.startswith(solutions.package)
    if is_ours and value.__qualname__.isidentifier():
        return {"function": value.__name__}
    raise _Unusable(
        f"a {type(value).__name__} cannot be stored. Use numbers, text, lists, arrays, and "
        "functions that the solution file defines with 'def' at its top level"
    )
