"""Validate a YAML file against its model, with errors for the author."""

import dataclasses
import functools
import typing
from fractions import Fraction
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from ..core.errors import raise_all, suggest
from ..core.spec.symbols import Named
from ..core.values import as_stored
from .yaml_file import Place, YamlFile

Model = TypeVar("Model")
_UNKNOWN_KEY = "unexpected_keyword_argument"


@functools.cache
def adapter(model: Any) -> TypeAdapter[Any]:
    return TypeAdapter(model)


def read_model(file: YamlFile, model: type[Model]) -> Model:
    if not isinstance(file.data, dict):
        raise file.error((), "expected lines of the form 'key: value'. See docs/authoring.md.")
    if file.data.get("format", 1) != 1:
        raise file.error(("format",), "this version reads format 1. Upgrade leslie-autograder.")
    try:
        return adapter(typing.cast(Any, model)).validate_python(_as_meant(file.data, model))
    except ValidationError as invalid:
        # A misspelt key also shows as a missing one; the misspelling is the cause.
        errors = sorted(invalid.errors(), key=lambda e: e["type"] != _UNKNOWN_KEY)
        misspelt = {error["loc"][:-1] for error in errors if error["type"] == _UNKNOWN_KEY}
        causes = [e for e in errors if e["type"] != "missing" or e["loc"][:-1] not in misspelt]
        raise_all(file.error(error["loc"], _explain(dict(error), model)) for error in causes)
        raise


def _explain(error: dict[str, Any], model: type) -> str:
    place: Place = error["loc"]
    key = next((step for step in reversed(place) if isinstance(step, str)), "the file")
    if error["type"] == _UNKNOWN_KEY:
        for step in place[:-1]:
            model = _inner_type(model, step)
        return f"unknown key '{key}'. {suggest(key, _field_types(model))}"
    if place[:1] == ("symbols",) and place[2:]:
        domains = ", ".join(typing.get_args(Named))
        return f"'{place[1]}' needs a range such as [0, 1], or one of: {domains}."
    if error["type"] == "missing":
        return f"'{key}' is missing. Add it."
    if error["type"] == "value_error":
        return f"{error['ctx']['error']}."
    if error["type"] == "dataclass_type":
        for step in place:
            model = _inner_type(model, step)
        return f"'{key}' needs keys of its own. Choose from: {', '.join(_field_types(model))}."
    found = repr(error["input"])[:60]
    return f"{error['msg'].replace('Input', repr(key), 1)}, but it is {found}. Correct it."


def _field_types(model: Any) -> dict[str, Any]:
    if not dataclasses.is_dataclass(model):
        return {}
    return {field.name: field.type for field in dataclasses.fields(model)}


def _inner_type(model: Any, step: str | int) -> Any:
    if dataclasses.is_dataclass(model):
        inner = _field_types(model).get(str(step), Any)
    else:
        inner = typing.get_args(model)[-1] if typing.get_origin(model) in (list, dict) else Any
    options = typing.get_args(inner)
    return options[0] if type(None) in options else inner


def _as_meant(data: Any, model: Any) -> Any:
    """`1/2` is a float where one is wanted and exact elsewhere; `true` can be a word."""
    if isinstance(data, dict):
        return {key: _as_meant(item, _inner_type(model, key)) for key, item in data.items()}
    if isinstance(data, list):
        return [_as_meant(item, _inner_type(model, 0)) for item in data]
    if isinstance(data, Fraction):
        return float(data) if model is float else as_stored(data)
    return str(data).lower() if model is str and isinstance(data, bool) else data
