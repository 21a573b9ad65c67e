"""Look for answers in what students receive."""

import base64
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from ..core.marking.assignment import Assignment
from ..core.values import flatten
from ..release.checker_copy import travelling_code
from ..release.generate import student_files

_NUMBER = re.compile(r"(?<![\w.-])\d*\.?\d+(?:e-?\d+)?|(?<=-)\d*\.\d+")
_PACKED = re.compile(r"[A-Za-z0-9+/]{200,}={0,2}")
_FEWEST_DIGITS = 3  # Shorter numbers turn up by chance.
_SHORTEST_PHRASE = 40


def leaks(assignment: Assignment) -> Iterator[str]:
    """Each answer that can be found in the students' files, packed checker included."""
    files = student_files(assignment)
    del files[f"{assignment.name}.html"]  # It only shows the notebook, among its styles' numbers.
    text = "\n".join(text for content in files.values() for text in _unpacked(content))
    givens = [given.value for exercise in assignment.exercises for given in exercise.given.values()]
    given_numbers = {abs(leaf) for leaf in flatten(givens) if isinstance(leaf, int | float)}
    for data in assignment.solutions.files.values():
        given_numbers.update(map(float, _NUMBER.findall(data.decode(errors="replace"))))
    printed = {number for number in _NUMBER.findall(text) if _digits(number) >= _FEWEST_DIGITS}
    printed = {number for number in printed if float(number) not in given_numbers}
    words = _letters(text.replace("\\n", " "))
    for exercise, part in assignment.parts():
        if not part.by_hand:
            values = list(_numbers(assignment.key(exercise).plain(part)))
            for number in sorted(printed):
                if any(
                    float(f"{abs(value):.{_digits(number)}g}") == float(number) for value in values
                ):
                    yield (
                        f"{part.name}: the handout shows {number}, which is in the answer. "
                        f"Reword it."
                    )
        for secret in (part.model_answer, *(item.text for item in part.rubric)):
            if len(_letters(secret)) >= _SHORTEST_PHRASE and _letters(secret) in words:
                yield f"{part.name}: the handout holds the model answer or the rubric. Reword it."
        if part.trials and part.example in part.trials:
            yield f"{part.name}: the public example is one of the hidden trials. Change one."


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


def _digits(number: str) -> int:
    return len(number.partition("e")[0].replace(".", "").strip("0"))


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
