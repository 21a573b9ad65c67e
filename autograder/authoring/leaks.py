"""Look for answers in what students receive."""

import base64
import dataclasses
import functools
import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from ..core.marking.assignment import Assignment
from ..core.values import flatten
from ..release.checker_copy import travelling_code
from ..release.generate import student_files
from ..sources.model import Source

_NUMBER = re.compile(r"(?<![\w.-])\d*\.?\d+(?:e-?\d+)?|(?<=-)\d*\.\d+")
_PACKED = re.compile(r"[A-Za-z0-9+/]{200,}={0,2}")
_FEWEST_DIGITS = 3  # Shorter numbers turn up by chance.
_SHORTEST_PHRASE = 40
_QUOTED = 30  # characters on each side of a leak


def leaks(assignment: Assignment) -> Iterator[str]:
    """Each answer that can be found in the students' files, packed checker included."""
    files = student_files(_without_other_numbers(assignment))
    del files[f"{assignment.name}.html"]  # It only shows the notebook, among its styles' numbers.
    text = "\n".join(text for content in files.values() for text in _unpacked(content))
    text = text.replace("\\n", " ")
    yield from _shown_numbers(assignment, text, _public_numbers(assignment))
    words = _letters(text)
    for _, part in assignment.parts():
        for secret in (part.model_answer, *(item.text for item in part.rubric)):
            if len(_letters(secret)) >= _SHORTEST_PHRASE and _letters(secret) in words:
                yield f"{part.name}: the handout holds the model answer or the rubric. Reword it."
        if part.trials and part.example in part.trials:
            yield f"{part.name}: the public example is one of the hidden trials. Change one."


def source_leaks(source: Source, assignment: Assignment) -> Iterator[str]:
    """The numbers in the code that a source hands out between its questions are its data."""
    data = [cell for cell in source.cells if cell.is_code and cell.role == "given"]
    text = "\n".join(cell.handed_out or "" for cell in source.cells if cell not in data)
    public = {float(number) for cell in data for number in _NUMBER.findall(cell.text)}
    return _shown_numbers(assignment, text, public | _public_numbers(assignment))


def _shown_numbers(assignment: Assignment, text: str, public: set[float]) -> Iterator[str]:
    printed = {
        found[0]: found
        for found in _NUMBER.finditer(text)
        if not _is_round(found[0]) and float(found[0]) not in public
    }
    for exercise, part in assignment.parts():
        plain = None if part.by_hand else assignment.key(exercise).plain(part)
        for number in _among(printed, set(map(abs, _numbers(plain)))):
            start, end = printed[number].span()
            around = " ".join(text[max(0, start - _QUOTED) : end + _QUOTED].split())
            yield (
                f"{part.name}: the handout shows {number}, which is in the answer. "
                f"Reword it: …{around}…"
            )


def _without_other_numbers(assignment: Assignment) -> Assignment:
    """A course's number, a date, a page of the source and points say nothing of an answer."""
    exercises = [
        dataclasses.replace(
            e, source="", parts=[dataclasses.replace(p, points=1, rubric=[]) for p in e.parts]
        )
        for e in assignment.exercises
    ]
    return dataclasses.replace(assignment, subtitle="", exercises=exercises)


def _public_numbers(assignment: Assignment) -> set[float]:
    """Those that the student is meant to have: data, examples, ranges and tolerances."""
    values = [given.value for e in assignment.exercises for given in e.given.values()]
    for _, part in assignment.parts():
        values += [part.example, part.between, *vars(part.tolerance).values()]
        values += part.symbols.values()
    numbers = {abs(leaf) for leaf in flatten(values) if isinstance(leaf, int | float)}
    for data in assignment.solutions.files.values():
        numbers.update(map(float, _NUMBER.findall(data.decode(errors="replace"))))
    return numbers


def _among(printed: Iterable[str], values: set[float]) -> Iterator[str]:
    """The printed numbers that are one of these, rounded. Among many, it takes more digits."""
    fewest = max(_FEWEST_DIGITS, 2 + round(math.log10(len(values) or 1)))
    rounded = functools.cache(lambda digits: {float(f"{v:.{digits}g}") for v in values})
    return (n for n in sorted(printed) if _digits(n) >= fewest and float(n) in rounded(_digits(n)))


def _unpacked(content: str | bytes) -> Iterator[str]:
    """A file's text, and that of all that is packed in it but the checker's unchanged code."""
    if isinstance(content, str):
        yield _PACKED.sub("", content)
        for packed in _PACKED.findall(content):
            yield from _unpacked(base64.b64decode(packed)) if packed.startswith("UEsD") else []
    elif zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for name in archive.namelist():
                text = archive.read(name).decode(errors="replace")
                if text != travelling_code().get(name.partition("/")[2]):
                    yield _PACKED.sub("", text)


def _is_round(number: str) -> bool:
    return len(number.partition("e")[0].replace(".", "").strip("0")) < _FEWEST_DIGITS


def _digits(number: str) -> int:
    """Zeros at the end count only after a point."""
    digits = number.partition("e")[0]
    return len(digits.replace(".", "").lstrip("0") if "." in digits else digits.strip("0"))


def _letters(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.casefold())


def _numbers(plain: Any) -> Iterator[float]:
    match plain:
        case ["float", str(text)]:
            yield float(text)
        case list():
            yield from (number for item in plain for number in _numbers(item))
        case {"figure": _}:
            return
        case dict():
            yield from _numbers(list(plain.values()))
        case int() | float():
            yield plain
