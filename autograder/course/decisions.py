"""Decisions that were kept for next time: assignments/decisions/EXERCISE/PART-N.yaml."""

import dataclasses
import hashlib
import itertools
import json
import warnings
from collections.abc import Iterator
from pathlib import Path

import yaml

from ..core.errors import InputWarning
from ..core.limits import Limits
from ..core.marking.comparing.ways import bare, is_same_way
from ..core.marking.key import Key
from ..core.spec.model import Decision, Exercise, Part
from .folder import CourseFolder
from .reading import read_model
from .yaml_file import YamlFile

_OPENING = "# Kept from marking. Edit its share or its hint; delete this file to take it back.\n"


def data_digest(key: Key, part: Part) -> str:
    """Of all that a wrong answer may be worked out from."""
    data = json.dumps(bare([key.given, part.trials]), sort_keys=True)
    return hashlib.sha256(data.encode() + b"".join(_files(key))).hexdigest()[:10]


def _files(key: Key) -> Iterator[bytes]:
    return (key.solutions.files[name].replace(b"\r\n", b"\n") for name in key.exercise.files)


def with_decisions(folder: CourseFolder, key: Key, limits: Limits) -> Exercise:
    """The key's exercise with those that still fit it. Each of the others gives a warning."""
    parts = {part.name: part for part in key.exercise.parts}
    for path in sorted((folder.decisions / key.exercise.name).glob("[!.]*.yaml")):
        file = YamlFile(path, limits)
        name = path.relative_to(folder.assignments).as_posix()
        decision = dataclasses.replace(read_model(file, Decision), name=name)
        if change := _change_since(decision, key):
            message = f"{path} is not applied, since {change}. Delete it, and decide again."
            warnings.warn(message, InputWarning, stacklevel=1)
            continue
        part, synonyms = parts[decision.part], dict(parts[decision.part].synonyms)
        if choice := decision.synonym_of:
            synonyms[choice] = [*synonyms.get(choice, []), json.loads(decision.answer)]
        decisions = [*part.decisions, decision]
        parts[part.name] = dataclasses.replace(part, decisions=decisions, synonyms=synonyms)
    return dataclasses.replace(key.exercise, parts=list(parts.values()))


def _change_since(decision: Decision, key: Key) -> str:
    if not (part := key.parts.get(decision.part)):
        return f"there is no part '{decision.part}' now"
    if decision.synonym_of:
        return "" if decision.synonym_of in part.choices else "its choice is gone"
    if decision.data != data_digest(key, part):
        return "the exercise's data have changed"
    is_same = is_same_way(key.plain(part), json.loads(decision.right or "null"), part)
    return "" if is_same else "the right answer has changed"


def as_yaml(decision: Decision) -> str:
    fields = {name: value for name, value in vars(decision).items() if value != ""}
    return _OPENING + yaml.safe_dump(fields, sort_keys=False, allow_unicode=True)


def file_for(folder: CourseFolder, exercise: str, decision: Decision) -> Path:
    """The file that holds a decision about the same answer, or the same code; or a new one."""
    for path in sorted((folder.decisions / exercise).glob(f"{decision.part}-*.yaml")):
        other = read_model(YamlFile(path, Limits()), Decision)
        if (other.part, other.answer, other.code) == (
            decision.part,
            decision.answer,
            decision.code,
        ):
            return path
    paths = (folder.decisions / exercise / f"{decision.part}-{n}.yaml" for n in itertools.count(1))
    return next(path for path in paths if not path.exists())
